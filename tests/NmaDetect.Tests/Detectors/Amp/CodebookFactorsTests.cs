using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors.Amp;

/// <summary>The codebooks that the AMP family takes or refuses.</summary>
public class CodebookFactorsTests
{
    [Theory]
    [InlineData("sm", "EAMP on 4 antenna(s) × 4 symbol(s)", DetectorKind.Eamp)]
    [InlineData("sm-irregular", "EAMP-EP on 2 antenna(s) × 4 symbol(s)", DetectorKind.EampEp)]
    [InlineData("stc-gsm", "AMP on 8 antenna pair(s) × 2 symbol(s)", DetectorKind.Amp)]
    public void A_codebook_from_a_file_shows_its_factors(string name, string method, DetectorKind kind)
    {
        var frames = Frames.Golden(name);
        using var detector = new Detector(kind, frames.Codebook, frames.Antennas);
        Assert.Equal(method, detector.Method);
    }

    [Theory]
    [InlineData("sm")]
    [InlineData("stc-gsm")]
    public void Any_labelling_will_do_and_so_will_four_decimals(string scheme)
    {
        var frames = Frames.Random(MainSetups.Codebook(scheme), 8, 1, 1);
        var (plain, codewords) = (frames.Codebook, frames.Codebook.Codewords);
        int[] order = [.. Enumerable.Range(0, codewords).Select(codeword => ((5 * codeword) + 3) % codewords)];
        var relabelled = new Codebook(plain.Graph, codewords, plain.TransmitAntennas, plain.Slots, [..
            from edge in Enumerable.Range(0, plain.Graph.Edges)
            from codeword in order
            from value in plain.Codeword(edge, codeword).ToArray()
            select new ComplexF(MathF.Round(value.Real, 4), MathF.Round(value.Imaginary, 4))]);
        float[] Posteriors(Codebook codebook)
        {
            using var detector = new Detector(DetectorKind.Amp, codebook, 8, new() { Iterations = 3 });
            var posteriors = new float[24 * codewords];
            detector.Detect(frames.Gains, frames.Observations, frames.N0, [], new float[detector.BitsPerFrame], posteriors: posteriors);
            return posteriors;
        }

        var expected = Posteriors(plain).Chunk(codewords).SelectMany(row => order.Select(codeword => row[codeword]));
        Assert.All(expected.Zip(Posteriors(relabelled)), pair => Assert.Equal(pair.First, pair.Second, 5e-3));
    }

    [Theory]
    [InlineData("scma", DetectorKind.Amp, "Use ep or mpa")]
    [InlineData("scma", DetectorKind.Eamp, "Use ep or mpa")]
    [InlineData("sstfs", DetectorKind.Amp, "Use ep or mpa")]
    [InlineData("stc-gsm", DetectorKind.Eamp, "Use amp, ep or mpa")]
    [InlineData("stc-gsm", DetectorKind.EampEp, "Use amp, ep or mpa")]
    public void A_codebook_without_the_structure_is_refused_with_a_way_out(string name, DetectorKind kind, string wayOut) =>
        Assert.Contains(wayOut, Assert.Throws<NotSupportedException>(() => new Detector(kind, Frames.Golden(name).Codebook)).Message);

    [Fact]
    public void One_value_out_of_place_is_enough_to_refuse_a_codebook()
    {
        ComplexF[] values = [.. MainSetups.Codebook("sm").Values];
        values[^2] = new(0.01f, 0);
        Assert.Throws<NotSupportedException>(() => new Detector(DetectorKind.Amp, new(MainSetups.Graph, 16, 4, 1, values)));
    }
}
