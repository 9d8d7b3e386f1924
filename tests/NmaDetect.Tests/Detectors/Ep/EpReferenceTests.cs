using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Ep;

/// <summary>Expectation propagation against <see cref="PlainEp"/>, on random graphs and codebooks.</summary>
public class EpReferenceTests
{
    private static readonly int[] Antennas = [2, 3, 5, 8, 9, 17, 1];

    [Fact]
    public void Ep_matches_the_reference() => Assert.All(Enumerable.Range(0, 14), seed =>
    {
        var random = new Random(seed);
        var graph = RandomModels.Graph(random, 5, random.Next(1, 5));
        var codebook = RandomModels.Codebook(random, graph, 2 << random.Next(5), random.Next(1, 4), random.Next(1, 4));
        int antennas = Antennas[seed % Antennas.Length];
        var frames = NoisyFrames(random, codebook, antennas, count: antennas < 3 ? 18 : 2);
        var options = new DetectorOptions { Iterations = random.Next(1, 5), Damping = random.Next(3) * 0.25f };
        double[] reference = PlainFrame.Llrs(frames, frame => PlainEp.Detect(frame, options.Iterations.Value, options.Damping.Value));
        Check(reference, frames, DetectorKind.Ep, options);
    });
}
