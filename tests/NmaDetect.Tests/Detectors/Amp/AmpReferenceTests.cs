using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Amp;

/// <summary>The AMP family against <see cref="PlainAmp"/>, on random graphs, alphabets and numbers of antennas.</summary>
public class AmpReferenceTests
{
    private static readonly int[] Antennas = [2, 3, 5, 8, 9, 17];
    private static readonly DetectorOptions Cancelling = new() { CancellationThreshold = 0.9f };

    [Theory]
    [InlineData(DetectorKind.Amp, 2)]
    [InlineData(DetectorKind.Amp, 1)]
    [InlineData(DetectorKind.Eamp, 1)]
    [InlineData(DetectorKind.EampEp, 1)]
    public void The_amp_family_matches_the_reference(DetectorKind kind, int slots) => Assert.All(Enumerable.Range(0, 12 / slots), seed =>
    {
        var random = new Random(seed);
        var model = FactoredModel.Random(random, slots, users: seed == 0 ? 17 : 4);
        var frames = NoisyFrames(random, model.Codebook, Antennas[seed % Antennas.Length], count: 3 - slots);
        var options = Cancelling with { Iterations = random.Next(1, 6), CancellationPeriod = random.Next(1, 3) };
        Check(PlainFrame.Llrs(frames, frame => new PlainAmp(model, frame, kind, options).Detect()), frames, kind, options);
    });

    [Theory]
    [InlineData(DetectorKind.Eamp)]
    [InlineData(DetectorKind.EampEp)]
    public void The_edges_left_are_those_of_the_reference(DetectorKind kind)
    {
        var model = FactoredModel.Random(new(3), slots: 1, users: 12);
        var frames = Frames.Random(model.Codebook, 4, 1, count: 1);
        var options = Cancelling with { Iterations = 7, CancellationPeriod = 2, Lanes = LaneKind.Counting };
        var plain = new PlainAmp(model, new(frames, 0), kind, options);
        plain.Detect();
        using var detector = new Detector(kind, model.Codebook, 4, options);
        frames.Detect(detector);
        Assert.Equal(plain.ActiveEdges, detector.Operations!.ActiveEdges);
        Assert.InRange(plain.ActiveEdges[^1], 1, model.Graph.Edges - 1);
    }
}
