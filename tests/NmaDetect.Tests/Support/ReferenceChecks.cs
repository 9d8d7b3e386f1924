using NmaDetect.Detectors;
using NmaDetect.Simd;

namespace NmaDetect.Tests.Support;

/// <summary>What the tests of the single algorithms share.</summary>
internal static class ReferenceChecks
{
    public static void Sample(int seed, int cases, Action<Random> check) =>
        Assert.All(Enumerable.Range(1000 * seed, cases), own => check(new(own)));

    public static Frames RandomFrames(Random random, int codewords, int degree, int antennas, int users, int highestSnr = 30)
    {
        var graph = RandomModels.Graph(random, users, degree);
        var codebook = RandomModels.Codebook(random, graph, codewords, random.Next(1, 4), random.Next(1, 3), isReal: random.Next(3) == 0);
        double n0 = antennas * Math.Pow(10, -random.Next(-5, highestSnr) / 10.0);
        var frames = Frames.Random(codebook, antennas, n0, Math.Pow(codewords, degree) > 500 ? 2 : 19, random.Next());
        return random.Next(2) == 0 ? frames : frames.WithPriors(4, random.Next());
    }

    public static void Check(double[] reference, Frames frames, DetectorKind kind, PlainDetectors plain, bool skips = true)
    {
        var schedule = plain.IsLayered ? Schedule.Layered : Schedule.Flooding;
        var options = new DetectorOptions { Iterations = plain.Iterations, Schedule = schedule, Damping = (float)plain.Damping };
        Check(reference, frames, kind, options with { SkipNegligible = skips });
    }

    public static double N0(double snr) => Math.Pow(10, -snr / 10);

    public static (float[] Llr, long Flops) Count(Frames frames, DetectorKind kind, DetectorOptions options)
    {
        using var detector = new Detector(kind, frames.Codebook, frames.Antennas, options with { Lanes = LaneKind.Counting });
        return (frames.Detect(detector), detector.Operations!.In(NmaDetect.Complexity.DetectionPhase.Iteration).Flops);
    }

    public static Frames NoisyFrames(Random random, Codebook codebook, int antennas, int count)
    {
        var frames = Frames.Random(codebook, antennas, antennas * (0.2 + random.NextDouble()), count, random.Next());
        return random.Next(2) == 0 ? frames : frames.WithPriors(2, random.Next());
    }

    /// <summary>Holds a detector to a reference on every type of lanes.</summary>
    public static void Check(double[] reference, Frames frames, DetectorKind kind, DetectorOptions options)
    {
        foreach (var (lanes, detector) in OnEveryLane(kind, frames, options))
        {
            // The exact detectors keep their tolerance in the extrinsic LLRs too.
            float[] priors = kind is DetectorKind.Mpa or DetectorKind.MaxLog or DetectorKind.MpaLiteral ? frames.Priors : [];
            Tolerance.WithExtrinsic(reference, frames.Detect(detector), priors, $"{kind} on {lanes}, {options}:");
        }
    }

    /// <summary>A detector on each type of lanes in turn. Without AVX-512, lanes in software stand in for its width.</summary>
    public static IEnumerable<(string Lanes, Detector Detector)> OnEveryLane(DetectorKind kind, Frames frames, DetectorOptions options)
    {
        foreach (var lanes in Tolerance.Lanes.Append(LaneKind.Counting))
        {
            using var detector = new Detector(kind, frames.Codebook, frames.Antennas, options with { Lanes = lanes });
            yield return ($"{lanes}", detector);
        }

        if (!Lane512.IsSupported)
        {
            using var detector = new Detector(kind, frames.Codebook, frames.Antennas, options, Kernels.Create<WideLane>);
            yield return (nameof(WideLane), detector);
        }
    }
}
