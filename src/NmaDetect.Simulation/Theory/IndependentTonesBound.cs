using MathNet.Numerics.Interpolation;

namespace NmaDetect.Simulation.Theory;

/// <summary>The union bound of the 2 × 1 downlink where each tone fades on its own, for systems with too many events to list.</summary>
/// <remarks>
/// Both forms of Q need only G(s) = Σ weight · E[exp(−s d²)] over all events, and the mean is a product over the tones, which
/// <see cref="ToneElimination"/> sums. No event is left out. One G serves every noise level, so it is worked out on a grid in ln s,
/// where ln G is smooth, and interpolated.
/// </remarks>
/// <param name="events">The sum over the events.</param>
/// <param name="branchPowers">The powers of the independent branches of a tone.</param>
/// <param name="graph">The streams of one antenna on their tones.</param>
/// <param name="bits">The bits of a block.</param>
internal sealed class IndependentTonesBound(ToneElimination events, double[] branchPowers, FactorGraph graph, int bits) : IErrorBound
{
    /// <summary>The most bits in a block. The weights of its events then stay within 10^±20, which <see cref="Tiny"/> needs.</summary>
    public const int MostBits = 60;

    /// <summary>A polynomial through this many points of the grid, this far apart in ln s, gives G to about 1e-5.</summary>
    private const int Stencil = 10;
    private const double Spacing = 0.25;

    /// <summary>Craig's integral ends once the rest is surely below this share of it.</summary>
    private const double Truncation = 1e-7;

    /// <summary>A ‖Δ_j‖² below this is the rounding of a single-precision codebook of unit energy.</summary>
    private const double Negligible = 1e-12;

    private const double Tiny = 1e-40, Least = 1e-300;

    private readonly Dictionary<int, double> _logarithms = [];

    /// <summary>With a tiny factor for each tone that differs, the sum's exponent counts the fewest such tones of any event.</summary>
    public int? Diversity => field ??= branchPowers.Length * (int)Math.Min(
        Math.Round(Math.Log(events.Sum(energy => energy > Negligible ? Tiny : 1) / bits, Tiny)),
        Enumerable.Range(0, graph.Users).Min(stream => graph.ResourcesOf(stream).Length));

    public double Exact(double n0) => Sum(UnionBound.Craig, n0);

    public double TwoExponential(double n0) => Sum(UnionBound.TwoTerms, n0);

    /// <summary>G falls with s and the weights of Q add up to at most 1/2, so the rest is less than the latest G.</summary>
    private double Sum(UnionBound.Exponentials q, double n0)
    {
        double sum = 0;
        foreach ((double rate, double weight) in q.Rates.Zip(q.Weights).Order())
        {
            double mean = Interpolated(rate / (2 * n0));
            sum += weight * mean;
            if (mean < Truncation * sum)
            {
                break;
            }
        }

        return sum;
    }

    private double Interpolated(double scale)
    {
        double position = Math.Log(scale) / Spacing;
        int[] nodes = [.. Enumerable.Range((int)Math.Floor(position) + 1 - (Stencil / 2), Stencil)];
        NevillePolynomialInterpolation polynomial = new([.. nodes.Select(node => (double)node)], Array.ConvertAll(nodes, LogarithmAt));
        return Math.Exp(polynomial.Interpolate(position));
    }

    private double LogarithmAt(int node)
    {
        if (!_logarithms.TryGetValue(node, out double logarithm))
        {
            double scale = Math.Exp(node * Spacing), sum = events.Sum(energy => energy > Negligible ? MeanOnTone(scale * energy) : 1);
            _logarithms[node] = logarithm = Math.Log(Math.Max(sum / bits, Least));
        }

        return logarithm;
    }

    /// <summary>E[exp(−x Σ power |g|²)].</summary>
    private double MeanOnTone(double x)
    {
        double product = 1;
        foreach (double power in branchPowers)
        {
            product *= 1 + (x * power);
        }

        return 1 / product;
    }
}
