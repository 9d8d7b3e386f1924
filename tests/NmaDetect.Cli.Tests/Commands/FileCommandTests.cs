using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class FileCommandTests : IDisposable
{
    private readonly CommandLine _cli = new();

    public FileCommandTests()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "golden"), "*.npz"))
        {
            File.Copy(path, _cli.PathOf(Path.GetFileName(path)));
        }
    }

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData("scma-prior", "mpa", "npz")]
    [InlineData("sm-irregular", "MaxLog", "mat")]
    [InlineData("stc-gsm", "mpa", "mat")]
    public void Detect_meets_the_golden_vectors(string name, string detector, string format)
    {
        string golden = _cli.PathOf($"{name}.npz");
        double iterations = ArrayFile.LoadReal(golden, "iterations")[0];
        _cli.Run($"detect ~/{name}.npz --detector {detector} --iterations {iterations} --out ~/r.{format}").Succeeded();
        float[] actual = Read($"r.{format}", "llr");
        double[] expected = ArrayFile.LoadReal(golden, $"llr_{detector}");
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair =>
            Assert.True(Math.Abs(pair.First) <= 20
                ? Math.Abs(pair.First - pair.Second) <= 0.05
                : pair.Second * Math.Sign(pair.First) >= 15));
    }

    [Fact]
    public void Detect_writes_the_decisions()
    {
        _cli.Run("detect ~/scma.npz --detector ml --out ~/r.mat").Succeeded();
        Assert.Equal(Read("scma.npz", "symbols_ml"), Read("r.mat", "symbols"));
    }

    [Fact]
    public void Detect_leaves_the_priors_out_of_extrinsic_llrs()
    {
        _cli.Run("detect ~/scma-prior.npz --detector map --out ~/a.npz").Succeeded();
        _cli.Run("detect ~/scma-prior.npz --detector map --extrinsic --out ~/b.npz").Succeeded();
        Assert.All(Read("a.npz", "llr").Zip(Read("b.npz", "llr"), Read("scma-prior.npz", "prior_llr")),
            bit => Assert.Equal(bit.First - bit.Third, bit.Second, 1e-3));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3000)]
    public void Detect_weighs_each_resource_by_its_own_n0(int rows)
    {
        // One user sends ±1 on two resources and both see +1, so the LLR is 4 Σ 1 / n0. The frames take several slices.
        float[] n0 = [.. Enumerable.Range(0, 2 * rows).Select(index => 1f + (index % 7))];
        SaveRepetitionCode(frames: 3000, [rows, 2], n0);
        Outcome outcome = _cli.Run("detect ~/in.npz --threads 2 --out ~/r.npz").Succeeded();
        Assert.Contains("n0 for each resource", outcome.Output, StringComparison.Ordinal);
        Assert.All(Read("r.npz", "llr"), (llr, frame) => Assert.Equal(n0.Skip(2 * (frame % rows)).Take(2).Sum(one => 4 / one), llr, 1e-3));
    }

    [Fact]
    public void Detect_warns_of_a_row_that_could_be_frames_or_resources()
    {
        SaveRepetitionCode(frames: 2, [1, 2], [1, 4]);
        Outcome outcome = _cli.Run("detect ~/in.npz --out ~/r.npz").Succeeded();
        Assert.Contains("Warning: 'n0' (1 × 2) is read as one value for each frame", outcome.Error, StringComparison.Ordinal);
        Assert.Equal([8, 2], Read("r.npz", "llr").Select(llr => MathF.Round(llr, 3)));
    }

    [Fact]
    public void Detect_says_what_auto_chose() => Assert.Matches(@"auto: \w+", _cli.Run("detect ~/sm.npz --out ~/r.npz").Succeeded().Output);

    [Fact]
    public void Detect_with_reversed_labels_swaps_the_bits()
    {
        _cli.Run("codebook ~/scma.npz --out ~/c.cb").Succeeded();
        _cli.Run("detect ~/scma.npz --detector map --out ~/a.npz").Succeeded();
        _cli.Run("detect ~/scma.npz --detector map --codebook ~/c.cb --lsb-first --out ~/b.npz").Succeeded();
        Assert.All(Read("a.npz", "llr").Chunk(2).Zip(Read("b.npz", "llr").Chunk(2)),
            pair => Assert.Equal(pair.First[0], pair.Second[1], 1e-3));
    }

    [Theory]
    [InlineData("detect ~/scma.npz --out ~/scma.npz", "would replace the input")]
    [InlineData("detect ~/scma.npz --out ~/r.txt", "ends in .npz or .mat")]
    [InlineData("detect ~/scma.npz --out ~/r.npz --detector mpaa", "'mpa'")]
    [InlineData("detect ~/scma.npz --out ~/r.npz --iterations 0", "iterations")]
    [InlineData("detect ~/scma.npz --out ~/r.npz --codebook ~/sm.npz", "'h'")]
    [InlineData("detect ~/none.npz --out ~/r.npz", "no such file")]
    [InlineData("detect ~/scma.npz", "--out")]
    [InlineData("codebook ~/sm.npz --out ~/r.cb", "one antenna")]
    [InlineData("codebook ~/sm.npz --out ~/sm.npz", "would replace the input")]
    [InlineData("codebook ~/sm.npz --plot ~/r.png", ".svg")]
    public void Bad_input_is_refused_and_nothing_is_written(string arguments, string cause)
    {
        _cli.Run(arguments).Refused(cause);
        Assert.Empty(Directory.GetFiles(_cli.PathOf(""), "r.*"));
    }

    [Fact]
    public void Codebook_shows_the_graph_and_distances_and_draws_each_resource()
    {
        string output = _cli.Run("codebook ~/scma.npz --plot ~/c.svg").Succeeded().Output;
        Assert.Contains("0 1 1 0 1 0", output, StringComparison.Ordinal);
        Assert.Matches(@"sums of all users: .* \(0\.561\d at unit energy\)", output);
        string[] texts = [.. XDocument.Load(_cli.PathOf("c.svg")).Descendants()
            .Where(node => node.Name.LocalName == "text").Select(node => node.Value)];
        Assert.Equal(4, texts.Count(text => text.StartsWith("Resource", StringComparison.Ordinal)));
        Assert.Equal(12, texts.Count(text => text == "01"));
    }

    [Fact]
    public void Detect_streams_a_file_larger_than_its_heap()
    {
        const int Repeats = 4000;
        using (ArraySet golden = ArrayFile.Open(_cli.PathOf("scma.npz")))
        using (ZipArchive archive = ZipFile.Open(_cli.PathOf("large.npz"), ZipArchiveMode.Create))
        {
            foreach ((string name, int repeats) in ((string, int)[])[("codebook", 1), ("n0", 1), ("h", Repeats), ("y", Repeats)])
            {
                (int[] shape, ComplexF[] values) = (golden.Get(name).Shape, golden.Get(name).Load());
                using Stream stream = NpyWriter.Begin(archive, name, "c8", repeats == 1 ? shape : [shape[0] * repeats, .. shape[1..]]);
                for (int repeat = 0; repeat < repeats; repeat++)
                {
                    stream.Write(MemoryMarshal.AsBytes<ComplexF>(values));
                }
            }
        }

        using Process process = _cli.Start("detect large.npz --detector mpa --out large.mat", ("DOTNET_GCHeapHardLimit", "0x3000000"));
        Assert.DoesNotContain("nmadetect", process.StandardError.ReadToEnd(), StringComparison.Ordinal);
        process.WaitForExit();
        _cli.Run("detect ~/scma.npz --detector mpa --out ~/small.npz").Succeeded();
        float[] small = Read("small.npz", "symbols");
        Assert.True(Read("large.mat", "symbols").Chunk(small.Length).All(small.SequenceEqual));
    }

    private void SaveRepetitionCode(int frames, int[] n0Shape, float[] n0)
    {
        float[] ones = [.. Enumerable.Repeat(1f, 2 * frames)];
        (string, int[], float[])[] arrays =
            [("codebook", [1, 2, 2], [1, 1, -1, -1]), ("h", [frames, 1, 2], ones), ("y", [frames, 2], ones), ("n0", n0Shape, n0)];
        using ZipArchive archive = ZipFile.Open(_cli.PathOf("in.npz"), ZipArchiveMode.Create);
        foreach ((string name, int[] shape, float[] values) in arrays)
        {
            using Stream stream = NpyWriter.Begin(archive, name, "f4", shape);
            stream.Write(MemoryMarshal.AsBytes<float>(values));
        }
    }

    private float[] Read(string file, string array)
    {
        using ArraySet arrays = ArrayFile.Open(_cli.PathOf(file));
        return Array.ConvertAll(arrays.Get(array).Load(), value => value.Real);
    }
}
