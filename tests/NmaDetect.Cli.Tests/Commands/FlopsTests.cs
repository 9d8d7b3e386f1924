using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class FlopsTests : IDisposable
{
    private const string Small = "--users 6 --resources 4";

    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void The_stc_gsm_main_set_up_has_the_papers_ratio_beside_a_count()
    {
        var json = Json("flops --scheme stc-gsm --detector mpa-literal,amp,amp-printed");
        var (literal, amp, ratio) = (json["detectors"]![0]!, json["detectors"]![1]!, json["ratios"]![0]!);
        Assert.Equal(("mpa-literal", 1_006_682_112), ((string?)literal["detector"], (long)literal["formula_per_iteration"]!));
        Assert.Equal(1_237_504, (long)amp["formula_per_iteration"]!);
        Assert.Contains("one resource", (string?)literal["note"]);
        Assert.InRange((double)literal["counted_per_iteration"]! / 1_006_682_112, 0.5, 2);
        Assert.InRange((double)amp["counted_per_iteration"]! / 1_237_504, 0.5, 2);
        Assert.Equal(1_237_504, (long)json["detectors"]![2]!["formula_per_iteration"]!);
        Assert.InRange((double)json["detectors"]![2]!["counted_per_iteration"]!, (double)amp["counted_per_iteration"]!, 2 * 1_237_504);
        Assert.Equal(813, (double)ratio["formula_per_iteration"]!, 0.5);
        Assert.Equal(
            (double)amp["counted_per_frame"]!,
            (double)amp["counted_setup"]! + (8 * (double)amp["counted_per_iteration"]!) + (double)amp["counted_output"]!);
    }

    [Fact]
    public void Both_readings_of_amp_stand_beside_47_and_the_papers_is_named()
    {
        string output = _cli.Run($"flops --scheme stc-gsm {Small} --tx 3 --rx 2 --frames 1").Succeeded().Output;
        Assert.Matches(@"(?s)amp-printed, 8 iterations: formula STC/GSM \(47\).*This is the paper's AMP.*\namp, 8 .*improves on", output);
        Assert.Contains("mpa-literal / amp-printed", output);
    }

    [Fact]
    public void Formula_48_and_the_count_follow_the_refresh_period()
    {
        (double Formula, double Counted) Cost(string flags)
        {
            string command = $"flops --scheme sm {Small} --detector eamp-ep --cancellation-threshold 1 --frames 1 {flags}";
            var cost = Json(command)["detectors"]![0]!;
            return ((double)cost["formula_per_frame"]!, (double)cost["counted_per_frame"]!);
        }

        var (unset, every, fifth) = (Cost(""), Cost("--refresh-period 1"), Cost("--refresh-period 5"));
        const int Links = 12 * 8 * 4;
        Assert.Equal(Links * ((15 * 30) + (3 * 120)), fifth.Formula, 1e-6);
        Assert.Equal(Links * 12 * 55, every.Formula - fifth.Formula, 1e-6);
        Assert.Equal((fifth.Formula, every.Counted), unset);
        Assert.InRange(fifth.Counted / every.Counted, 0.7, 0.95);
    }

    [Fact]
    public void A_refresh_period_is_recorded_only_if_it_is_given()
    {
        const string Command = $"flops --scheme sm {Small} --detector eamp-ep --frames 1";
        Assert.False(Json(Command)["scenario"]!.AsObject().ContainsKey("refresh-period"));
        Assert.Equal(5, (int)Json($"{Command} --refresh-period 5")["scenario"]!["refresh-period"]!);
    }

    [Fact]
    public void The_table_shows_46_as_printed_and_as_its_terms_add_up()
    {
        string output = _cli.Run("flops --scheme sm --rx 16 --detector amp").Succeeded().Output;
        Assert.Matches(@"as the terms add up +350,208", output);
        Assert.Matches(@"as printed +319,488", output);
        Assert.Matches(@"of which \(26\) +86,016", output);
    }

    [Fact]
    public void Formula_47_is_fed_with_the_edges_of_the_run_and_falls_with_the_snr()
    {
        var points = Json($"flops --scheme sm {Small} --detector eamp --snr -10,10 --frames 4 --out ~/f")["detectors"]!.AsArray();
        Assert.All(points, point =>
        {
            double[] edges = [.. point!["active_edges"]!.AsArray().Select(count => (double)count!)];
            double expected = 8 * 4 * ((136 * edges.Sum()) + (65 * (edges[4] + edges[9] + edges[14]))) / 15;
            Assert.Equal(expected, (double)point["formula_per_iteration"]!, 1e-6);
        });
        Assert.InRange((double)points[1]!["counted_per_frame"]! / (double)points[0]!["counted_per_frame"]!, 0.3, 0.5);
    }

    [Fact]
    public void Lists_advance_together_and_end_in_plots()
    {
        string output = _cli.Run("flops --scheme sm --users 6,12 --resources 4,8 --detector mpa,amp --frames 1 --out ~/f")
            .Succeeded().Output;
        Assert.Matches(@"12 +amp +79,872", output);
        var saved = JsonNode.Parse(File.ReadAllText(_cli.PathOf("f/flops.json")))!;
        Assert.Equal([6, 6, 12, 12], saved["detectors"]!.AsArray().Select(point => (int)point!["sweep_value"]!));
        Assert.All(
            ["f/flops.svg", "f/flops-per-iteration.svg"],
            name => Assert.Contains("AMP, counted", XDocument.Load(_cli.PathOf(name)).Root!.Value));
    }

    [Fact]
    public void An_mpa_past_its_limits_keeps_its_formula_to_the_last_digit()
    {
        var mpa = Json("flops --scheme stc-gsm --resources 4 --detector mpa")["detectors"]![0]!;
        Assert.Equal(
            $"{4 * 16 * 2 * 12 * ((83 * System.Numerics.BigInteger.Pow(32, 12)) + 32)}",
            mpa["formula_per_iteration"]!.ToJsonString());
        Assert.Null(mpa["counted_per_iteration"]);
        Assert.Contains("past the limit", (string?)mpa["note"]);
    }

    [Fact]
    public void Every_detector_can_be_counted()
    {
        string all = "auto,mpa,maxlog,mpa-literal,ml,map,amp,eamp,eamp-ep,ep,pairwise,amp-printed,map-local";
        var detectors = Json($"flops --scheme sm {Small} --tx 2 --order 2 --frames 2 --detector {all}")["detectors"]!.AsArray();
        Assert.Equal(all.Split(','), detectors.Select(detector => (string?)detector!["detector"]));
        Assert.All(detectors, detector => Assert.True((double)detector!["counted_per_iteration"]! > 0));
    }

    [Theory]
    [InlineData("--scheme scma --detector amp", "Use ep or mpa")]
    [InlineData("--scheme sbma --detector zf-mpa", "not counted")]
    [InlineData("--users 6,12 --resources 4,8,12", "one length")]
    [InlineData("--rx 1:0:4", "step of 0")]
    [InlineData("--rx 1,2.5", "whole number")]
    public void Bad_input_is_refused(string flags, string reason) => _cli.Run($"flops {flags}").Refused(reason);

    private JsonNode Json(string arguments) => JsonNode.Parse(_cli.Run($"{arguments} --json").Succeeded().Output)!;
}
