using System.Xml.Linq;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Results;

namespace NmaDetect.Cli.Tests.Commands;

/// <summary>The sample was written by version 1.0. Every later version must open it and carry on from it, so never regenerate it.</summary>
public sealed class ResultsFormatTests : IDisposable
{
    private const string SampleCommand = "simulate --scheme scma --detector mpa,maxlog --ebn0 8,16,40 --frames 3000 --out ~/sample";

    private static readonly string Sample = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Samples", "results-format-1.json"));

    private readonly CommandLine _cli = new();

    public ResultsFormatTests()
    {
        Directory.CreateDirectory(_cli.PathOf("sample"));
        File.WriteAllText(_cli.PathOf("sample/results.json"), Sample);
    }

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void The_stored_sample_opens_and_is_carried_on()
    {
        IReadOnlyList<SimulationPoint> before = Points();
        _cli.Run(SampleCommand).Succeeded();

        Assert.Equal(6, before.Count);
        Assert.Equal(before.Select(point => (point.BitErrors, point.Seconds)), Points().Select(point => (point.BitErrors, point.Seconds)));
    }

    [Fact]
    public void Results_from_before_a_key_existed_are_carried_on_at_its_default()
    {
        Edit("\"estimation-error\": 0,", "");

        _cli.Run($"{SampleCommand} --estimation-error 0.1").Refused("estimation-error is not set there");
        _cli.Run(SampleCommand).Succeeded();
    }

    [Fact]
    public void A_number_that_is_spelled_otherwise_is_the_same_setting()
    {
        Assert.Contains("9.9E-01", Edit("\"cancellation-threshold\": 0.99", "\"cancellation-threshold\": 9.9E-01"));

        _cli.Run(SampleCommand).Succeeded();
    }

    [Fact]
    public void A_point_with_no_errors_is_drawn_as_a_bound_where_that_says_something()
    {
        SimulationPoint[] curve = [.. Points().Where(point => point.Detector == "mpa")];
        SimulationPoint longer = curve[2] with { BerHigh = curve[1].Ber / 2 }, shorter = curve[2] with { BerHigh = curve[1].Ber * 2 };

        Assert.Equal(new(40, longer.BerHigh, IsUpperBound: true), BerPlot.Series("", [curve[1], longer], byEbN0: true).Points[1]);
        Assert.Single(BerPlot.Series("", [curve[1], shorter], byEbN0: true).Points);
    }

    [Fact]
    public void Counts_beyond_32_bits_are_extended_exactly()
    {
        Edit("\"frames\": 3000,\n      \"bits\": 36000", "\"frames\": 9000000000001,\n      \"bits\": 108000000000012");
        _cli.Run(SampleCommand.Replace("3000", "9000000002001", StringComparison.Ordinal)).Succeeded();

        Assert.Equal(108_000_000_024_012, Points()[^1].Bits);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "Use a newer nmadetect")]
    [InlineData("\"points\": [", "\"points\": [3,", "damaged")]
    [InlineData("\"bits\": 36000", "\"bits\": \"many\"", "damaged")]
    [InlineData("\"detector\": \"mpa\"", "\"detector\": null", "damaged")]
    [InlineData("\"snr_db\"", "\"snr\"", "damaged")]
    [InlineData("\"bits\": 36000", "\"bits\": 1, \"bits\": 36000", "'bits' twice")]
    [InlineData("]\n}", "", "damaged")]
    public void A_newer_or_damaged_file_is_refused_and_left_alone(string from, string to, string message)
    {
        string edited = Edit(from, to);

        _cli.Run(SampleCommand).Refused("results.json", message);
        _cli.Run("plot ~/sample --out ~/plot.svg").Refused("results.json", message);
        Assert.Equal(edited, File.ReadAllText(_cli.PathOf("sample/results.json")));
    }

    [Fact]
    public void Counts_that_do_not_add_up_are_not_carried_on()
    {
        Edit("\"bits\": 36000", "\"bits\": 36001");

        _cli.Run(SampleCommand).Refused("damaged");
    }

    [Fact]
    public void Plot_draws_several_folders_and_keeps_text_as_text()
    {
        _cli.Run("bound --scheme scma --ebn0 8,16 --out ~/theory").Succeeded();
        _cli.Run("plot ~/sample ~/theory --label <b>&\"\u0001 --label one --title </text><script> --out ~/plot.svg").Succeeded();

        string[] texts = [.. XDocument.Load(_cli.PathOf("plot.svg")).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value)];
        Assert.Subset(texts.ToHashSet(), new HashSet<string> { "<b>&\" : MPA", "<b>&\" : Max-log MPA", "one: bound", "</text><script>" });
    }

    [Theory]
    [InlineData("~/sample ~/none", "no such file")]
    [InlineData("~/sample --label a --label b", "--label once for each")]
    [InlineData("~/sample --out ~/sample/results.json", "must end in .svg")]
    public void Plot_refuses_what_it_cannot_draw(string arguments, string message) => _cli.Run($"plot {arguments}").Refused(message);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(1, 1e-300)]
    [InlineData(3, 0)]
    [InlineData(3, double.NaN)]
    public void A_plot_of_next_to_nothing_is_still_a_plot(int points, double value)
    {
        PlotSeries curve = new("a", [.. Enumerable.Range(0, points).Select(index => new PlotPoint(index, value, 0, value))]);
        string svg = new LinePlot("", new("x"), BerPlot.BerAxis, [curve]).ToSvg();

        Assert.Contains("Bit error rate", XDocument.Parse(svg).Root!.Value, StringComparison.Ordinal);
        Assert.DoesNotMatch("NaN|xception", svg);
    }

    [Fact]
    public void The_name_and_method_of_a_custom_detector_stay_text()
    {
        const string Name = "=1+1, \"<b>&\" é";
        Simulator.Run(new Scenario().With("frames", 10).With("out", _cli.PathOf("own")).WithDetector(Name, (_, _) => new AllZeros()));
        _cli.Run("plot ~/own --out ~/own.svg").Succeeded();

        Assert.Contains(XDocument.Load(_cli.PathOf("own.svg")).Descendants(), node => node.Value == $"own: {Name}");
        Assert.Contains(",\"'=1+1, \"\"<b>&\"\" é\",", File.ReadAllText(_cli.PathOf("own/results.csv")));
        Assert.Contains(",'@zeros,", File.ReadAllText(_cli.PathOf("own/results.csv")));
    }

    private IReadOnlyList<SimulationPoint> Points() => ResultFiles.Read(_cli.PathOf("sample")).PointsAs<SimulationPoint>();

    private string Edit(string from, string to)
    {
        string edited = Sample.ReplaceLineEndings("\n").Replace(from, to, StringComparison.Ordinal);
        File.WriteAllText(_cli.PathOf("sample/results.json"), edited);
        return edited;
    }

    private sealed class AllZeros : ICustomDetector
    {
        public string Method => "@zeros";

        public void Detect(
            ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr) =>
            llr.Fill(1);
    }
}
