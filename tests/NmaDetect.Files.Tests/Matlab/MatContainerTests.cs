using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Matlab;

public sealed class MatContainerTests : FileTest
{
    [Theory]
    [InlineData("members-octave.mat")]
    [InlineData("members-v73.mat")]
    public void Members_are_named_as_in_MATLAB(string name)
    {
        using ArraySet file = ArrayFile.Open(Sample(name));
        string[] expected =
        [
            "C{1} 1", "C{2} 2", "C{3}{1} 3", "C{4}.x 4", "U(1).CB 1 10", "U(1).id -1", "U(2).CB 2 20", "U(2).id -2", "U(3).CB 3 30",
            "U(3).id -3", "s.c{1} 5", "s.c{2} 6",
        ];
        Assert.Equal(expected, file.Arrays
            .Select(array => $"{array.Name} {string.Join(' ', array.Load().Select(value => value.Real))}").Order(StringComparer.Ordinal));
        Assert.Equal([1, 2], file.Get("U(2).CB").Shape);
    }

    [Fact]
    public void A_structure_array_is_listed_whole_or_not_at_all()
    {
        using ArraySet file = ArrayFile.Open(Sample("members-many.mat"));
        Assert.Equal("s.x", Assert.Single(file.Arrays).Name);
        Assert.All(["A", "B"], name => Assert.Contains("too large to search", file.WhyUnreadable(name), StringComparison.Ordinal));
    }

    [Fact]
    public void A_table_of_level_5_is_named()
    {
        using MemoryStream stream = new();
        MatWriter.WriteHeader(stream);
        int[] flags = [MatFormat.UInt32, 8, MatFormat.OpaqueClass, 0];
        byte[] body = [.. flags.SelectMany(BitConverter.GetBytes), .. Text("T"), .. Text("MCOS"), .. Text("table")];
        stream.Write([.. BitConverter.GetBytes(MatFormat.Matrix), .. BitConverter.GetBytes(body.Length), .. body]);
        using ArraySet file = ArrayFile.Open(Save("a.mat", stream.ToArray()));
        Assert.Equal("'T' is a MATLAB table. In MATLAB, run: A = table2array(T); save('out.mat', 'A')", file.WhyUnreadable("T"));

        static byte[] Text(string text) => [.. BitConverter.GetBytes(MatFormat.Int8), .. BitConverter.GetBytes(text.Length),
            .. System.Text.Encoding.ASCII.GetBytes(text.PadRight(8, '\0'))];
    }
}
