using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Theory;

/// <summary>
/// Let Δ_n be the difference of two codewords on resource n. One receive antenna sees h_n Δ_n, a Gaussian vector over resources and
/// slots, and the λ_i of an <see cref="ErrorEvent"/> are the eigenvalues of its covariance. This is (42) of the STC/GSM-SCDMA paper,
/// for any codebook.
/// </summary>
internal static class Covariances
{
    /// <summary>An eigenvalue this far below the largest is the rounding of a single-precision codebook, not diversity.</summary>
    private const double Negligible = 1e-12;

    /// <summary>E[h_n h*_n′] of the scattered part, for one pair of antennas.</summary>
    public static Complex[][] OfGains(Channel channel, int[] resources) =>
        Array.ConvertAll(resources, first => Array.ConvertAll(resources, second => channel.Correlation(first, second)));

    /// <summary>
    /// Transmit antennas that correlate as r^|t − t′| have h = L w with independent w, so Δ through h is LᵀΔ through w. Returns that.
    /// </summary>
    /// <param name="differences">Δ, as [resources, T, Z].</param>
    /// <param name="correlation">r.</param>
    /// <param name="antennas">T.</param>
    /// <param name="slots">Z.</param>
    public static Complex[] OnIndependentAntennas(Complex[] differences, double correlation, int antennas, int slots)
    {
        Complex[] mixed = [.. differences];
        double fresh = Math.Sqrt(1 - (correlation * correlation));
        for (int index = mixed.Length - 1; index >= 0; index--)
        {
            if (index / slots % antennas > 0)
            {
                mixed[index - slots] += correlation * mixed[index];
                mixed[index] *= fresh;
            }
        }

        return mixed;
    }

    /// <summary>Entry (n z, n′ z′) is E[h_n h*_n′] Σ_t Δ_n[t, z] Δ*_n′[t, z′]. Returned as pairs of doubles, row by row.</summary>
    /// <param name="ofGains">From <see cref="OfGains"/>.</param>
    /// <param name="differences">Δ, as [resources, T, Z].</param>
    /// <param name="antennas">T.</param>
    /// <param name="slots">Z.</param>
    public static double[] OfReceived(Complex[][] ofGains, Complex[] differences, int antennas, int slots)
    {
        int samples = ofGains.Length * slots;
        double[] parts = new double[2 * samples * samples];
        Span<Complex> matrix = MemoryMarshal.Cast<double, Complex>(parts.AsSpan());
        for (int row = 0; row < samples; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                int first = (row / slots * antennas * slots) + (row % slots);
                int second = (column / slots * antennas * slots) + (column % slots);
                Complex sum = 0;
                for (int offset = 0; offset < antennas * slots; offset += slots)
                {
                    sum += differences[first + offset] * Complex.Conjugate(differences[second + offset]);
                }

                sum *= ofGains[row / slots][column / slots];
                (matrix[(row * samples) + column], matrix[(column * samples) + row]) = (sum, Complex.Conjugate(sum));
            }
        }

        return parts;
    }

    /// <summary>The positive eigenvalues of a matrix from <see cref="OfReceived"/>.</summary>
    public static double[] Eigenvalues(double[] parts)
    {
        Matrix<Complex> matrix = ToMatrix(parts);
        bool isDiagonal = !matrix.Enumerate().Where((entry, index) => index % (matrix.RowCount + 1) != 0 && entry != Complex.Zero).Any();
        IEnumerable<Complex> spectrum = isDiagonal ? matrix.Diagonal() : matrix.Evd(Symmetricity.Hermitian).EigenValues;
        double[] eigenvalues = [.. spectrum.Select(value => value.Real)];
        double floor = Negligible * eigenvalues.Max();
        return Array.FindAll(eigenvalues, value => value > floor);
    }

    /// <summary>The event of a received difference √share · m + √(1 − share) · x, along the eigenvectors of the covariance of x.</summary>
    /// <param name="weight">Its <see cref="ErrorEvent.Weight"/>.</param>
    /// <param name="ofScattered">E[x xᴴ], from <see cref="OfReceived"/>.</param>
    /// <param name="ofSteady">m mᴴ, likewise.</param>
    /// <param name="share">The <see cref="Channel.SteadyShare"/>.</param>
    public static ErrorEvent RicianEvent(double weight, ReadOnlySpan<double> ofScattered, ReadOnlySpan<double> ofSteady, double share)
    {
        Evd<Complex> evd = ToMatrix(ofScattered).Evd(Symmetricity.Hermitian);
        Matrix<Complex> along = evd.EigenVectors.ConjugateTransposeThisAndMultiply(ToMatrix(ofSteady) * evd.EigenVectors);
        double floor = Negligible * evd.EigenValues.Max(value => value.Real), leastMean = Negligible * along.Trace().Real;
        ILookup<bool, int> fades = Enumerable.Range(0, along.RowCount).ToLookup(axis => evd.EigenValues[axis].Real > floor);
        return new(
            weight,
            fades[false].Sum(SquaredMean),
            [.. fades[true].Select(axis => (1 - share) * evd.EigenValues[axis].Real)],
            [.. fades[true].Select(SquaredMean)]);

        double SquaredMean(int axis) => along[axis, axis].Real > leastMean ? share * along[axis, axis].Real : 0;
    }

    private static Matrix<Complex> ToMatrix(ReadOnlySpan<double> parts)
    {
        int size = (int)Math.Sqrt(parts.Length / 2);
        return Matrix<Complex>.Build.Dense(size, size, MemoryMarshal.Cast<double, Complex>(parts).ToArray());
    }
}
