namespace NmaDetect.Simulation.Theory;

/// <summary>The receive antennas, whose scattered gains have the correlation matrix P[i, j] = r^|i − j|.</summary>
internal sealed record ReceiveArray(int Antennas, double Correlation)
{
    /// <summary>A product of variances is turned into its logarithm here, well before it can overflow.</summary>
    private const double LargestProduct = 1e150;

    /// <summary>The rank of P.</summary>
    public int Rank => Correlation < 1 ? Antennas : 1;

    /// <summary>
    /// −ln E[exp(−Σ |√m + √λ g|²)] over the antennas, which is ln det(I + λP) + m · 1ᵀ (I + λP)⁻¹ 1. The gains are a Markov chain
    /// along the array, so the innovations of a Kalman filter give both terms in one pass, with no matrix.
    /// </summary>
    public double Exponent(double eigenvalue, double squaredMean)
    {
        if (Correlation == 0)
        {
            return Antennas * (Math.Log(1 + eigenvalue) + (squaredMean / (1 + eigenvalue)));
        }

        double kept = Correlation * Correlation, uncertainty = 1, innovation = 1, determinant = 1, exponent = 0;
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            double variance = 1 + (eigenvalue * uncertainty), precision = 1 / variance;
            exponent += squaredMean * innovation * innovation * precision;
            determinant *= variance;
            if (determinant > LargestProduct)
            {
                (exponent, determinant) = (exponent + Math.Log(determinant), 1);
            }

            innovation = 1 - Correlation + (Correlation * innovation * precision);
            uncertainty = 1 - kept + (kept * uncertainty * precision);
        }

        return exponent + Math.Log(determinant);
    }
}
