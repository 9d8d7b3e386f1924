using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Mpa;

/// <summary>The MPA on small tables where its floors could show: in the LLRs, and in the LLRs less their priors.</summary>
public class TableExactnessTests
{
    // The SNR and the error of n0 in dB, then the spread of the priors and how far they lean to the bits that were sent.
    [Theory]
    [InlineData(60, 0, 0, 0)]
    [InlineData(60, 0, 30, 0)]
    [InlineData(25, 0, 10, 100)]
    [InlineData(25, 0, 10, -30)]
    [InlineData(15, 0, 1, 0)]
    [InlineData(15, -10, 0, 0)]
    [InlineData(15, 10, 100, 0)]
    [InlineData(0, -10, 30, 30)]
    public void Llrs_and_extrinsic_llrs_keep_the_tolerance(int snr, int error, double spread, double lean) => Sample(snr, 4, random =>
    {
        var codebook = random.Next(2) == 0
            ? Codebooks.Competition()
            : RandomModels.Codebook(random, RandomModels.Graph(random, 6, 3), 2 << random.Next(2), 1, 1);
        var frames = Frames.Random(codebook, random.Next(1, 3), N0(snr), 9, random.Next()) with { N0 = [(float)N0(snr - error)] };
        frames = spread == 0 ? frames : Leaning(frames.WithPriors(spread, random.Next()), lean);
        var plain = new PlainDetectors(random.Next(1, 7), IsLayered: random.Next(3) == 0, Damping: random.Next(3) * 0.35);
        CheckBoth(frames, DetectorKind.Mpa, plain);
        CheckBoth(frames, DetectorKind.Mpa, plain with { Damping = 0 });
        CheckBoth(frames, DetectorKind.MaxLog, plain with { Sums = false });
    });

    /// <summary>A message of −200 nats, damped by 0.95, is −10. From a floor it would be far less.</summary>
    [Fact]
    public void Damping_takes_its_share_of_the_whole_depth_of_a_message() =>
        CheckBoth(Frames.Random(Codebooks.Competition(), 2, N0(30), 16), DetectorKind.Mpa, new(2, Damping: 0.95));

    /// <summary>In this frame a weight is lifted by disagreements in a row, none of which alone is cause for doubt.</summary>
    [Fact]
    public void A_floor_stays_out_of_sight_through_several_disagreements()
    {
        var frames = Frames.Random(Codebooks.Scma(Codebooks.Competition().Graph, 2), 2, N0(15), 256, seed: 742).WithPriors(100, seed: 742);
        CheckBoth(frames.Slice(174, 1) with { N0 = [(float)N0(5)] }, DetectorKind.Mpa, new(2));
    }

    private static Frames Leaning(Frames frames, double lean)
    {
        int bits = frames.Codebook.BitsPerCodeword;
        int Sign(int index) => 1 - (2 * ((frames.Sent[index / bits] >> (bits - 1 - (index % bits))) & 1));
        return frames with { Priors = [.. frames.Priors.Select((prior, index) => (float)(prior + (lean * Sign(index))))] };
    }

    private static void CheckBoth(Frames frames, DetectorKind kind, PlainDetectors plain)
    {
        var schedule = plain.IsLayered ? Schedule.Layered : Schedule.Flooding;
        var options = new DetectorOptions { Iterations = plain.Iterations, Schedule = schedule, Damping = (float)plain.Damping };
        var reference = plain.Mpa(frames);
        double[] extrinsic = [.. reference.Zip(frames.Priors, (llr, prior) => llr - prior)];
        foreach (var (lanes, detector) in OnEveryLane(kind, frames, options))
        {
            var llr = frames.Detect(detector);
            Tolerance.Golden(reference, llr, $"{kind} on {lanes}, {plain}:");
            float[] lessPriors = [.. llr.Zip(frames.Priors, (all, prior) => all - prior)];
            Tolerance.Golden(extrinsic, lessPriors, $"{kind} on {lanes}, {plain}, extrinsic:");
        }
    }
}
