using System.Numerics;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.PlainFrame;

namespace NmaDetect.Tests.Detectors.Ep;

/// <summary>Expectation propagation as a textbook has it, one observation at a time.</summary>
internal static class PlainEp
{
    public static double[][] Detect(PlainFrame frame, int iterations, double damping)
    {
        int[] codewords = [.. Enumerable.Range(0, frame.Codebook.Codewords)], users = [.. Enumerable.Range(0, frame.Codebook.Graph.Users)];
        var signals = frame.Taps.ToDictionary(tap => tap, tap => Array.ConvertAll(codewords, m => frame.Signal(tap, m)));
        double[][] beliefs = [.. users.Select(user => Array.ConvertAll(codewords, m => frame.Prior(user, m)))];
        (Complex Mean, double Variance) Moments(Tap tap)
        {
            double mass = LogSum(beliefs[tap.User]);
            var mean = Sum(codewords.Select(m => signals[tap][m] * Math.Exp(beliefs[tap.User][m] - mass)));
            return (mean, codewords.Sum(m => Power(signals[tap][m] - mean) * Math.Exp(beliefs[tap.User][m] - mass)));
        }

        var messages = frame.Taps.ToDictionary(tap => tap, Moments);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            var cavities = frame.Taps.ToDictionary(tap => tap, tap =>
            {
                var others = frame.Taps.Where(other => other != tap && Meet(tap, other)).Select(other => messages[other]).ToList();
                return (
                    Mean: frame.Observation(tap) - Sum(others.Select(other => other.Mean)),
                    Variance: frame.N0 + others.Sum(other => other.Variance));
            });
            beliefs = [.. users.Select(user => Array.ConvertAll(codewords, m => frame.Prior(user, m)
                - frame.Taps.Where(tap => tap.User == user)
                    .Sum(tap => Power(signals[tap][m] - cavities[tap].Mean) / cavities[tap].Variance)))];
            messages = frame.Taps.ToDictionary(tap => tap, tap =>
            {
                var (belief, cavity, old) = (Moments(tap), cavities[tap], messages[tap]);
                var fresh = Divide(belief.Mean, belief.Variance, cavity.Mean / cavity.Variance, 1 / cavity.Variance);
                return ((damping * old.Mean) + ((1 - damping) * fresh.Mean), (damping * old.Variance) + ((1 - damping) * fresh.Variance));
            });
        }

        return beliefs;
    }
}
