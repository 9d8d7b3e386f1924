using System.Numerics;

namespace NmaDetect.Simulation.Channels;

/// <summary>The powers and delays of the taps of a multipath channel, normalised to unit power in all. Immutable.</summary>
internal sealed class PowerProfile
{
    private readonly string _name;
    private readonly double[] _amplitudes, _delays;

    /// <param name="name">What the header calls it.</param>
    /// <param name="decibels">Each tap's power, on any common scale.</param>
    /// <param name="delays">Each tap's delay times the subcarrier spacing: the turns of its phase from one subcarrier to the next.</param>
    public PowerProfile(string name, double[] decibels, double[] delays)
    {
        double total = decibels.Sum(tap => Math.Pow(10, tap / 10));
        (_name, _amplitudes, _delays) = (name, Array.ConvertAll(decibels, tap => Math.Sqrt(Math.Pow(10, tap / 10) / total)), delays);
    }

    public int Taps => _delays.Length;

    /// <summary>Taps that lie one sample apart, where a symbol has one sample for each subcarrier.</summary>
    public static PowerProfile OneSampleApart(double[] decibels, int resources) =>
        new("of the given powers", decibels, [.. Enumerable.Range(0, decibels.Length).Select(tap => (double)tap / resources)]);

    /// <summary>√p · exp(−2πj · resource · delay).</summary>
    public Complex Response(int resource, int tap) => Complex.FromPolarCoordinates(_amplitudes[tap], -Math.Tau * resource * _delays[tap]);

    /// <summary>Σ p · exp(−2πj · apart · delay), for two subcarriers that lie this far apart.</summary>
    public Complex Correlation(int apart) =>
        apart == 0 ? 1 : Enumerable.Range(0, Taps).Aggregate(Complex.Zero, (sum, tap) => sum + (_amplitudes[tap] * Response(apart, tap)));

    public override string ToString() => _name;
}
