using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class PlotFlagsTests : IDisposable
{
    private const string ForPrint = "--plot-size column --grey --pgfplots";

    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void The_flags_redraw_a_run_and_leave_its_results_alone()
    {
        const string Command = "simulate --detector mpa --snr 0 --frames 8 --out ~/run";
        _cli.Run(Command).Succeeded();
        string results = Read("run/results.json");
        Assert.False(File.Exists(_cli.PathOf("run/ber.tex")));

        Assert.Contains("ber.svg, ber.tex", _cli.Run($"{Command} {ForPrint}").Succeeded().Output);
        Assert.Equal(results, Read("run/results.json"));
        Assert.Equal("3.5in", XDocument.Parse(Read("run/ber.svg")).Root!.Attribute("width")!.Value);
        Assert.All(Regex.Matches(Read("run/ber.svg"), "#[0-9A-F]{6}"), colour => Assert.Matches(@"#(..)\1\1", colour.Value));
        Assert.Contains("{MPA};", Read("run/ber.tex"));
    }

    [Fact]
    public void Only_a_TeX_file_of_our_own_is_replaced()
    {
        _cli.Run($"bound --ebn0 8,16 --out ~/bound {ForPrint}").Succeeded();
        _cli.Run("plot ~/bound --label again --out ~/bound/ber.svg --pgfplots").Succeeded();
        File.WriteAllText(_cli.PathOf("paper.tex"), "mine");

        _cli.Run("plot ~/bound --out ~/paper.svg --pgfplots").Refused("paper.tex", "did not write");
        Assert.Equal("mine", Read("paper.tex"));
        Assert.Contains("{again: bound};", Read("bound/ber.tex"));
    }

    [Fact]
    public void An_unknown_size_is_refused() => _cli.Run("bound --plot-size poster").Refused("poster", "column");

    private string Read(string name) => File.ReadAllText(_cli.PathOf(name));
}
