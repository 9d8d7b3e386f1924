using System.Numerics.Tensors;
using CommunityToolkit.HighPerformance;

namespace NmaDetect.Simulation.Channels;

/// <summary>Makes independent gains correlate as r^|i − j| along one axis of antennas, and keeps their power. One per thread.</summary>
/// <remarks>
/// The recursion g[i] = r · g[i − 1] + √(1 − r²) · w[i] runs as a prefix sum: the pass of step s = 1, 2, 4, … adds r^s · g[i − s] to
/// g[i]. So the vectors run over many edges at once, and are full even with two antennas.
/// </remarks>
internal sealed class AntennaCorrelation
{
    /// <summary>The floats that get all their passes while they are in the cache.</summary>
    private const int TileWanted = 1024;

    /// <summary>A weight below this is lost in single precision.</summary>
    private const double Negligible = 1e-9;

    /// <summary>For each float of a tile, the weight of its own w.</summary>
    private readonly float[] _fresh;

    /// <summary>How many floats each pass looks back, and its weight for each float of a tile.</summary>
    private readonly List<(int Shift, float[] Weights)> _passes = [];
    private readonly float[] _carried;

    /// <param name="correlation">r, from 0 to 1.</param>
    /// <param name="antennas">The length of the axis.</param>
    /// <param name="stride">The gains from one of its antennas to the next.</param>
    public AntennaCorrelation(double correlation, int antennas, int stride)
    {
        int period = 2 * antennas * stride, tile = period * Math.Max(1, TileWanted / period);
        _fresh = Table(antenna => antenna == 0 ? 1 : Math.Sqrt(1 - (correlation * correlation)));
        _carried = new float[tile];
        for (int step = 1; step < antennas && Math.Pow(correlation, step) is var weight and > Negligible; step *= 2)
        {
            _passes.Add((2 * step * stride, Table(antenna => antenna < step ? 0 : weight)));
        }

        float[] Table(Func<int, double> ofAntenna) =>
            [.. Enumerable.Range(0, tile).Select(index => (float)ofAntenna(index % period / (2 * stride)))];
    }

    /// <param name="gains">[any number, antennas, stride].</param>
    public void Apply(Span<ComplexF> gains)
    {
        Span<float> parts = gains.Cast<ComplexF, float>();
        for (int first = 0; first < parts.Length; first += _fresh.Length)
        {
            Span<float> tile = parts.Slice(first, Math.Min(_fresh.Length, parts.Length - first));
            TensorPrimitives.Multiply(tile, _fresh.AsSpan(0, tile.Length), tile);
            foreach ((int shift, float[] weights) in _passes)
            {
                Span<float> carried = _carried.AsSpan(0, tile.Length - shift);
                TensorPrimitives.Multiply(tile[..^shift], weights.AsSpan(shift, carried.Length), carried);
                TensorPrimitives.Add(tile[shift..], carried, tile[shift..]);
            }
        }
    }
}
