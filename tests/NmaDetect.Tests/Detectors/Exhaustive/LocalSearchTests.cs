using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Exhaustive;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Exhaustive;

/// <summary>The local MAP detector against a sum over whole neighbourhoods in double precision.</summary>
public class LocalSearchTests
{
    [Fact]
    public void It_matches_the_reference_with_and_without_short_cycles()
    {
        HashSet<bool> seen = [];
        Sample(12, 10, random =>
        {
            int codewords = 2 << random.Next(2), users = random.Next(2, codewords == 2 ? 8 : 5);
            var frames = RandomFrames(random, codewords, random.Next(2, 5), random.Next(1, 4), users).Slice(0, 2);
            seen.Add(Neighbourhood.AnyShareTwoResources(frames.Codebook.Graph));
            Check(new PlainDetectors().Local(frames), frames, DetectorKind.MapLocal, new());
        });
        Assert.Equal(2, seen.Count);
    }

    [Fact]
    public void It_is_one_flooding_iteration_only_if_no_two_users_share_two_resources()
    {
        static double Difference(FactorGraph graph)
        {
            var frames = Frames.Random(Codebooks.SpatialModulation(graph, 2, 2), 1, 0.3, 4);
            float[] local = frames.Detect(DetectorKind.MapLocal, new() { Iterations = 5, Schedule = Schedule.Layered, Damping = 0.5f });
            return local.Zip(frames.Detect(DetectorKind.Mpa, new() { Iterations = 1 }), (a, b) => Math.Abs(a - b)).Max();
        }

        Assert.Equal(0, Difference(Codebooks.Competition().Graph));
        Assert.InRange(Difference(new(2, [[0, 1], [0, 1], [1]])), 0.2, 100);
    }

    [Fact]
    public void Neighbours_on_one_resource_alone_are_summed_apart()
    {
        // A ring with two users on each pair of adjacent resources: a user has five neighbours, and a resource four users.
        FactorGraph ring = new(256, [.. Enumerable.Range(0, 512).Select(user => new[] { user % 256, (user + 1) % 256 })]);
        var frames = Frames.Random(Codebooks.SpatialModulation(ring, 2, 2), 2, 1e-6, 2);
        using var detector = new Detector(DetectorKind.MapLocal, frames.Codebook, 2);
        Assert.Contains("4^4 hypotheses", detector.Method);
        Assert.Equal(0, frames.BitErrors(frames.Detect(detector)));
        Assert.Equal(Optimality.Unknown, detector.Optimality);
    }

    [Fact]
    public void A_neighbourhood_that_is_too_large_is_refused()
    {
        // The first user takes all five resources, and a user on each pair of them ties them together.
        var pairs = from one in Enumerable.Range(0, 5) from other in Enumerable.Range(0, one) select new[] { other, one };
        var codebook = Codebooks.SpatialModulation(new(5, [[0, 1, 2, 3, 4], .. pairs]), 4, 4);
        var error = Assert.Throws<NotSupportedException>(() => new Detector(DetectorKind.MapLocal, codebook));
        Assert.Contains("around user 0", error.Message);
    }
}
