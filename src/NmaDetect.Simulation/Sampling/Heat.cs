using System.Numerics;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// Noise that is stronger in every direction that a steady signal can take. Where nothing fades, the MPA has errors of its own, at
/// mixtures of codewords that are no event. Heated frames meet those too, as long as a frame has few dimensions.
/// </summary>
internal sealed class Heat
{
    /// <summary>Beyond this many complex dimensions, too few heated frames point toward any one error.</summary>
    private const int MostDimensions = 8;

    /// <summary>The errors that it looks for are somewhat nearer than the events.</summary>
    private const double Nearer = 0.8;

    private readonly int _resources, _receivers, _slots;
    private readonly double _n0, _factor;

    private Heat(GainModel model, double n0, double energy)
    {
        (_resources, _receivers, _slots, _n0) = (model.Graph.Resources, model.ReceiveAntennas, model.Codebook.Slots, n0);
        _factor = 1 + (Nearer * energy / Dimensions);
    }

    private int Dimensions => _resources * _slots;

    /// <summary>The heat for a noise level, or null where it would not help.</summary>
    /// <param name="model">The gains.</param>
    /// <param name="n0">The noise variance.</param>
    /// <param name="energy">The energy of a noise that reaches the likeliest events, over <paramref name="n0"/>.</param>
    public static Heat? For(GainModel model, double n0, double energy) =>
        model.IsSteady && model.Graph.Resources * model.Codebook.Slots <= MostDimensions ? new(model, n0, energy) : null;

    /// <summary>A steady signal is the same at all antennas, so this scales only their mean.</summary>
    /// <param name="noise">[N, R, Z].</param>
    public void Apply(Span<ComplexF> noise)
    {
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            ComplexF added = (ComplexF)((Math.Sqrt(_factor) - 1) * MeanOf(noise, dimension));
            for (int receiver = 0; receiver < _receivers; receiver++)
            {
                noise[IndexOf(dimension, receiver)] += added;
            }
        }
    }

    /// <summary>The density of a heated noise over that of a plain one.</summary>
    public double Ratio(ReadOnlySpan<ComplexF> noise)
    {
        double energy = 0;
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            energy += Math.Pow(MeanOf(noise, dimension).Magnitude, 2) * _receivers / _n0;
        }

        return Math.Exp(((1 - (1 / _factor)) * energy) - (Dimensions * Math.Log(_factor)));
    }

    private int IndexOf(int dimension, int receiver) => (((dimension / _slots * _receivers) + receiver) * _slots) + (dimension % _slots);

    private Complex MeanOf(ReadOnlySpan<ComplexF> noise, int dimension)
    {
        Complex sum = 0;
        for (int receiver = 0; receiver < _receivers; receiver++)
        {
            sum += noise[IndexOf(dimension, receiver)];
        }

        return sum / _receivers;
    }
}
