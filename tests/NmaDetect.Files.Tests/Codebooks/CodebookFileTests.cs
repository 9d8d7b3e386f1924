using System.Numerics;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using static NmaDetect.Files.Tests.Codebooks.RandomCodebooks;

namespace NmaDetect.Files.Tests.Codebooks;

public sealed class CodebookFileTests : FileTest
{
    private static readonly Codebook Competition = GoldenCodebook("scma");

    [Theory]
    [InlineData("codebook-fortran-big-endian.npy", "as K × N × M")]
    [InlineData("codebook-among-others.npz", "'weights' (4 × 4 × 6) as N × M × K")]
    [InlineData("codebook-workspace.mat", "'C' (4 × 4 × 6) as N × M × K")]
    [InlineData("codebook-cells.mat", "'setup.users{*}'")]
    [InlineData("codebook-big-endian.mat", "'CB'")]
    [InlineData("codebook-v73.mat", "'setup.CB' (4 × 4 × 6) as N × M × K")]
    [InlineData("codebook-stacked.csv", "24 × 4 as (K·N) × M")]
    public void Files_of_other_programs_load_with_no_option(string name, string reading)
    {
        AssertSame(Competition, CodebookFile.Load(Sample(name), null, out string assumed));
        Assert.Contains(reading, assumed, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(".npy")]
    [InlineData(".npz")]
    [InlineData(".mat")]
    [InlineData(".csv")]
    [InlineData(".m")]
    [InlineData(".cb")]
    public void Every_format_reads_back_exactly(string extension)
    {
        Codebook underloaded = RandomCodebook(new(5, [[0, 1], [1, 3]]), 4, new(1)), dense = RandomCodebook(Dense(4, 4), 4, new(2));
        Codebook[] withAntennas = extension == ".cb" ? [] : [GoldenCodebook("sstfs"), GoldenCodebook("sm-irregular")];
        foreach (Codebook codebook in (Codebook[])[Competition, Competition.Scaled(1e-9), underloaded, dense, .. withAntennas])
        {
            CodebookFile.Save(PathOf($"a{extension}"), codebook);
            AssertSame(codebook, CodebookFile.Load(PathOf($"a{extension}")));
        }
    }

    [Theory]
    [InlineData(4, 4)]
    [InlineData(4, 2)]
    [InlineData(4, 16)]
    [InlineData(5, 4)]
    [InlineData(6, 8)]
    public void Every_layout_of_a_sparse_codebook_is_read_rightly_or_refused(int resources, int codewords)
    {
        Random random = new(resources * codewords);
        int[][] pairs = [.. Enumerable.Range(0, resources)
            .SelectMany(first => Enumerable.Range(0, first), (first, second) => new[] { first, second })];
        for (int trial = 0; trial < 4; trial++)
        {
            random.Shuffle(pairs);
            Codebook codebook = RandomCodebook(new(resources, pairs), codewords, random, zeroMean: trial % 2 == 0);
            foreach (string axes in (string[])["KMN", "KNM", "NMK", "NKM", "MNK", "MKN"])
            {
                (int[] shape, ComplexF[] values) = Arrange(codebook, axes);
                AssertSame(codebook, CodebookFile.Load(SaveNpz(("a", shape, values))));
                foreach (int[] table in (int[][])[[shape[0] * shape[1], shape[2]], [shape[0], shape[1] * shape[2]]])
                {
                    string path = SaveNpz(("a", table, values));
                    try
                    {
                        AssertSame(codebook, CodebookFile.Load(path));
                    }
                    catch (InputException refusal)
                    {
                        Assert.Contains("--axes", refusal.Message, StringComparison.Ordinal);
                    }
                }
            }
        }
    }

    [Fact]
    public void Two_plausible_axis_orders_are_refused_until_one_is_given()
    {
        Codebook dense = RandomCodebook(Dense(6, 4), 4, new(3));
        (int[] shape, ComplexF[] values) = Arrange(dense, "NMK");
        string path = SaveNpz(("a", shape, values));
        AssertRefused("--axes NMK for 6 users, 4 resources, 4 codewords; --axes MNK", () => CodebookFile.Load(path));
        AssertSame(dense, CodebookFile.Load(path, new() { Axes = "n x m x k" }));
        AssertRefused("does not fit", () => CodebookFile.Load(path, new() { Axes = "K5MN" }));
        AssertRefused("once each", () => CodebookFile.Load(path, new() { Axes = "KKN" }));
        AssertRefused("power of two", () => CodebookFile.Load(path, new() { Axes = "KNM" }));
        AssertSame(dense, CodebookFile.Load(SaveNpz(("a", [24, 4], Arrange(dense, "KNM").Values)), new() { Axes = "K6N,M" }));
    }

    [Fact]
    public void A_last_axis_of_two_may_be_antennas_or_parts()
    {
        AssertRefused("2 antennas; --axes KMNC", () => CodebookFile.Load(Sample("codebook-real-pairs.npy")));
        AssertSame(Competition, CodebookFile.Load(Sample("codebook-real-pairs.npy"), new() { Axes = "KMNC" }));
    }

    [Fact]
    public void Two_plausible_variables_are_refused_until_one_is_given()
    {
        Codebook other = Competition.Scaled(2);
        string path = SaveNpz(("CB", [4, 4, 6], Arrange(Competition, "NMK").Values), ("old", [4, 4, 6], Arrange(other, "NMK").Values));
        AssertRefused("Choose one with --variable", () => CodebookFile.Load(path));
        AssertSame(other, CodebookFile.Load(path, new() { Variable = "OLD" }));
        AssertRefused("no array 'new'. It holds 'CB' (4 × 4 × 6)", () => CodebookFile.Load(path, new() { Variable = "new" }));
    }

    [Fact]
    public void Least_significant_bit_first_reverses_each_label()
    {
        string path = Save("a.cb", "1 1 8\n0 1 1 1 2 1 3 1 4 1 5 1 6 1 7 1");
        Codebook codebook = CodebookFile.Load(path, new() { LsbFirst = true });
        Assert.Equal([0, 4, 2, 6, 1, 5, 3, 7], codebook.Values.ToArray().Select(value => value.Real));
    }

    [Theory]
    [InlineData("a.csv", "User,Codeword,Resource,Re,Im\n-,-,-,V,V\n1,1,1,1,2\n1,2,1,-1,-2\n2,1,2,3,0\n2,2,2,-3,0")]
    [InlineData("a.txt", "My codebook\r\n2 2 2\r\n\r\n1,0\t2\t\u22121\t-2\r\n0\t0\t0\t0\r\n0\t0\t0\t0\r\n3\t0\t-3\t0\r\n")]
    public void Tables_that_state_their_layout_are_read(string name, string text) =>
        AssertSame(new Codebook(new(2, [[0], [1]]), 2, 1, 1, [new(1, 2), new(-1, -2), new(3, 0), new(-3, 0)]),
            CodebookFile.Load(Save(name, text)));

    [Theory]
    [InlineData("a.cb", "2 1 2\n1 0 -1 0", "line 1: 2 users on 1 resources need 2 rows, but 1 follow")]
    [InlineData("a.cb", "1 1 2\n\n1 0 -1", "line 3: 2 codewords need 4 real numbers")]
    [InlineData("a.cb", "2000000000 2000000000 2\n1 0 -1 0", "but 1 follow")]
    [InlineData("a.cb", "1 1 3\n1 0 -1 0 2 0", "power of two")]
    [InlineData("a.cb", "1 1 2\n1e60 0 -1 0", "too large for single precision")]
    [InlineData("a.cb", "2 1 2\n1 0 -1 0\n0 0 0 0", "user 1 (counted from 0) has only zeros")]
    [InlineData("a.csv", "user,codeword,resource,real\n0,0,0,1\n0,1,0,-1\n1,0,0,2", "user 1 has 1 of its 2 rows")]
    [InlineData("a.csv", "user,codeword,resource,real\n0,0,0,1\n0,0,0,-1", "line 3: an earlier row")]
    [InlineData("a.csv", "user,codeword,resource,real\n0,0,0,1\n0,1,2000000000,-1", "cannot fill")]
    [InlineData("a.m", "MC1 = [-3 3 -1 1];\nMC2 = [1 -1 -3 3];", "--axes KMN for 1 user, 2 resources, 4 codewords; --axes NMK")]
    [InlineData("a.csv", "1,1,0,0\n0,1,1,1", "as a graph does")]
    [InlineData("a.mat", "# Created by Octave\n# name: a\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2", "it ends before")]
    [InlineData("a.csv", "1,-1,2,\n0,0,0,\n3,-3,1,", "every row ends in an empty cell, which is left out. Then the array 3 × 3")]
    public void A_faulty_file_is_refused_with_its_cause(string name, string text, string cause) =>
        AssertRefused(cause, () => CodebookFile.Load(Save(name, text)));

    [Theory]
    [InlineData("1,-1,\n1j,-1j,\n0,0,\n2,-2,", "K2N,M", "every row ends in an empty cell")]
    [InlineData("user,codeword,resource,real\n0,0,0,1\n0,1,0,-1", null, "no column 'imag'")]
    public void A_column_that_may_have_been_lost_is_reported(string text, string? axes, string remark)
    {
        CodebookFile.Load(Save("a.csv", text), new() { Axes = axes }, out string assumed);
        Assert.Contains(remark, assumed, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("struct-array.mat", "'U(*).CB'", 1e-7)]
    [InlineData("octave-text.txt", "'CB'", 1e-7)]
    [InlineData("tabs-and-spaces.cb", "K × N × M", 1e-6)]
    [InlineData("mirror-with-end.m", "'BOOK' (4 × 24) as N × (K·M)", 1e-4)]
    public void One_codebook_is_the_same_in_every_form(string name, string reading, double tolerance)
    {
        Codebook right = CodebookFile.Load(Sample("right.npy"), new() { Axes = "KMN" });
        Codebook read = CodebookFile.Load(Sample(name), null, out string assumed);

        Assert.Contains(reading, assumed, StringComparison.Ordinal);
        AssertSame(right.Graph, read.Graph);
        Assert.Equal(right.Values.ToArray(), read.Values.ToArray(), (one, other) => Complex.Abs((Complex)one - other) < tolerance);
    }

    [Fact]
    public void A_graph_is_found_in_a_workspace() => AssertSame(Competition.Graph, GraphFile.Load(Sample("codebook-workspace.mat")));
}
