using System.Numerics;

namespace NmaDetect.Tests.Support;

/// <summary>One observation as one user meets it.</summary>
internal readonly record struct Tap(int User, int Edge, int Resource, int Antenna, int Slot);

/// <summary>One frame in double precision, with what the plain Gaussian detectors share. Logarithms are natural.</summary>
internal sealed class PlainFrame(Frames frames, int frame)
{
    public Codebook Codebook => frames.Codebook;

    public double N0 => frames.N0[0];

    public Tap[] Taps { get; } = [..
        from edge in Enumerable.Range(0, frames.Codebook.Graph.Edges)
        from antenna in Enumerable.Range(0, frames.Antennas)
        from slot in Enumerable.Range(0, frames.Codebook.Slots)
        select new Tap(frames.Codebook.Graph.UserOf(edge), edge, frames.Codebook.Graph.ResourceOf(edge), antenna, slot)];

    /// <summary>The LLRs of all frames, from a detector's log-beliefs as [K][M].</summary>
    public static double[] Llrs(Frames frames, Func<PlainFrame, double[][]> detect) => [..
        from frame in Enumerable.Range(0, frames.Count)
        from belief in detect(new(frames, frame))
        from shift in Enumerable.Range(0, frames.Codebook.BitsPerCodeword).Reverse()
        select LogSum(belief.Where((_, m) => ((m >> shift) & 1) == 0)) - LogSum(belief.Where((_, m) => ((m >> shift) & 1) == 1))];

    public static double LogSum(IEnumerable<double> logs)
    {
        double[] all = [.. logs];
        double best = all.DefaultIfEmpty(double.NegativeInfinity).Max();
        return best + Math.Log(all.Sum(value => Math.Exp(value - best)));
    }

    public static double Power(Complex value) => (value * Complex.Conjugate(value)).Real;

    public static Complex Sum(IEnumerable<Complex> values) => values.Aggregate(Complex.Zero, Complex.Add);

    public static bool Meet(Tap one, Tap other) => (one.Resource, one.Antenna, one.Slot) == (other.Resource, other.Antenna, other.Slot);

    /// <summary>A Gaussian belief divided by a Gaussian in canonical form, or the belief if the variance would be negative.</summary>
    public static (Complex Mean, double Variance) Divide(Complex mean, double variance, Complex match, double precision)
    {
        variance = Math.Max(variance, 1e-100);
        double quotient = 1 / ((1 / variance) - precision);
        return quotient > 0 ? (quotient * ((mean / variance) - match), quotient) : (mean, variance);
    }

    public Complex Observation(Tap tap) =>
        frames.Observations[(Row(Codebook.Graph.Resources, tap.Resource, tap) * Codebook.Slots) + tap.Slot];

    public Complex Gain(Tap tap, int antenna) =>
        frames.Gains[(Row(Codebook.Graph.Edges, tap.Edge, tap) * Codebook.TransmitAntennas) + antenna];

    public Complex Signal(Tap tap, int codeword) => frames.Faded(frame, tap.Edge, codeword)[(tap.Antenna * Codebook.Slots) + tap.Slot];

    /// <summary>ln P(codeword).</summary>
    public double Prior(int user, int codeword)
    {
        int bits = Codebook.BitsPerCodeword;
        return Enumerable.Range(0, bits).Sum(bit =>
        {
            double llr = frames.Priors.Length == 0 ? 0 : frames.Priors[(((frame * Codebook.Graph.Users) + user) * bits) + bit];
            return -LogSum([0, ((codeword >> (bits - 1 - bit)) & 1) == 0 ? -llr : llr]);
        });
    }

    private int Row(int matrices, int matrix, Tap tap) => (((frame * matrices) + matrix) * frames.Antennas) + tap.Antenna;
}
