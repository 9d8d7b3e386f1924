using System.Numerics.Tensors;
using MathNet.Numerics.Integration;

namespace NmaDetect.Simulation.Theory;

/// <summary>An upper bound on the BER of ML detection: each pairwise error probability, weighted by the bits that it turns.</summary>
/// <remarks>
/// Liu, Yang, Xiao, Haas and Hanzo, "Spatial Modulated Multicarrier Sparse Code-Division Multiple Access", (22) to (24). The
/// probability is the mean of Q(√(d² / 2 n0)) over the fading. Q is written as a sum of exponentials, whose means have a closed form.
/// </remarks>
internal sealed class UnionBound(IReadOnlyList<ErrorEvent> events, int receiveAntennas, double correlation = 0) : IErrorBound
{
    /// <summary>The most events that a bound is summed over.</summary>
    public const int MostEvents = 1 << 20;

    /// <summary>The most eigenvalues times receive antennas, where those correlate and so must be taken one by one.</summary>
    private const int MostSteps = 1 << 22;

    /// <summary>Craig's form, Q(x) = 1/π ∫ exp(−x² / 2 sin² θ) dθ from 0 to π/2, by Gauss–Legendre quadrature.</summary>
    public static readonly Exponentials Craig = CraigForm(new GaussLegendreRule(0, Math.PI / 2, order: 64));

    /// <summary>Q(x) ≈ exp(−x²/2) / 12 + exp(−2x²/3) / 4.</summary>
    public static readonly Exponentials TwoTerms = new([1 / 12.0, 1 / 4.0], [1 / 2.0, 2 / 3.0]);

    private readonly ReceiveArray _array =
        correlation == 0 || events.Sum(error => (long)error.Eigenvalues.Length) * receiveAntennas <= MostSteps
            ? new(receiveAntennas, correlation)
            : throw new NotSupportedException(
                "With rx-correlation, this system is past the limit for a union bound. Use one user, a lower order or fewer antennas.");

    /// <summary>The slope of the bound at high SNR, in decades per 10 dB; null where nothing fades.</summary>
    public int? Diversity => events.All(error => error.Eigenvalues.Length == 0) && events.Any(error => error.Steady > 0)
        ? null
        : _array.Rank * events.Min(error => error.Eigenvalues.Length);

    public double Exact(double n0) => Sum(Craig, n0);

    /// <summary>The form of Wu, Cheng, Zhou, Liang and Wu, "SBMA", (22) and (26), with two terms.</summary>
    public double TwoExponential(double n0) => Sum(TwoTerms, n0);

    private static Exponentials CraigForm(GaussLegendreRule rule) => new(
        Array.ConvertAll(rule.Weights, weight => weight / Math.PI),
        Array.ConvertAll(rule.Abscissas, angle => 0.5 / Math.Pow(Math.Sin(angle), 2)));

    /// <summary>Each term needs the mean of exp(−s d²) at a scale s of its own.</summary>
    private double Sum(Exponentials q, double n0)
    {
        double[] scales = Array.ConvertAll(q.Rates, rate => rate / (2 * n0)), means = new double[scales.Length];
        double sum = 0;
        foreach (ErrorEvent error in events)
        {
            if (error.SquaredMeans is null && _array.Correlation == 0)
            {
                WriteRayleighExponents(error, scales, means);
            }
            else
            {
                WriteExponents(error, scales, means);
            }

            TensorPrimitives.MultiplyAdd<double>(scales, _array.Antennas * error.Steady, means, means);
            TensorPrimitives.Negate<double>(means, means);
            TensorPrimitives.Exp<double>(means, means);
            sum += error.Weight * TensorPrimitives.Dot<double>(means, q.Weights);
        }

        return sum;
    }

    /// <summary>−ln of the mean over the part that fades, at each scale.</summary>
    private void WriteExponents(ErrorEvent error, double[] scales, double[] exponents)
    {
        Array.Clear(exponents);
        for (int axis = 0; axis < error.Eigenvalues.Length; axis++)
        {
            (double eigenvalue, double squaredMean) = (error.Eigenvalues[axis], error.SquaredMeans?[axis] ?? 0);
            for (int term = 0; term < scales.Length; term++)
            {
                exponents[term] += _array.Exponent(scales[term] * eigenvalue, scales[term] * squaredMean);
            }
        }
    }

    /// <summary>The same for independent antennas without a mean, where it is R ln Π (1 + s λ_i) and takes one logarithm.</summary>
    private void WriteRayleighExponents(ErrorEvent error, double[] scales, double[] exponents)
    {
        Array.Fill(exponents, 1);
        foreach (double eigenvalue in error.Eigenvalues)
        {
            for (int term = 0; term < scales.Length; term++)
            {
                exponents[term] *= 1 + (scales[term] * eigenvalue);
            }
        }

        TensorPrimitives.Log<double>(exponents, exponents);
        TensorPrimitives.Multiply<double>(exponents, _array.Antennas, exponents);
    }

    /// <summary>Q(x) as Σ weight · exp(−rate · x²).</summary>
    public sealed record Exponentials(double[] Weights, double[] Rates);
}
