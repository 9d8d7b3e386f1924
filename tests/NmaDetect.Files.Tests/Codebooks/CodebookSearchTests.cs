using System.Numerics;
using NmaDetect.Simulation.Files;
using static NmaDetect.Files.Tests.Codebooks.RandomCodebooks;

namespace NmaDetect.Files.Tests.Codebooks;

/// <summary>Files that hold something other than one plain codebook.</summary>
public sealed class CodebookSearchTests : FileTest
{
    private static readonly Codebook Competition = GoldenCodebook("scma");
    private static readonly ComplexF[] Stored = Arrange(Competition, "NMK").Values;

    /// <summary>[N, K]: the first codeword of each user.</summary>
    private static readonly ComplexF[] Signatures = Arrange(Competition, "MNK").Values[..24];

    /// <summary>[D, M]: what the third user sends on its two resources.</summary>
    private static readonly ComplexF[] Mother = Arrange(Competition, "KNM").Values[32..40];

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void Rows_stacked_for_each_antenna_are_not_taken_for_users(int antennas)
    {
        string path = SaveNpz(("CB", [4 * antennas, 4, 6], [.. Enumerable.Repeat(Stored, antennas).SelectMany(copy => copy)]));
        string axes = $"T{antennas}N4,M,K";
        AssertRefused($"choose: --axes {axes} for 6 users, 4 resources, 4 codewords, {antennas} antennas", () => CodebookFile.Load(path));
        ComplexF[] onEachAntenna = [.. Competition.Values.ToArray().SelectMany(value => Enumerable.Repeat(value, antennas))];
        AssertSame(new Codebook(Competition.Graph, 4, antennas, 1, onEachAntenna), CodebookFile.Load(path, new() { Axes = axes }));
    }

