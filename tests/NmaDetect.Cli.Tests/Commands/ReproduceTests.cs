using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class ReproduceTests : IDisposable
{
    private const string Alamouti = """
        scheme = "alamouti"
        detector = "zf"
        ebn0 = "4:4:12"
        frames = 40_000
        quick.frames = 4000
        errors = 0
        threads = 1

        """;

    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void Every_results_figure_of_the_papers_is_listed()
    {
        (string Paper, int First, int Last)[] papers =
            [("stc-gsm", 4, 13), ("sstfs", 4, 6), ("sm", 4, 13), ("eamp", 5, 16), ("sbma", 7, 13)];
        Assert.Equal(
            papers.SelectMany(paper =>
                Enumerable.Range(paper.First, paper.Last - paper.First + 1).Select(number => $"{paper.Paper}-{number}")),
            _cli.Run("reproduce").Succeeded().Output.Split('\n').Where(line => line.Contains("Fig.")).Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public void A_copied_figure_can_be_edited_and_drawn_and_is_not_overwritten()
    {
        _cli.Run("reproduce stc-gsm-12 --copy --out ~/mine").Succeeded();
        string path = _cli.PathOf("mine/stc-gsm-12.toml");
        File.WriteAllText(path, File.ReadAllText(path).Replace("[3, 4, 5, 6, 7, 8]", "[4, 6]").Replace("[16, 24, 32]", "[24]"));
        _cli.Run("reproduce stc-gsm-12 --copy --out ~/mine").Refused("differs");
        _cli.Run("reproduce ~/mine/stc-gsm-12.toml --out ~/out").Succeeded();
        Assert.Equal(
            [1_006_682_112, 64_424_706_048, 1_237_504, 2_269_696],
            Points("stc-gsm-12").Where(point => (double)point["x"]! == 6).Select(point => (double)point["value"]!));
        Assert.Contains("AMP, K = 24", XDocument.Load(_cli.PathOf("out/stc-gsm-12b.svg")).Root!.Value);
        _cli.Run("simulate ~/mine/stc-gsm-12.toml").Refused("nmadetect reproduce");
    }

    [Fact]
    public void A_gap_is_measured_between_curves_and_full_mode_carries_on_from_quick()
    {
        // At distance 1.122 the gains are 3 dB weaker.
        Write("""
            [[curve]]
            label = "<{distance}>"
            each.distance = [1, 1.122]
            [[gap]]
            worse = "<1.122>"
            better = "<1>"
            ber = 2e-2
            """);
        _cli.Run("reproduce ~/own.toml --out ~/out").Succeeded();
        string folder = _cli.PathOf($"out/own/{Points("own")[0]["folder"]}/results.json");
        Assert.Equal(4000, (int)JsonNode.Parse(File.ReadAllText(folder))!["points"]![0]!["frames"]!);

        string row = _cli.Run("reproduce ~/own.toml --full --out ~/out").Succeeded()
            .Output.Split('\n').Single(line => line.StartsWith('<'));
        Assert.Equal(3, double.Parse(row.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3], provider: null), 0.3);
        Assert.Equal(40_000, (int)JsonNode.Parse(File.ReadAllText(folder))!["points"]![0]!["frames"]!);
        Assert.Contains("<1.122>", XDocument.Load(_cli.PathOf("out/own.svg")).Root!.Value);
    }

    [Fact]
    public void A_claim_is_measured_under_each_choice_and_has_its_verdict_in_full_mode()
    {
        // Distances of 1.122 and 1.259 cost 3 and 6 dB.
        Write("""
            [[curve]]
            label = "{distance}"
            each.distance = [1, 1.122]
            [[claim]]
            says = "It costs 3 dB"
            worse = "1.122"
            better = "1"
            ber = 3e-2
            about = 3
            [[claim]]
            says = "It costs 3 dB at any distance"
            worse = "1.122"
            better = "1"
            ber = 3e-2
            about = 3
            varied = "worse"
            vary.distance = [1.259]
            """);
        Assert.Contains("Cannot be told: it needs --full", _cli.Run("reproduce ~/own.toml --out ~/out").Succeeded().Output);
        string output = _cli.Run("reproduce ~/own.toml --full --ebn0 2:2:14 --out ~/out").Succeeded().Output;
        Assert.Matches(@"\(2.5 to 3.5 dB\)\s+[23]\.\d\d ± 0\.\d\d dB\s+Reproduced", output);
        Assert.Matches(@"distance 1.259: [56]\.\d\d ± 0\.\d\d dB\s+Cannot be told: it turns on", output);
        Assert.DoesNotContain("1.259", XDocument.Load(_cli.PathOf("out/own.svg")).Root!.Value);
        Assert.Contains("No verdict", _cli.Run("reproduce ~/own.toml --order 4 --out ~/out").Succeeded().Output);
    }

    [Fact]
    public void A_flag_changes_every_curve_and_meets_no_stale_results()
    {
        Write("");
        _cli.Run("reproduce ~/own.toml --out ~/out").Succeeded();
        double before = (double)Points("own")[0]["value"]!;
        _cli.Run("reproduce ~/own.toml --out ~/out --order 16 --detector zf,ml").Succeeded();
        Assert.Equal(["zf", "ml"], Points("own").Select(point => (string)point["label"]!).Distinct());
        Assert.InRange((double)Points("own")[0]["value"]!, 1.5 * before, 0.5);
    }

    [Fact]
    public void A_convergence_figure_has_a_point_for_each_iteration()
    {
        _cli.Run("reproduce eamp-15 --snr -2 --detector eamp --iterations 4 --frames 64 --out ~/out").Succeeded();
        Assert.Equal([1, 2, 3, 4], Points("eamp-15").Select(point => (double)point["x"]!).Distinct());
    }

    [Theory]
    [InlineData("[[curve]]\nlable = \"a\"", "line 9", "'label'")]
    [InlineData("[[curve]]\nquick.frams = 1", "line 9", "'frames'")]
    [InlineData("[[curve]]\neach.order = [2, 5]", "line 9", "power of two")]
    [InlineData("[[curve]]\nlabel = \"{taps}\"", "line 8", "{taps}")]
    [InlineData("[[curve]]\nmeasure = \"bond\"", "line 9", "'bound'")]
    [InlineData("[[curves]]", "line 8", "[[curve]]")]
    [InlineData("[[gap]]\nworse = \"a\"", "line 8", "needs the key")]
    [InlineData("[[claim]]\nsays = \"a\"", "line 8", "needs a range")]
    [InlineData("[[claim]]\nquantity = \"slop\"", "line 9", "'slope'")]
    [InlineData("[[claim]]\nvary.grap = [1]", "line 9", "'vary.graph'")]
    [InlineData("x = \"iteration\"", "own.toml", "single snr")]
    public void A_faulty_figure_is_refused_with_its_line(string tail, string place, string cause)
    {
        Write(tail);
        _cli.Run("reproduce ~/own.toml --out ~/out").Refused(place, cause);
    }

    [Fact]
    public void An_unknown_figure_is_refused_with_the_nearest_name() => _cli.Run("reproduce sbma8").Refused("'sbma-8'");

    [Fact]
    public void Gains_prints_the_tables_of_the_SBMA_paper()
    {
        Assert.Matches(@"sbma +jmpa +4 +48/7 = 6.86 +72/7 = 10.29 +7 +768", _cli.Run("gains").Succeeded().Output);
        Assert.Matches("leakage.* no, 0% +yes, 100% +partial, 40%", _cli.Run("gains --superusers 2").Succeeded().Output);
        _cli.Run("gains --tx 1").Refused("at least 2");
    }

    [Fact]
    public void Figures_whose_names_differ_in_case_are_refused_where_they_would_share_a_folder()
    {
        Write("");
        File.Copy(_cli.PathOf("own.toml"), Path.Combine(Directory.CreateDirectory(_cli.PathOf("other")).FullName, "OWN.toml"));

        Outcome listed = _cli.Run("reproduce ~/own.toml ~/other/OWN.toml --list");

        Assert.Equal(OperatingSystem.IsLinux() ? (0, false) : (2, true), (listed.ExitCode, listed.Error.Contains("Two figures are named")));
    }

    private void Write(string tail) => File.WriteAllText(_cli.PathOf("own.toml"), Alamouti + tail);

    private JsonNode[] Points(string figure) =>
        [.. JsonNode.Parse(File.ReadAllText(_cli.PathOf($"out/{figure}/results.json")))!["points"]!.AsArray().OfType<JsonNode>()];
}
