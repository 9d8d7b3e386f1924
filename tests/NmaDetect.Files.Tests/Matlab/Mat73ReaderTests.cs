using NmaDetect.Simulation.Files;
using PureHDF;

namespace NmaDetect.Files.Tests.Matlab;

/// <summary>Every array of the sample counts 0, 1, 2 … in MATLAB's order, times 1 − 2i if it is complex.</summary>
public sealed class Mat73ReaderTests : FileTest
{
    private static readonly string Layouts = Sample("layouts-v73.mat");

    [Theory]
    [InlineData(0, "f2", "f4", "f8", "i2", "u4", "i8")]
    [InlineData(-2, "pairs", "swapped", "mixed", "padded")]
    public void Each_dataset_is_read_in_its_own_byte_order(int imaginary, params string[] names)
    {
        using ArraySet file = ArrayFile.Open(Layouts);
        Assert.All(names, name => Assert.Equal(
            Enumerable.Range(0, 6).Select(count => new ComplexF(count, imaginary * count)), file.Get(name).LoadColumnMajor()));
    }

    [Theory]
    [InlineData("contiguous")]
    [InlineData("columns")]
    [InlineData("frames")]
    [InlineData("boxes")]
    public void Frames_are_the_same_whatever_the_size_of_a_tile(string name)
    {
        const int Frames = 23, Cells = 5, CellLength = 3;
        int[] kept = [0, 2, 3];
        float[] expected = [.. from frame in Enumerable.Range(0, Frames)
                               from cell in kept
                               from value in Enumerable.Range(0, CellLength)
                               select (float)(frame + (Frames * (cell + (Cells * value))))];
        using Hdf5File file = new(InputFile.Open(Layouts));
        foreach (int tileValues in (int[])[1, 4, 22, 50, 100, 1000])
        {
            StoredArray array = new Hdf5Dataset(file, file.Root.Dataset(name)).AsArray(name, tileValues)!;
            using FrameArrayReader reader = new(array, CellLength, kept, Folder);
            ComplexF[] values = new ComplexF[expected.Length];
            reader.Read(values.AsSpan(0, 10 * reader.PerFrame), CancellationToken.None);
            reader.Read(values.AsSpan(10 * reader.PerFrame), CancellationToken.None);
            Assert.Equal(expected, values.Select(value => value.Real));
            Assert.Equal(Enumerable.Range(0, Frames * Cells * CellLength), array.LoadColumnMajor().Select(value => (int)value.Real));
        }
    }

    [Theory]
    [InlineData("short", "truncated or corrupt")]
    [InlineData("lzf", "another method than gzip")]
    [InlineData("T", "'T' is a MATLAB table. In MATLAB, run: A = table2array(T)")]
    [InlineData("circle", "too large to search")]
    public void What_cannot_be_read_is_refused_with_its_cause(string name, string cause)
    {
        using ArraySet file = ArrayFile.Open(Layouts);
        AssertRefused(cause, () => InputFile.Guard(Layouts, () => file.Get(name).Load()));
    }
}
