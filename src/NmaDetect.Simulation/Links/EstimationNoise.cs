using System.Numerics.Tensors;
using CommunityToolkit.HighPerformance;

namespace NmaDetect.Simulation.Links;

/// <summary>
/// A receiver that takes its estimation error as noise. It sees y = Ĥx − ρΩx + w, so it adds the mean power of ρΩx to n0. A detector
/// takes one n0, so where that power differs between samples, each sample and its gains are scaled to the mean. One per thread.
/// </summary>
internal sealed class EstimationNoise(Link link)
{
    private readonly double[] _errorPowers = link.EstimationErrorPowers();

    /// <summary>The factor of each float of one reception: [edges, R, T, 2] and [N, R, Z, 2].</summary>
    private readonly float[] _gainFactors = new float[2 * link.GainsPerFrame / link.Receptions];
    private readonly float[] _sampleFactors = new float[2 * link.ObservationsPerFrame / link.Receptions];

    /// <summary>The noise variance that the factors are for, and that with the error.</summary>
    private double _n0 = double.NaN, _total;

    /// <summary>Evens out the noise and error of some frames, and returns their variance together.</summary>
    public double Whiten(double n0, Span<ComplexF> gains, Span<ComplexF> observations)
    {
        if (n0 != _n0)
        {
            (_n0, _total) = (n0, n0 + TensorPrimitives.Average<double>(_errorPowers));
            WriteFactors();
        }

        Scale(gains, _gainFactors);
        Scale(observations, _sampleFactors);
        return _total;
    }

    private static void Scale(Span<ComplexF> values, float[] factors)
    {
        for (Span<float> rest = values.Cast<ComplexF, float>(); !rest.IsEmpty; rest = rest[factors.Length..])
        {
            TensorPrimitives.Multiply(rest[..factors.Length], factors, rest[..factors.Length]);
        }
    }

    private void WriteFactors()
    {
        (int antennas, int perGain, int perSample) = (link.ReceiveAntennas, 2 * link.Codebook.TransmitAntennas, 2 * link.Codebook.Slots);
        for (int index = 0; index < _errorPowers.Length; index++)
        {
            (int resource, int antenna) = Math.DivRem(index, antennas);
            float factor = (float)Math.Sqrt(_total / (_n0 + _errorPowers[index]));
            _sampleFactors.AsSpan(index * perSample, perSample).Fill(factor);
            foreach (int edge in link.Codebook.Graph.EdgesOn(resource))
            {
                _gainFactors.AsSpan(((edge * antennas) + antenna) * perGain, perGain).Fill(factor);
            }
        }
    }
}
