using System.Numerics;

namespace NmaDetect.Simulation.Channels;

/// <summary>How gains vary. Every gain has unit mean power, and is drawn anew for each frame and each pair of antennas.</summary>
internal enum ChannelKind
{
    /// <summary>Every gain is 1.</summary>
    Awgn,

    /// <summary>Each resource fades on its own.</summary>
    Rayleigh,

    /// <summary>The resources are the subcarriers of a channel with a few Rayleigh paths of equal power, one sample apart.</summary>
    Multipath,
}

/// <summary>The statistics of the gains, and of what the receiver knows of them.</summary>
/// <param name="Kind">How gains vary.</param>
/// <param name="Resources">N.</param>
/// <param name="Taps">L, for a multipath channel.</param>
/// <param name="EstimationError">ρ of H + ρΩ, (29) of Wu et al., "SBMA".</param>
internal sealed record Channel(ChannelKind Kind, int Resources, int Taps = 1, double EstimationError = 0)
{
    /// <summary>Rician K as a ratio of powers; 0 is Rayleigh fading.</summary>
    public double KFactor { get; init; }

    /// <summary>r: the scattered parts at receive antennas i and j correlate as r^|i − j|.</summary>
    public double RxCorrelation { get; init; }

    /// <summary>The same at the transmit antennas.</summary>
    public double TxCorrelation { get; init; }

    /// <summary>The frames that share one fade.</summary>
    public int Coherence { get; init; } = 1;

    /// <summary>The share of a gain's power that does not fade. A gain is √share + √(1 − share) · g, with g from CN(0, 1).</summary>
    public double SteadyShare => Kind == ChannelKind.Awgn ? 1 : KFactor / (KFactor + 1);

    /// <summary>What a tap of unit gain adds to the gain of a subcarrier: exp(−2πj · resource · tap / N) / √L.</summary>
    public Complex TapResponse(int resource, int tap) =>
        Complex.FromPolarCoordinates(1 / Math.Sqrt(Taps), -2 * Math.PI * (resource * tap % Resources) / Resources);

    /// <summary>E[g[first] · g[second]*] on two resources, for one pair of antennas.</summary>
    public Complex Correlation(int first, int second) => Kind switch
    {
        ChannelKind.Awgn => 1,
        ChannelKind.Rayleigh => first == second ? 1 : 0,
        _ => Enumerable.Range(0, Taps).Aggregate(Complex.Zero, (sum, tap) => sum + TapResponse(first - second, tap)) / Math.Sqrt(Taps),
    };

    public override string ToString() => Kind switch
    {
        ChannelKind.Awgn => "AWGN",
        ChannelKind.Rayleigh => "Rayleigh fading on each resource",
        _ => $"multipath with {Taps} tap{(Taps == 1 ? "" : "s")}",
    } + (EstimationError > 0 ? $", estimation error {EstimationError}" : "");
}
