using NmaDetect.Simulation.Files;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors;

public class GoldenTests
{
    public static TheoryData<string> Files => ["scma", "scma-high-snr", "scma-prior", "sm", "sm-irregular", "sstfs", "stc-gsm"];

    [Theory]
    [MemberData(nameof(Files))]
    public void Mpa_meets_the_tolerance(string file) => Check(file, DetectorKind.Mpa, "llr_mpa");

    [Theory]
    [MemberData(nameof(Files))]
    public void Mpa_meets_the_tolerance_with_nothing_skipped(string file) => Check(file, DetectorKind.Mpa, "llr_mpa", skips: false);

    [Theory]
    [MemberData(nameof(Files))]
    public void MaxLog_meets_the_tolerance(string file) => Check(file, DetectorKind.MaxLog, "llr_maxlog");

    [Theory]
    [InlineData("scma")]
    [InlineData("scma-high-snr")]
    [InlineData("scma-prior")]
    [InlineData("sm-irregular")]
    public void Literal_mpa_meets_the_tolerance(string file) => Check(file, DetectorKind.MpaLiteral, "llr_mpa");

    [Theory]
    [InlineData("scma")]
    [InlineData("sm-irregular")]
    public void Exhaustive_search_gives_the_map_llrs_and_the_ml_symbols(string file)
    {
        Check(file, DetectorKind.Map, "llr_map");
        var frames = Frames.Golden(file);
        using var detector = new Detector(DetectorKind.Ml, frames.Codebook, frames.Antennas);
        var symbols = new int[frames.Sent.Length];
        detector.Detect(
            frames.Gains, frames.Observations, frames.N0, frames.Priors, new float[frames.Count * detector.BitsPerFrame], symbols);
        Assert.Equal(ArrayFile.LoadReal(Frames.GoldenPath(file), "symbols_ml"), symbols.Select(symbol => (double)symbol));
    }

    /// <summary>These detectors have no golden LLRs. The counting lane is one float wide, and so moves nothing across lanes.</summary>
    [Theory]
    [InlineData("scma-prior", DetectorKind.Ep)]
    [InlineData("sm", DetectorKind.Eamp)]
    [InlineData("stc-gsm", DetectorKind.Amp)]
    [InlineData("stc-gsm", DetectorKind.Pairwise)]
    public void Vectors_give_what_single_floats_give(string file, DetectorKind kind)
    {
        var (frames, options) = (Frames.Golden(file), new DetectorOptions { Iterations = 2 });
        float[] reference = frames.Slice(0, 2).Detect(kind, options with { Lanes = LaneKind.Counting });
        foreach (var lanes in Tolerance.Lanes)
        {
            Tolerance.Golden(reference, frames.Detect(kind, options with { Lanes = lanes })[..reference.Length], $"{lanes}:");
        }
    }

    private static void Check(string file, DetectorKind kind, string array, bool skips = true)
    {
        var frames = Frames.Golden(file);
        int iterations = (int)ArrayFile.LoadReal(Frames.GoldenPath(file), "iterations")[0];
        foreach (var lanes in Tolerance.Lanes)
        {
            var options = new DetectorOptions { Iterations = iterations, Lanes = lanes, SkipNegligible = skips };
            using var detector = new Detector(kind, frames.Codebook, frames.Antennas, options);
            var llr = frames.Detect(detector);
            Tolerance.Golden(ArrayFile.LoadReal(Frames.GoldenPath(file), array), llr, $"{lanes}:");
            Assert.Equal(llr[^detector.BitsPerFrame..], frames.Slice(frames.Count - 1, 1).Detect(detector));
        }
    }
}
