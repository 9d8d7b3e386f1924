using System.Numerics;
using System.Text;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Text;

public sealed class TextFileTests : FileTest
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Every_encoding_gives_the_same_lines(string name, bool withMark)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("é\u00A0= \u22121\r\n\r\n \u20132 a\u2013b\rend")];
        Assert.Equal([new(1, "é = -1"), new(3, "-2 a\u2013b"), new TextLine(4, "end")], TextFile.Read(Save("a.txt", bytes)).Lines);
    }

    [Fact]
    public void A_legacy_code_page_is_read() => Assert.Equal("é -1", TextFile.Read(Save("a.txt", [0xE9, 0x20, 0x96, 0x31])).Text);

    [Fact]
    public void Missing_binary_and_oversized_files_are_refused()
    {
        AssertRefused("no such file", () => TextFile.Read(PathOf("none")));
        AssertRefused("a folder", () => TextFile.Read(Folder));
        AssertRefused("not a text file", () => TextFile.Read(Save("a", [1, 2, 0, 0, 3])));
        AssertRefused("limit of 1 MiB", () => TextFile.Read(Save("a", new string('1', (1 << 20) + 1)), 1 << 20));
    }

    [Theory]
    [InlineData("-0,5", -0.5, 0)]
    [InlineData("1e-3+2E+2J", 0.001, 200)]
    [InlineData("(1-2j)", 1, -2)]
    [InlineData("\uFF081-2j\uFF09", 1, -2)]
    [InlineData("1 - 2im", 1, -2)]
    [InlineData("-0.25-1j*0.5", -0.25, -0.5)]
    [InlineData("0.5*1i+2", 2, 0.5)]
    [InlineData("1+-2i", 1, -2)]
    [InlineData("-i", 0, -1)]
    [InlineData("3+j4", 3, 4)]
    public void Numbers_are_read_in_every_spelling(string text, double real, double imaginary)
    {
        Assert.True(NumberText.TryParse(text, out Complex value));
        Assert.Equal(new(real, imaginary), value);
    }

    [Theory]
    [InlineData("")]
    [InlineData("1+2")]
    [InlineData("1.2.3")]
    [InlineData("1,234.5")]
    [InlineData("1 2")]
    [InlineData("im")]
    [InlineData("--1")]
    [InlineData("(0.5)")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryParse(text, out _));

    [Theory]
    [InlineData("1.5,-2,0\n4,5,0.25")]
    [InlineData("1.5, -2, 0,\n\n4, 5, 0.25,\n,,,")]
    [InlineData("sep=;\n1,5;-2;0\n4;5;0,25")]
    [InlineData("1,5\t-2\t0\n4\t5\t0,25")]
    [InlineData("1,5 -2 0\n4 5 0,25")]
    [InlineData("1.5,\t-2,\t0\n4,\t5,\t0.25")]
    [InlineData("  1.5  -2\t0 % note\n# note\n 4   5 0.25")]
    [InlineData("\"1,5\",-2,0\n\"4\",\"5\",\"0,25\"")]
    [InlineData("Table of 2 x 3\nUser 1,User 2,User 3\n1.5,-2,0\n4,5,0.25")]
    [InlineData("Row 1\n1.5,-2,0\nRow 2\n4,5,0.25")]
    [InlineData("a,b,c,notes\n1.5,-2,0,first row\n4,5,0.25,")]
    [InlineData("0,1,2\n1.5,-2,0\n4,5,0.25")]
    [InlineData(",a,b,c\nR1,1.5,-2,0\nR2,4,5,0.25")]
    [InlineData(",0,1,2\n0,1.5,-2,0\n1,4,5,0.25")]
    [InlineData("[1.5, -2, 0;\n4, 5, 0.25];")]
    [InlineData("1.5 + 0i   -2 - 0i   0\n4 + 0i   5 + 0i   0.25")]
    public void Tables_are_read_as_people_save_them(string text) =>
        Assert.Equal(
            [[1.5, -2, 0], [4, 5, 0.25]], new NumberTable(TextFile.Read(Save("a.csv", text))).Matrix().Select(row => row.Values));

    [Theory]
    [InlineData("1,0,1\n\n1,0", "line 3: this row has 2 numbers, but line 1 has 3")]
    [InlineData("1,0,1\n1,,0", "line 2: a cell is empty")]
    [InlineData("1,O,1\n1,1,0", "line 1: 'O' is not a number")]
    [InlineData("l,0,1\n1,1,0", "line 1: 'l' is not a number")]
    [InlineData("1,0,1,first resource\n1,1,0", "line 1: 'first resource' is not a number")]
    [InlineData("a,b,c\n1,0,l\n1,1,0", "line 3: this row has 3 numbers, but line 2 has 2")]
    [InlineData("1,1,0\nx,y,z\n1,0,1", "line 2: 'x' is not a number")]
    [InlineData("1,1,0\n#REF!,1,0", "line 2: '#REF!' is not a number")]
    [InlineData("NaN,NaN\n1,1", "line 1: 'NaN' is not a finite number")]
    [InlineData("1,1,0\n1,2,0", "line 2: a graph holds only 0 and 1")]
    [InlineData("1,1,0\n1,0,0", "column 3 has no 1")]
    [InlineData("title\n", "holds no numbers")]
    public void A_faulty_graph_is_refused_with_its_line(string text, string cause) =>
        AssertRefused(cause, () => GraphFile.Load(Save("a.csv", text)));

    [Theory]
    [InlineData(5000, 2)]
    [InlineData(2, 5000)]
    [InlineData(300, 300)]
    public void A_graph_past_a_limit_is_refused(int resources, int users)
    {
        string row = string.Join(',', Enumerable.Repeat(1, users));
        AssertRefused("past the limit", () => GraphFile.Load(Save("a.csv", string.Join('\n', Enumerable.Repeat(row, resources)))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_graph_at_the_limit_of_edges_loads(bool numbered)
    {
        string row = string.Join(',', Enumerable.Repeat(1, 256));
        IEnumerable<string> lines = numbered
            ? [$",{string.Join(',', Enumerable.Range(0, 256))}", .. Enumerable.Range(0, 256).Select(number => $"{number},{row}")]
            : Enumerable.Repeat(row, 256);
        Assert.Equal(Limits.Edges, GraphFile.Load(Save("a.csv", string.Join('\n', lines))).Edges);
    }

    [Theory]
    [InlineData(256, 256, "", " # sector 11111")]
    [InlineData(256, 256, "note", ",sector 11111")]
    [InlineData(256, 256, "note", ",1st")]
    [InlineData(16, 4096, "note", ",1st")]
    [InlineData(4096, 16, "note", ",1st")]
    public void Remarks_do_not_count_toward_the_limits_of_a_graph(int resources, int users, string heading, string remark)
    {
        string[] titles = ["1st graph", "10 taps", string.Concat(Enumerable.Repeat("user,", users)) + heading];
        string row = string.Join(',', Enumerable.Repeat(1, users)) + remark;
        FactorGraph graph = GraphFile.Load(Save("a.csv", string.Join('\n', [.. titles, .. Enumerable.Repeat(row, resources)])));
        Assert.Equal((resources, users, Limits.Edges), (graph.Resources, graph.Users, graph.Edges));
    }

    [Fact]
    public void The_reference_graph_is_that_of_the_reference_codebook() =>
        AssertSame(GoldenCodebook("stc-gsm").Graph, GraphFile.Load(Golden("graph-16x24.csv")));
}
