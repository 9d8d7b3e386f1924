using System.Text.RegularExpressions;
using System.Xml.Linq;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Results;

namespace NmaDetect.Cli.Tests.Output;

public sealed class PointTablesTests : IDisposable
{
    /// <summary>The sampler cannot vouch for so few frames of a detector with a floor of its own.</summary>
    private const string Doubtful = "--sampling importance --detector ep --ebn0 30,40 --frames 50";

    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void Users_and_the_symbol_error_rate_are_shown_on_request_and_always_stored()
    {
        const string Command = "simulate --ebn0 4,8 --frames 1000 --out ~/run";
        string plain = _cli.Run(Command).Succeeded().Output;
        string[] csv = File.ReadAllLines(_cli.PathOf("run/results.csv"));
        Dictionary<string, string> row = Fields(csv[0]).Zip(Fields(csv[1])).ToDictionary();
        string full = _cli.Run($"{Command} --per-user --ser").Succeeded().Output;
        SimulationPoint first = Points("run")[0];

        Assert.DoesNotMatch("SER|each user", plain);
        Assert.Contains(PointText.Rate(first.Ser), full);
        Assert.Matches($@"\n +6 +{PointText.Rate(first.UserBer![5])} ", full);
        Assert.Subset(TextsOf("run/ber.svg"), new HashSet<string> { "Automatic", "Automatic, SER", "user 1", "user 6" });
        Assert.Equal(($"{first.UserBitErrors![5]}", $"{first.SymbolErrors}"), (row["user_bit_errors_6"], row["symbol_errors"]));
        Assert.Empty(row["warning"]);
    }

    [Fact]
    public void Users_of_several_curves_share_a_line_of_the_legend()
    {
        _cli.Run("simulate --ebn0 4,8 --frames 1000 --detector mpa,maxlog --out ~/run").Succeeded();
        _cli.Run("plot ~/run --per-user --out ~/plot.svg").Succeeded();

        Assert.Equal(2, TextsOf("plot.svg").Count(text => text.Contains("user", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_warning_is_marked_in_the_table_the_file_and_the_plots()
    {
        string output = _cli.Run($"simulate {Doubtful} --out ~/run").Succeeded().Output;
        _cli.Run("plot ~/run --out ~/plot.svg").Succeeded();
        string?[] warnings = [.. Points("run").Select(point => point.Warning)];

        Assert.All(warnings, warning => Assert.Single(Regex.Matches(output, $@"\n!\d? {Regex.Escape(warning!)}\n")));
        Assert.Equal(2, Regex.Count(output, @"\nep .* !\d? "));
        Assert.Matches("(?s)\nsampling +importance.*raw bit errors.*give no rate", output);
        Assert.Contains(warnings[0]!, File.ReadAllText(_cli.PathOf("run/results.csv")));
        Assert.All(["run/ber.svg", "plot.svg"], plot => Assert.Contains(Signs.Warned, TextsOf(plot)));
    }

    [Fact]
    public void A_warning_is_marked_in_a_figure()
    {
        File.WriteAllText(_cli.PathOf("own.toml"), "title = 'own'");
        string output = _cli.Run($"reproduce ~/own.toml {Doubtful} --out ~/figures").Succeeded().Output;

        Assert.Contains(Signs.Warned, TextsOf("figures/own.svg"));
        Assert.Contains($"{ResultFiles.Read(_cli.PathOf("figures/own")).Points[0]["warning"]!.GetValue<string>()}", output);
    }

    private static string[] Fields(string line) => Regex.Replace(line, "\"[^\"]*\"", "text").Split(',');

    private IReadOnlyList<SimulationPoint> Points(string folder) => ResultFiles.Read(_cli.PathOf(folder)).PointsAs<SimulationPoint>();

    private HashSet<string> TextsOf(string plot) =>
        [.. XDocument.Load(_cli.PathOf(plot)).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
}
