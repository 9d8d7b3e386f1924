using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Amp;

/// <summary>The AMP family against <see cref="PlainAmp"/>, on random graphs, alphabets and numbers of antennas.</summary>
public class AmpReferenceTests
{
    private static readonly int[] Antennas = [2, 3, 5, 8, 9, 17];
    private static readonly DetectorOptions Cancelling = new() { CancellationThreshold = 0.9f };

    [Theory]
    [InlineData(DetectorKind.Amp, 2, 6)]
    [InlineData(DetectorKind.Amp, 1, 12)]
    [InlineData(DetectorKind.AmpPrinted, 2, 3)]
    [InlineData(DetectorKind.Eamp, 1, 12)]
    [InlineData(DetectorKind.EampEp, 1, 12)]
    public void The_family_matches_the_reference(DetectorKind kind, int slots, int runs) => Assert.All(Enumerable.Range(0, runs), seed =>
    {
        var random = new Random(seed);
        var model = FactoredModel.Random(random, slots, users: seed == 0 ? 17 : 4);
        var frames = NoisyFrames(random, model.Codebook, Antennas[seed % Antennas.Length], count: 3 - slots);
        var options = Cancelling with { Iterations = random.Next(1, 6), CancellationPeriod = random.Next(1, 3) };
        Check(PlainFrame.Llrs(frames, frame => new PlainAmp(model, frame, kind, options).Detect()), frames, kind, options);
    });

    [Fact]
    public void On_spatial_modulation_amp_is_as_printed()
    {
        var frames = Frames.Random(MainSetups.Codebook("sm"), 8, 1, 2).WithPriors(2);
        Assert.Equal(frames.Detect(DetectorKind.Amp), frames.Detect(DetectorKind.AmpPrinted));
    }

    [Theory]
    [InlineData(2, 2, 17)]
    [InlineData(5, 5, 4)]
    [InlineData(3, 2, 4)]
    [InlineData(2, 3, 4)]
    [InlineData(9, 4, 4)]
    public void Beliefs_are_refreshed_as_in_the_reference(int refreshPeriod, int cancellationPeriod, int users)
    {
        const DetectorKind Kind = DetectorKind.EampEp;
        var random = new Random(refreshPeriod + users);
        var model = FactoredModel.Random(random, slots: 1, users);
        var frames = NoisyFrames(random, model.Codebook, antennas: 5, count: 1);
        var options = Cancelling with { Iterations = 7, RefreshPeriod = refreshPeriod, CancellationPeriod = cancellationPeriod };
        Check(PlainFrame.Llrs(frames, frame => new PlainAmp(model, frame, Kind, options).Detect()), frames, Kind, options);
        Assert.NotEqual(frames.Detect(Kind, options with { RefreshPeriod = null }), frames.Detect(Kind, options));
    }

    [Theory]
    [InlineData(DetectorKind.EampEp, 5, true)]
    [InlineData(DetectorKind.EampEp, 1, false)]
    [InlineData(DetectorKind.Eamp, 5, false)]
    public void Old_beliefs_get_a_warning(DetectorKind kind, int refreshPeriod, bool warns)
    {
        using var detector = new Detector(kind, MainSetups.Codebook("sm"), 8, new() { RefreshPeriod = refreshPeriod });
        Assert.Equal(warns, detector.Warning is not null);
    }

    [Fact]
    public void Without_a_refresh_period_beliefs_are_refreshed_in_every_iteration()
    {
        var frames = Frames.Random(MainSetups.Codebook("sm"), 8, 1, 2);
        Assert.Equal(frames.Detect(DetectorKind.EampEp, new() { RefreshPeriod = 1 }), frames.Detect(DetectorKind.EampEp));
        var error = Assert.ThrowsAny<ArgumentException>(() => frames.Detect(DetectorKind.EampEp, new() { RefreshPeriod = 0 }));
        Assert.Contains(nameof(DetectorOptions.RefreshPeriod), error.Message);
    }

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
