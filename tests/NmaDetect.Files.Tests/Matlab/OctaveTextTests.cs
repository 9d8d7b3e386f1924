using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Matlab;

/// <summary>Octave wrote the samples; make_octave.m beside them has their values.</summary>
public sealed class OctaveTextTests : FileTest
{
    private static readonly ArraySet Types = ArrayText.TryRead(TextFile.Read(Sample("octave-types.txt")))!;

    [Theory]
    [InlineData("a", "1 × 1", "1.5")]
    [InlineData("b", "1 × 1", "1+2i")]
    [InlineData("matrix", "2 × 3", "1 2 3 4 5 6")]
    [InlineData("odd", "1 × 3", "NaN NaN -Infinity")]
    [InlineData("float", "2 × 2", "1 0+2i 3 4")]
    [InlineData("whole", "2 × 2", "1 -2 3 4")]
    [InlineData("count", "1 × 1", "7")]
    [InlineData("yes", "1 × 1", "1")]
    [InlineData("mask", "2 × 2", "1 0 1 1")]
    [InlineData("cube", "2 × 2 × 2", "1 5 3 7 2 6 4 8")]
    [InlineData("found", "1 × 2", "1 3")]
    [InlineData("range", "1 × 4", "7 5 3 1")]
    [InlineData("tenths", "1 × 4", "0 0.1 0.2 0.3")]
    [InlineData("diagonal", "2 × 3", "3 0 0 0 3 0")]
    [InlineData("turned", "2 × 2", "0+1i 0 0 2")]
    [InlineData("order", "3 × 3", "0 0 1 1 0 0 0 1 0")]
    [InlineData("thin", "3 × 2", "0 0+1i 2 0 0 3")]
    [InlineData("thin_mask", "1 × 2", "0 1")]
    [InlineData("empty", "0 × 3", "")]
    [InlineData("shared", "1 × 2", "1 2")]
    [InlineData("C{2}", "1 × 2", "1 2")]
    [InlineData("C{4}{1}", "1 × 1", "3")]
    [InlineData("s.CB", "1 × 2", "1 2")]
    [InlineData("s.t.u", "1 × 1", "2")]
    [InlineData("U(2).CB", "1 × 2", "3 4")]
    [InlineData("handles{3}", "1 × 1", "4")]
    [InlineData("z", "1 × 1", "9")]
    public void Every_type_of_numbers_is_read(string name, string shape, string rowByRow)
    {
        StoredArray array = Types.Get(name);
        IEnumerable<string> values = array.Load()
            .Select(value => NumberText.Format(value.Real) + (value.Imaginary == 0 ? "" : $"+{NumberText.Format(value.Imaginary)}i"));
        Assert.Equal((shape, rowByRow), (StoredArray.Describe(array.Shape), string.Join(' ', values)));
    }

    [Fact]
    public void Other_types_are_noted_and_hide_nothing()
    {
        Assert.Equal(
            ["C{3}", "U(2).note", "anonymous", "blank", "handles{1}", "handles{2}", "pages", "trap", "words"],
            Types.UnreadableNames.Order(StringComparer.Ordinal));
        Assert.Null(Types.Find("hidden"));
        Assert.Single(Types.Arrays, array => array.Name == "a");
        Assert.Equal(3, Types.Get("thin").ReadEntries!().Length);
    }

    [Fact]
    public void A_codebook_is_that_of_the_script_that_made_it() =>
        AssertSame(
            CodebookFile.Load(Sample("mirror-with-end.m"), new() { Variable = "BOOK" }), CodebookFile.Load(Sample("octave-mirror.txt")));

    [Theory]
    [InlineData("matrix\n# rows: 2\n# columns: 2\n 1 2\n 3", "line 6: '3' stands where")]
    [InlineData("matrix\n# rows: 1\n# columns: 2\n 1 2\n 3 4", "line 6: '3 4' stands where")]
    [InlineData("matrix\n# ndims: 3\n 2000000000 2000000000 9\n 1", "truncated")]
    [InlineData("matrix\n# rows: -1\n# columns: 2", "line 3: '-1' is not a size")]
    [InlineData("complex scalar\n(1,x)", "line 3: 'x' is not a number")]
    [InlineData("sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n3 1 1", "line 6: an index is not a whole number from 1 to 2")]
    [InlineData("cell\n# rows: 2000000000\n# columns: 2000000000", "truncated")]
    [InlineData("double_range\n# base, limit, increment\n0 Inf 1", "is a range")]
    public void A_faulty_file_is_refused_with_its_line(string rest, string cause) =>
        AssertRefused(cause, () => CodebookFile.Load(Save("a.txt", $"# name: CB\n# type: {rest}\n")));

    [Fact]
    public void Deep_nesting_is_refused() => AssertRefused("nested deeper", () => CodebookFile.Load(
        Save("a.txt", string.Concat(Enumerable.Repeat("# name: C\n# type: cell\n# rows: 1\n# columns: 1\n", 99)))));
}
