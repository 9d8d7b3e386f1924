namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>A bit error rate and its 95% interval. Errors cluster within a sample, so only samples count as independent.</summary>
internal readonly record struct BerEstimate(double Ber, double Low, double High)
{
    /// <summary>The 97.5% quantile of the standard normal distribution.</summary>
    public const double Quantile = 1.959964;

    /// <summary>
    /// Wilson's interval with continuity correction, on the number of independent bits that would give the variance seen between
    /// samples (Kish's design effect). It has a closed form, so the stopping rule can afford it after every block.
    /// </summary>
    public static BerEstimate Of(Counts counts, int bitsPerSample, double quantile = Quantile)
    {
        double samples = counts.Samples, errors = counts.BitErrors, bits = samples * bitsPerSample;
        if (errors == 0)
        {
            return new(0, 0, BoundWithoutErrors(counts.Samples));
        }

        double ber = errors / bits;
        double spread = (counts.SquaredBitErrors - (errors * errors / samples)) * samples / (samples - 1);
        double designEffect = samples > 1 && ber < 1 ? Math.Clamp(spread / (errors * (1 - ber)), 1, bitsPerSample) : bitsPerSample;
        double trials = bits / designEffect;
        return new(ber, Wilson(ber, trials, quantile, side: -1), Wilson(ber, trials, quantile, side: 1));
    }

    /// <summary>Nothing is known of how errors would cluster. The BER is at most the share of bad samples, which this bounds.</summary>
    public static double BoundWithoutErrors(long samples) => samples == 0 ? 1 : -double.ExpM1(Math.Log(0.05) / samples);

    private static double Wilson(double rate, double trials, double quantile, int side)
    {
        double corrected = rate + (side * 0.5 / trials), shift = quantile * quantile / (2 * trials);
        return corrected is <= 0 or >= 1
            ? Math.Clamp(corrected, 0, 1)
            : (corrected + shift + (side * Math.Sqrt(shift * ((2 * corrected * (1 - corrected)) + shift)))) / (1 + (2 * shift));
    }
}
