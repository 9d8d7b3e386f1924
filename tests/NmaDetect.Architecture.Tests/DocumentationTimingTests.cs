using System.Text.RegularExpressions;

namespace NmaDetect.Architecture.Tests;

/// <summary>The manual's timings are copied from perf-baselines, so a new baseline must bring new text.</summary>
public sealed partial class DocumentationTimingTests
{
    [Theory]
    [InlineData("docs/performance.md", "perf-baselines")]
    [InlineData("docs/complexity.md", "perf-baselines")]
    [InlineData("README.md", "docs/performance.md")]
    public void Every_figure_with_a_spread_is_in_its_source(string page, string source)
    {
        string path = Repository.PathOf(source);
        string[] files = File.Exists(path) ? [path] : Directory.GetFiles(path, "*.md", SearchOption.AllDirectories);
        string[] quoted = [.. FiguresIn(Manual.Pages[page])];

        Assert.NotEmpty(quoted);
        Assert.Empty(quoted.Except(files.Select(File.ReadAllText).SelectMany(FiguresIn)));
    }

    private static IEnumerable<string> FiguresIn(string text) => Figure().Matches(text).Select(figure => figure.Value);

    [GeneratedRegex(@"\d+(?:\.\d+)? ± \d+(?:\.\d+)?(?: [nµm]?s\b)?")]
    private static partial Regex Figure();
}
