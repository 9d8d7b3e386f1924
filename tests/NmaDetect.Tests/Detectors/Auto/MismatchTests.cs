using NmaDetect.Simulation.Files;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors.Auto;

/// <summary>
/// Frames that do not fit the model. Each file has the 16 of 3,000 SM frames on which unchecked shortcuts do worst, with the sent bits
/// and the LLRs of a double-precision MPA.
/// </summary>
public class MismatchTests
{
    [Theory]
    [InlineData("correlated-estimation-error", 0, 0)]
    [InlineData("estimation-error", 0, 0)]
    [InlineData("silent-user", 1, 0)]
    [InlineData("n0-too-low", 0, 0)]
    [InlineData("correlated-n0-too-high", 0, 13)]
    public void Auto_makes_the_errors_of_the_reference(string name, int silentUsers, int errors)
    {
        string path = Frames.GoldenPath($"mismatch/{name}");
        using var file = FramesFile.Open(path);
        var block = file.Read();
        double[] bits = ArrayFile.LoadReal(path, "bits");
        int perUser = file.Codebook.BitsPerCodeword, users = file.Codebook.Graph.Users;
        int Errors(IEnumerable<double> llr) =>
            llr.Where((value, bit) => bit / perUser % users >= silentUsers && value <= 0 != (bits[bit] == 1)).Count();

        Assert.Equal(errors, Errors(ArrayFile.LoadReal(path, "llr")));
        foreach (var lanes in Tolerance.Lanes)
        {
            using var auto = new Detector(DetectorKind.Auto, file.Codebook, file.ReceiveAntennas, new() { Lanes = lanes });
            var llr = new float[bits.Length];
            auto.Detect(block.Gains, block.Observations, block.N0, [], llr);
            Assert.Equal(errors, Errors(llr.Select(value => (double)value)));
        }
    }

    [Fact]
    public void With_n0_far_too_low_the_llrs_of_auto_saturate_no_sooner_than_those_of_mpa()
    {
        // Wrong bits then have large LLRs too, and a decoder needs the right ones to be larger still.
        double n0 = ReferenceChecks.N0(7);
        var frames = Frames.Random(Codebooks.Scma(Graphs.Distributed(6, 4), 16), 2, n0, 200) with { N0 = [(float)(n0 / 10)] };
        double MeanSize(DetectorKind kind) => frames.Detect(kind).Average(Math.Abs);
        Assert.InRange(MeanSize(DetectorKind.Auto) / MeanSize(DetectorKind.Mpa), 0.95, 1.05);
    }
}
