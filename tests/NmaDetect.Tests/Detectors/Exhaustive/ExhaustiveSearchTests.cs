using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Exhaustive;

/// <summary>ML and MAP detection against <see cref="PlainDetectors"/>, on random graphs and codebooks.</summary>
public class ExhaustiveSearchTests
{
    [Fact]
    public void Exhaustive_search_matches_the_reference() => Sample(4, 10, random =>
    {
        var frames = RandomFrames(random, 2 << random.Next(2), random.Next(1, 5), random.Next(1, 4), random.Next(1, 6));
        Check(new PlainDetectors().Exhaustive(frames), frames, DetectorKind.Map, new());
        Check(new PlainDetectors(Sums: false).Exhaustive(frames), frames, DetectorKind.Ml, new());
    });
}
