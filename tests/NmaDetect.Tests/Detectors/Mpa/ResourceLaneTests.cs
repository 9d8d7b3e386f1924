using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Tables;
using NmaDetect.Simd;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Mpa;

/// <summary>A frame alone, with its resources in the lanes, against the same frame in a block.</summary>
public class ResourceLaneTests
{
    private static readonly Dictionary<string, Codebook> s_codebooks = new()
    {
        ["competition"] = Codebooks.Competition(),
        ["binary"] = Codebooks.Scma(Graphs.Distributed(24, 16), 2),
        ["four users on a resource"] = Codebooks.Scma(Graphs.Distributed(10, 5)),
        ["three resources a user"] = Codebooks.Scma(new(6, [[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5], [0, 1, 5], [2, 3, 4]])),
        ["irregular"] = RandomModels.Codebook(new(1), RandomModels.Graph(new(2), 37, 3), 4, 2, 2),
        ["eight codewords"] = RandomModels.Codebook(new(1), RandomModels.Graph(new(3), 19, 2), 8, 1, 1),
        ["low projection"] = LowProjection.Product(),
    };

    public static TheoryData<string> Models => [.. s_codebooks.Keys];

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_output_is_the_same_to_the_last_bit(string model) => Sample(model.Length, 6, random =>
    {
        int antennas = random.Next(1, 3);
        Assert.True(MostFramesAlone(s_codebooks[model], antennas, lanes: 8) > 0);

        // Every fourth frame has far too low an n0, which sends it to the logarithms.
        var frames = Frames.Random(s_codebooks[model], antennas, N0(random.Next(30)), 16, random.Next());
        frames = frames with { N0 = [.. Enumerable.Range(0, frames.Count).Select(frame => frames.N0[0] / (frame % 4 == 0 ? 50 : 1))] };
        frames = random.Next(2) == 0 ? frames : frames.WithPriors(3, random.Next());
        var options = new DetectorOptions { Iterations = 3, Damping = random.Next(4) == 0 ? 0.3f : 0, EarlyStop = random.Next(3) == 0 };
        foreach (var (_, detector) in OnEveryLane(random.Next(3) == 0 ? DetectorKind.MaxLog : DetectorKind.Mpa, frames, options))
        {
            frames.Slice(0, 1).WithPriors(9).Detect(detector);
            var block = OutputsOf(frames, detector);
            Outputs[] alone = [.. Enumerable.Range(0, 4).Select(frame => OutputsOf(frames.Slice(frame, 1), detector))];
            Assert.Equal(block.Llr[..(block.Llr.Length / 4)], alone.SelectMany(frame => frame.Llr));
            Assert.Equal(block.Symbols[..(block.Symbols.Length / 4)], alone.SelectMany(frame => frame.Symbols));
            Assert.Equal(block.Posteriors[..(block.Posteriors.Length / 4)], alone.SelectMany(frame => frame.Posteriors));
            Assert.Equal(block.History[..(block.History.Length / 4)], alone.SelectMany(frame => frame.History));
        }
    });

    [Fact]
    public void Any_number_of_frames_may_be_left_over()
    {
        var frames = Frames.Random(s_codebooks["binary"], 1, 0.1, 32);
        using var detector = new Detector(DetectorKind.Mpa, frames.Codebook);
        var all = frames.Detect(detector);
        Assert.All(Enumerable.Range(1, 31), count => Assert.Equal(all[..(count * 24)], frames.Slice(0, count).Detect(detector)));
    }

    [Fact]
    public void Two_resources_are_folded_into_four_lanes_with_the_same_result()
    {
        var codebook = RandomModels.Codebook(new(1), new(2, [[0, 1], [0, 1], [0, 1]]), 4, 1, 1);
        Assert.True(FoldedTableUpdate<PortableLane, MaxLog, Count4>.Serves(new(codebook, PortableLane.Count), TablePoints.Of(codebook)));
        Assert.True(MostFramesAlone(codebook, 1, PortableLane.Count) > 0);
        var frames = Frames.Random(codebook, 1, 0.2, 8);
        using var detector = new Detector(DetectorKind.Mpa, codebook, 1, new() { Iterations = 3, Lanes = LaneKind.Portable });
        Assert.Equal(frames.Detect(detector), Enumerable.Range(0, 8).SelectMany(frame => frames.Slice(frame, 1).Detect(detector)));
    }

    [Fact]
    public void A_lone_frame_allocates_nothing()
    {
        var frames = Frames.Random(s_codebooks["low projection"], 1, 0.1, 1).WithPriors(30);
        using var detector = new Detector(DetectorKind.Mpa, frames.Codebook);
        var outputs = new Outputs(frames, detector);
        long before = GC.GetAllocatedBytesForCurrentThread();
        outputs.Fill(frames, detector);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Frames_go_alone_only_where_the_resources_fill_lanes()
    {
        Assert.Equal(0, MostFramesAlone(Codebooks.Scma(new(1, [[0], [0], [0]])), 1, lanes: 8));
        Assert.Equal(0, MostFramesAlone(Codebooks.Competition(), 1, lanes: 1));
        Assert.InRange(MostFramesAlone(Codebooks.Competition(), 1, lanes: 8), 1, 3);
        Assert.InRange(MostFramesAlone(Codebooks.Scma(Graphs.Distributed(24, 16)), 1, lanes: 8), 3, 7);
    }

    private static int MostFramesAlone(Codebook codebook, int antennas, int lanes)
    {
        using var workspace = new Workspace("", "");
        return LaneCosts.MostFramesAlone(new(codebook, antennas, new(), workspace), new Propagation(3), new(codebook, lanes), lanes);
    }

    private static Outputs OutputsOf(Frames frames, Detector detector)
    {
        var outputs = new Outputs(frames, detector);
        outputs.Fill(frames, detector);
        return outputs;
    }
}
