using System.Numerics;
using MathNet.Numerics;

namespace NmaDetect.Simulation.Theory;

/// <summary>
/// The peak-to-average power ratio (PAPR) of the OFDM symbols that the users of a codebook send, each user on its own. There is a
/// symbol x(t) = Σ_n c_n exp(2πj n t) for each user, codeword, antenna and slot; silent ones are left out. All ratios are linear.
/// </summary>
/// <remarks>
/// Section I of Liu, Yang, Xiao, Haas and Hanzo, "Spatial Modulated Multicarrier Sparse Code-Division Multiple Access": sparse
/// spreading brings the PAPR down from N to the weight of the code.
/// </remarks>
/// <param name="Worst">The largest ratio of a symbol's peak power to its own mean power.</param>
/// <param name="Mean">The mean of that ratio over the symbols.</param>
/// <param name="WorstOverLongRun">The largest peak over the mean power of all of its user's symbols, which QAM's levels raise.</param>
/// <param name="Weight">The most subcarriers that a user has, which bounds <paramref name="Worst"/>.</param>
/// <param name="Subcarriers">N.</param>
internal sealed record PeakPower(double Worst, double Mean, double WorstOverLongRun, int Weight, int Subcarriers)
{
    /// <summary>Samples in a period of the fastest beat. The one nearest the peak then has cos²(π/16) = 96% of its power.</summary>
    private const int Oversampling = 8;
    private const double NearPeak = 0.96;

    private const int NewtonSteps = 4;

    /// <summary>The most terms of all samples: about a second's work.</summary>
    private const double MostTerms = 2e8;

    /// <summary>The ratios, or null if the codebook is silent or has too many samples.</summary>
    public static PeakPower? Of(Codebook codebook)
    {
        FactorGraph graph = codebook.Graph;
        int symbols = codebook.Codewords * codebook.TransmitAntennas * codebook.Slots;
        int[][] beats = [.. Enumerable.Range(0, graph.Users).Select(user => Beats([.. graph.ResourcesOf(user)]))];
        if (beats.Sum(own => (double)symbols * own.Length * Samples(own)) > MostTerms)
        {
            return null;
        }

        (double worst, double sum, double overLongRun, int count) = (0, 0, 0, 0);
        for (int user = 0; user < graph.Users; user++)
        {
            (double Peak, double Mean)[] powers = [.. Powers(codebook, user, beats[user])];
            if (powers.Length > 0)
            {
                worst = Math.Max(worst, powers.Max(power => power.Peak / power.Mean));
                (sum, count) = (sum + powers.Sum(power => power.Peak / power.Mean), count + powers.Length);
                overLongRun = Math.Max(overLongRun, powers.Max(power => power.Peak) / powers.Average(power => power.Mean));
            }
        }

        return count > 0 ? new(worst, sum / count, overLongRun, graph.MaxResourcesPerUser, graph.Resources) : null;
    }

    public static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>The subcarriers from the lowest up, over the common divisor of their gaps. Neither changes the powers.</summary>
    private static int[] Beats(int[] subcarriers)
    {
        int lowest = subcarriers.Min();
        int divisor = subcarriers.Aggregate(0, (common, next) => (int)BigInteger.GreatestCommonDivisor(common, next - lowest));
        return Array.ConvertAll(subcarriers, subcarrier => (subcarrier - lowest) / Math.Max(divisor, 1));
    }

    private static int Samples(int[] beats) => Math.Max(1, Oversampling * beats.Max());

    private static IEnumerable<(double Peak, double Mean)> Powers(Codebook codebook, int user, int[] beats)
    {
        int samples = Samples(beats), firstEdge = codebook.Graph.FirstEdgeOf(user);
        Complex[] turns = [.. Enumerable.Range(0, samples).Select(step => Complex.FromPolarCoordinates(1, 2 * Math.PI * step / samples))];
        Complex[] values = new Complex[beats.Length];
        double[] sampled = new double[samples];
        for (int symbol = 0; symbol < codebook.ValuesOn(firstEdge).Length; symbol++)
        {
            double mean = 0;
            for (int chip = 0; chip < values.Length; chip++)
            {
                values[chip] = codebook.ValuesOn(firstEdge + chip)[symbol];
                mean += values[chip].MagnitudeSquared();
            }

            if (mean > 0)
            {
                yield return (Peak(values, beats, turns, sampled), mean);
            }
        }
    }

    /// <summary>Samples the power, and climbs from every summit of the samples that may lie beside the peak.</summary>
    private static double Peak(Complex[] values, int[] beats, Complex[] turns, double[] sampled)
    {
        int samples = sampled.Length;
        for (int sample = 0; sample < samples; sample++)
        {
            Complex signal = 0;
            for (int chip = 0; chip < values.Length; chip++)
            {
                signal += values[chip] * turns[beats[chip] * sample % samples];
            }

            sampled[sample] = signal.MagnitudeSquared();
        }

        double highest = sampled.Max(), peak = highest;
        for (int sample = 0; sample < samples; sample++)
        {
            double before = sampled[(sample + samples - 1) % samples], after = sampled[(sample + 1) % samples];
            if (sampled[sample] >= NearPeak * highest && sampled[sample] > before && sampled[sample] >= after)
            {
                peak = Math.Max(peak, Climb(values, beats, 2 * Math.PI * sample / samples));
            }
        }

        return peak;
    }

    /// <summary>Newton's method on the slope of |x|², from a phase 2πt near a summit. Returns the highest power on the way.</summary>
    private static double Climb(Complex[] values, int[] beats, double phase)
    {
        double peak = 0;
        for (int step = 0; step < NewtonSteps; step++)
        {
            Complex signal = 0, slope = 0, bend = 0;
            for (int chip = 0; chip < values.Length; chip++)
            {
                Complex term = values[chip] * Complex.FromPolarCoordinates(1, beats[chip] * phase), rate = new(0, beats[chip]);
                (signal, slope, bend) = (signal + term, slope + (rate * term), bend + (rate * rate * term));
            }

            peak = Math.Max(peak, signal.MagnitudeSquared());
            double curvature = slope.MagnitudeSquared() + (Complex.Conjugate(signal) * bend).Real;
            phase -= curvature < 0 ? (Complex.Conjugate(signal) * slope).Real / curvature : 0;
        }

        return peak;
    }
}
