using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Graphs;

public sealed class GraphFileTests : FileTest
{
    private const string ResourcesFirst = "4 6\n3 2\n3 3 3 3\n2 2 2 2 2 2\n1 2 3\n1 4 5\n2 4 6\n3 5 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n";
    private const string ListsOfUsers = "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n";

    private static readonly FactorGraph AllPairs = new(4, [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]);

    [Fact]
    public void An_alist_is_a_graph() => AssertSame(AllPairs, GraphFile.Load(Golden("matrices/graph.alist")));

    [Theory]
    [InlineData("1 2 3\n1 4 5\n2 4 6\n3 5 6")]
    [InlineData("0 1 2\n0 3 4\n1 3 5\n2 4 5")]
    [InlineData("Graph - 4 x 6\n111000\n100110\n010101 # third\n001011\n")]
    [InlineData("Graph - 4 x 6\n1 1 1 0 0 0\n1 0 0 1 1 0\n0 1 0 1 0 1\n0 0 1 0 1 1")]
    [InlineData("6 4 1\n0 0 0 -1 -1 -1\n0 -1 -1 0 0 -1\n-1 0 -1 0 -1 0\n-1 -1 0 -1 0 0")]
    [InlineData("F = [1 1 1 0 0 0; 1 0 0 1 1 0; 0 1 0 1 0 1; 0 0 1 0 1 1];")]
    public void Every_form_gives_the_same_graph(string text) => AssertSame(AllPairs, GraphFile.Load(Save("a.txt", text)));

    [Fact]
    public void An_alist_with_fewer_users_than_resources_is_the_transposed_one()
    {
        (FactorGraph graph, string reading) = GraphFile.Read(Save("a.txt", ResourcesFirst), resources: null);
        AssertSame(AllPairs, graph);
        Assert.EndsWith("transposed", reading, StringComparison.Ordinal);
    }

    [Fact]
    public void Index_lists_with_fewer_users_than_resources_are_refused() =>
        AssertRefused("6 users on 4 resources, or 4 users on 6 resources", () => GraphFile.Load(Save("a.txt", ListsOfUsers)));

    [Fact]
    public void Copies_of_a_graph_count_once() =>
        AssertSame(new(2, [[0], [0, 1], [1]]), GraphFile.Load(Save("a.m", "F = [1 1 0; 0 1 1];\nsame = F;")));

    [Fact]
    public void An_empty_last_column_is_reported() => Assert.EndsWith(
        "every row ends in an empty cell, which is left out",
        GraphFile.Read(Save("a.csv", "1,1,0,\n0,1,1,"), resources: null).Reading,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(ResourcesFirst)]
    [InlineData(ListsOfUsers)]
    public void The_number_of_resources_says_which_way_round_lists_are(string text)
    {
        string path = Save("a.txt", text);
        AssertSame(AllPairs, GraphFile.Read(path, resources: 4).Graph);
        AssertSame(new(6, [[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]]), GraphFile.Read(path, resources: 6).Graph);
    }

    [Theory]
    [InlineData("1 0\n1 1\n0 0")]
    [InlineData("2 3\n2 2\n2 1\n1 2 0\n1 2\n2\n1\n1 2\n0\n")]
    public void Fewer_users_than_resources_are_taken_where_nothing_else_is_possible(string text) =>
        AssertSame(new(3, [[0, 1], [1]]), GraphFile.Load(Save("a.txt", text)));

    [Theory]
    [InlineData("3 2 2\n0 1 -1\n1 1 0\n0 1 1", "punctures columns")]
    [InlineData("0 1 2 -1 0 -1\n3 -1 1 2 0 0", "put a line before it")]
    [InlineData("5000 4000\n2 3\n", "line 1: the number of users is 5000, past the limit of 4096")]
    [InlineData("0110\n101\n0011", "line 2: this row has 3 digits")]
    [InlineData("0110\n1O10\n0011", "line 2: '1O10' is not a row")]
    public void A_faulty_graph_is_refused(string text, string cause) => AssertRefused(cause, () => GraphFile.Load(Save("a.txt", text)));

    [Fact]
    public void Indices_are_not_counted_as_the_ones_of_a_table()
    {
        // An alist of one resource, whose users have more lines that start with 1 than a table may have rows.
        string[] ones = [.. Enumerable.Repeat("1", Limits.Users)];
        string[] lines = ["4096 1", "1 4096", string.Join(' ', ones), "4096", .. ones, string.Join(' ', Enumerable.Range(1, Limits.Users))];
        Assert.Equal(Limits.Users, GraphFile.Load(Save("a.txt", string.Join('\n', lines))).Edges);
    }
}
