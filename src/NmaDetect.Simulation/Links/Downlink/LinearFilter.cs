using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Links.Downlink;

internal enum FilterKind
{
    /// <summary>H⁻¹y, passed on as if its noise still had variance n0: the two-stage decoder as published.</summary>
    ZeroForcingUnweighted,

    /// <summary>H⁻¹y, each estimate with the noise variance that the filter leaves on it.</summary>
    ZeroForcing,

    /// <summary>The unbiased MMSE estimate for symbols of unit energy, with the variance of its noise and interference.</summary>
    Mmse,
}

/// <summary>Parts the antennas on each tone: from <see cref="StreamGraphs.Joint"/> to <see cref="StreamGraphs.Separated"/>.</summary>
internal sealed class LinearFilter(FilterKind kind, FactorGraph layer)
{
    public string Name => kind switch
    {
        FilterKind.ZeroForcingUnweighted => "zero forcing that ignores its noise gain",
        FilterKind.ZeroForcing => "zero forcing",
        _ => "MMSE filter",
    };

    /// <param name="gains">[F, 2 antennas, edges, 2 rows].</param>
    /// <param name="observations">[F, tones, 2 rows].</param>
    /// <param name="n0">The noise variance, of the observations and of the estimates.</param>
    /// <param name="weights">Receives the gain of each edge on its estimate, as [F, 2 antennas, edges].</param>
    /// <param name="estimates">Receives [F, tones, 2 antennas].</param>
    [MethodImpl(Compile.Hot)]
    public void Apply(
        ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, Span<ComplexF> weights, Span<ComplexF> estimates)
    {
        double loading = kind == FilterKind.Mmse ? n0 : 0;
        for (int index = 0; index < observations.Length / 2; index++)
        {
            (int frame, int tone) = Math.DivRem(index, layer.Resources);
            ReadOnlySpan<int> edges = layer.EdgesOn(tone);
            for (int antenna = 0; antenna < 2 && !edges.IsEmpty; antenna++)
            {
                int own = ((2 * frame) + antenna) * layer.Edges, other = ((2 * frame) + 1 - antenna) * layer.Edges;
                (Complex matched, double power) =
                    Suppress(PairAt(gains, own + edges[0]), PairAt(gains, other + edges[0]), PairAt(observations, index), loading);
                double weight = kind == FilterKind.ZeroForcingUnweighted ? 1 : Math.Sqrt(power);
                estimates[(2 * index) + antenna] = power > 0 ? (ComplexF)(matched * (weight / power)) : default;
                foreach (int edge in edges)
                {
                    weights[own + edge] = new(power > 0 ? (float)weight : 0, 0);
                }
            }
        }
    }

    /// <summary>
    /// Matches to one column of H after projecting the other away, wholly or, with a loading of n0, as far as MMSE does. The result
    /// is power × the symbol, plus noise of variance power × n0.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static (Complex Matched, double Power) Suppress(Pair own, Pair other, Pair observation, double loading)
    {
        Pair ownConjugate = own.Conjugate(), otherConjugate = other.Conjugate();
        Complex leak = ownConjugate.Dot(other) * (1 / (otherConjugate.Dot(other).Real + loading));
        Pair filter = new(ownConjugate.First - (leak * otherConjugate.First), ownConjugate.Second - (leak * otherConjugate.Second));
        return (filter.Dot(observation), filter.Dot(own).Real);
    }

    [MethodImpl(Compile.Inline)]
    private static Pair PairAt(ReadOnlySpan<ComplexF> values, int index) => new(values[2 * index], values[(2 * index) + 1]);
}
