using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Common;

/// <summary>Skipping and early stopping must save operations and keep the results.</summary>
[Trait("Category", "MonteCarlo")]
public class PropagationTests
{
    private static readonly FactorGraph s_graph = Graphs.Distributed(12, 8);

    [Theory]
    [InlineData(DetectorKind.Mpa)]
    [InlineData(DetectorKind.MaxLog)]
    [InlineData(DetectorKind.Pairwise)]
    public void Skipping_saves_operations_and_keeps_the_decisions(DetectorKind kind)
    {
        var frames = Frames.Random(Codebooks.SpatialModulation(s_graph, 4, 4), 16, N0(0), 4);
        var (all, allFlops) = Count(frames, kind, new() { SkipNegligible = false });
        var (few, fewFlops) = Count(frames, kind, new());
        Assert.Equal(all.Select(Math.Sign), few.Select(Math.Sign));
        Assert.True(fewFlops < allFlops / 2);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void Early_stopping_saves_operations_and_keeps_the_llrs(int antennas)
    {
        var frames = Frames.Random(Codebooks.SpatialModulation(s_graph, 2, 4), antennas, antennas / 20.0, 4);
        var (all, allFlops) = Count(frames, DetectorKind.Mpa, new() { Iterations = 20, SkipNegligible = false });
        var (few, fewFlops) = Count(frames, DetectorKind.Mpa, new() { Iterations = 20, SkipNegligible = false, EarlyStop = true });
        Assert.All(all.Zip(few), pair => Assert.Equal(Math.Clamp(pair.First, -5, 5), Math.Clamp(pair.Second, -5, 5), 0.2));
        Assert.True(fewFlops < allFlops / 2);
    }
}
