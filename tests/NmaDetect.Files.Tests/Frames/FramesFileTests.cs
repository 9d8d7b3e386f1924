using System.Text;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Frames;

public sealed class FramesFileTests : FileTest
{
    private static readonly ComplexF One = new(1, 0);

    [Theory]
    [InlineData("frames-fortran.npz")]
    [InlineData("frames-squeezed.mat")]
    [InlineData("frames-compressed.mat")]
    [InlineData("frames-chunked-v73.mat")]
    [InlineData("frames-big-endian-v73.mat")]
    public void Every_storage_gives_the_same_frames_block_by_block(string name)
    {
        using FramesFile golden = FramesFile.Open(Golden("scma-prior.npz")), file = FramesFile.Open(Sample(name));
        AssertSame(golden.Codebook, file.Codebook);
        foreach (int frames in (int[])[2, 2, 1])
        {
            FrameBlock expected = golden.Read(frames), actual = file.Read(2);
            Assert.Equal(expected.Gains, actual.Gains);
            Assert.Equal(expected.Observations, actual.Observations);
            Assert.Equal(expected.PriorLlr, actual.PriorLlr);
            Assert.Equal(Enumerable.Repeat(expected.N0[0], frames), actual.N0);
        }

        Assert.Equal(0, file.Read().Frames);
    }

    [Theory]
    [InlineData("empty-prior.npz")]
    [InlineData("empty-prior.mat")]
    [InlineData("empty-prior-v73.mat")]
    public void An_empty_prior_is_none(string name) => AssertTwoFramesWithNoPrior(Sample(name));

    [Fact]
    public void A_text_of_named_arrays_holds_frames_too() =>
        AssertTwoFramesWithNoPrior(Save("a.m", "codebook = [1 -1]; h = [1; 1]; y = [0.5; -0.5]; n0 = 1; prior_llr = [];"));

    [Fact]
    public void Gains_off_the_graph_are_ignored()
    {
        using FramesFile file = FramesFile.Open(Frames("h", [2, 1, 2], [new(float.NaN, 0), new(2, 0), new(3, 0), new(4, 0)]));
        Assert.Equal([new(2, 0), new ComplexF(4, 0)], file.Read().Gains);
    }

    [Theory]
    [InlineData("h", new[] { 2, 2, 1 }, 1, "'h' (2 × 2 × 1) must be [F, K, N, R, T] = 2 × 1 × 2 × 1 × 1")]
    [InlineData("y", new[] { 2, 3 }, 1, "'y' (2 × 3) must be [F, N, R, Z] = 2 × 2 × 1 × 1")]
    [InlineData("y", new[] { 2, 2 }, float.NaN, "y has a NaN, or a value too large for single precision, in frame 0")]
    [InlineData("n0", new[] { 3 }, 1, "one value for each of the 2 frames")]
    [InlineData("n0", new[] { 1, 2 }, 0, "n0 is 0 in frame 0")]
    [InlineData("n0", new int[0], -1, "n0 is -1;")]
    [InlineData("prior_llr", new[] { 2, 1, 2 }, 1, "[F, K, b] = 2 × 1 × 1")]
    [InlineData("codebook", new[] { 1, 3, 2 }, 1, "power of two")]
    public void A_faulty_array_is_named(string name, int[] shape, float value, string cause) => AssertRefused(cause, () =>
    {
        ComplexF[] values = [.. Enumerable.Repeat(new ComplexF(value, 0), (int)StoredArray.LengthOf(shape))];
        using FramesFile file = FramesFile.Open(Frames(name, shape, values));
        return file.Read();
    });

    [Fact]
    public void A_header_that_promises_gigabytes_is_refused() => AssertRefused("truncated", () =>
    {
        using MemoryStream stream = new();
        NpyWriter.WriteHeader(stream, "c8", [100_000, 1024, 100_000]);
        return CodebookFile.Load(Save("a.npy", stream.ToArray()));
    });

    [Fact]
    public void A_changed_byte_fails_the_checksum()
    {
        byte[] bytes = File.ReadAllBytes(Frames("y", [2, 2], [One, One, One, One]));
        bytes[bytes.AsSpan().LastIndexOf(Encoding.ASCII.GetBytes("\n\0\0")) + 1] ^= 1;
        using FramesFile file = FramesFile.Open(Save("b.npz", bytes));
        AssertRefused("checksum", () => file.Read());
    }

    [Theory]
    [InlineData("a.npz")]
    [InlineData("a.mat")]
    public void Results_are_written_block_by_block(string name)
    {
        ResultWriter.Write(PathOf(name), [3, 1, 2], [new([1, 2, 3, 4], [7, 8]), new([5, 6], [9])]);
        using ArraySet file = ArrayFile.Open(PathOf(name));
        Assert.Equal([3, 1, 2], file.Get("llr").Shape);
        Assert.Equal([1, 2, 3, 4, 5, 6], file.Get("llr").Load().Select(value => value.Real));
        Assert.Equal([7, 8, 9], file.Get("symbols").Load().Select(value => value.Real));
    }

    private static void AssertTwoFramesWithNoPrior(string path)
    {
        using FramesFile file = FramesFile.Open(path);
        FrameBlock block = file.Read();
        Assert.Equal([new(0.5f, 0), new ComplexF(-0.5f, 0)], block.Observations);
        Assert.Empty(block.PriorLlr);
    }

    /// <summary>Two frames of one user on the second of two resources, with one array replaced.</summary>
    private string Frames(string name, int[] shape, ComplexF[] values)
    {
        (string Name, int[], ComplexF[])[] arrays =
        [
            ("codebook", [1, 2, 2], [default, One, default, new(-1, 0)]),
            ("h", [2, 1, 2], [One, One, One, One]),
            ("y", [2, 2], [One, One, One, One]),
            ("n0", [], [One]),
        ];
        return SaveNpz([.. arrays.Where(array => array.Name != name), (name, shape, values)]);
    }
}