    [Theory]
    [InlineData("beliefs")]
    [InlineData("table")]
    [InlineData("h")]
    [InlineData("g")]
    public void Probabilities_and_gains_on_the_graph_are_passed_over(string name)
    {
        Codebook gains = RandomCodebook(Competition.Graph, 4, new(1));
        ComplexF[] shares = [.. gains.Values.ToArray().Select(value => Math.Abs(value.Real)).Chunk(4)
            .SelectMany(edge => edge.Select(size => new ComplexF(size / edge.Sum(), 0)))];
        ComplexF[] other = Arrange(name.Length == 1 ? gains : new(Competition.Graph, 4, 1, 1, shares), "NKM").Values;
        ComplexF[] graph = [.. Signatures.Select(value => new ComplexF(value == default ? 0 : 1, 0))];

        string path = SaveNpz(("F", [4, 6], graph), (name, [4, 6, 4], other));
        AssertRefused("no array in it looks like a codebook", () => CodebookFile.Load(path));
        path = SaveNpz(("F", [4, 6], graph), ("signature", [4, 6], Signatures), (name, [4, 6, 4], other));
        Assert.StartsWith("'signature' (4 × 6) as N × K", CodebookFile.Read(path, new()).Assumed, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("NK")]
    [InlineData("KN")]
    public void Signatures_spread_the_symbols(string axes)
    {
        string path = SaveNpz(("a", axes == "NK" ? [4, 6] : [6, 4], Arrange(Competition, $"M{axes}").Values[..24]));
        Codebook codebook = CodebookFile.Read(path, new()).Spread([2, -Complex.ImaginaryOne]);

        ComplexF[] expected = [.. Competition.Values.ToArray().Chunk(4)
            .SelectMany(edge => (ComplexF[])[new(2 * edge[0].Real, 2 * edge[0].Imaginary), new(edge[0].Imaginary, -edge[0].Real)])];
        AssertSame(new Codebook(Competition.Graph, 2, 1, 1, expected), codebook);
        AssertRefused("the signatures of 6 users on 4 resources, not a whole codebook", () => CodebookFile.Load(path));
    }

    [Theory]
    [InlineData("MC")]
    [InlineData("a")]
    public void A_mother_constellation_is_only_turned_on_each_edge(string name)
    {
        Codebook codebook = CodebookFile.Read(SaveNpz((name, [2, 4], Mother)), new()).On(Competition.Graph);

        Assert.Equal((6, 4), (codebook.Graph.Users, codebook.Codewords));
        foreach ((int edge, ComplexF[] points) in codebook.Values.ToArray().Chunk(4).Index())
        {
            Complex[] turns = [.. points.Zip(Mother[(edge % 2 * 4)..], (point, own) => (Complex)point / (Complex)own)];
            Assert.All(turns, turn => Assert.Equal(0, Complex.Abs(turn - turns[0]), 5));
            Assert.Equal(Math.Sqrt(0.5), turns[0].Magnitude, 5);
        }
    }

    [Fact]
    public void A_whole_codebook_outranks_its_parts() => AssertSame(
        Competition, CodebookFile.Load(SaveNpz(("MC", [2, 4], Mother), ("S", [4, 6], Signatures), ("result", [4, 4, 6], Stored))));

    [Fact]
    public void Two_parts_are_refused_until_one_is_chosen()
    {
        string path = SaveNpz(("MC", [2, 4], Mother), ("S", [4, 6], Signatures));
        AssertRefused("'MC' (2 × 4) or 'S' (4 × 6). Choose one with --variable", () => CodebookFile.Read(path, new()));
        Assert.Equal(CodebookKind.Mother, CodebookFile.Read(path, new() { Variable = "MC" }).Kind);
    }

    [Fact]
    public void A_named_codebook_is_not_passed_over_for_a_better_looking_array()
    {
        ComplexF[] own = Arrange(Centred(RandomCodebook(Dense(6, 4), 4, new(1)), normalise: true), "NMK").Values;
        AssertRefused("--variable", () => CodebookFile.Load(SaveNpz(("CB", [4, 4, 6], own), ("reference", [4, 4, 6], Stored))));
    }

    [Fact]
    public void A_faulty_codebook_is_not_passed_over_for_its_signatures()
    {
        ComplexF[] withNaN = [new(float.NaN, 0), .. Stored[1..]];
        AssertRefused("NaN", () => CodebookFile.Read(SaveNpz(("CB", [4, 4, 6], withNaN), ("S", [4, 6], Signatures)), new()));
    }

    [Fact]
    public void The_name_of_signatures_does_not_make_them_of_a_codebook_or_of_symbols()
    {
        Codebook uncentred = RandomCodebook(Competition.Graph, 4, new(1));
        AssertSame(uncentred, CodebookFile.Load(SaveNpz(("S", [4, 24], Arrange(uncentred, "NKM").Values))));

        ComplexF[] symbols = [.. new Random(1).GetItems([0, 1, 2, 3], 6 * 15).Select(symbol => new ComplexF(symbol, 0))];
        AssertRefused("codebook", () => CodebookFile.Read(SaveNpz(("s", [6, 15], symbols)), new()));
    }

    [Theory]
    [InlineData("KNM", 24, 4)]
    [InlineData("NKM", 4, 24)]
    [InlineData("KMN", 6, 16)]
    public void A_table_that_lost_its_last_column_is_refused(string axes, int rows, int columns)
    {
        ComplexF[] values = [.. Arrange(Competition, axes).Values.Chunk(columns).SelectMany(row => row[..^1])];
        AssertRefused("codebook", () => CodebookFile.Read(SaveNpz(("CB", [rows, columns - 1], values)), new()));
    }

    [Theory]
    [InlineData("U(#).CB")]
    [InlineData("user#.book")]
    [InlineData("set(1).C{#}")]
    public void The_matrices_of_single_users_are_read_together(string pattern)
    {
        (string, int[], ComplexF[])[] users = [.. Arrange(Competition, "KNM").Values.Chunk(16)
            .Select((own, user) => (pattern.Replace("#", $"{user + 1}"), (int[])[4, 4], own))];
        AssertSame(Competition, CodebookFile.Load(SaveNpz(users), null, out string assumed));
        Assert.Contains(pattern.Replace('#', '*'), assumed, StringComparison.Ordinal);
    }

    [Fact]
    public void Five_axes_in_another_order_are_not_taken_as_ours()
    {
        (int[] shape, ComplexF[] values) = Arrange(Competition, "KNM");
        AssertSame(Competition, CodebookFile.Load(StoredArray.Of("", [.. shape, 1, 1], values.Select(value => (Complex)value)), new()));
    }
}
