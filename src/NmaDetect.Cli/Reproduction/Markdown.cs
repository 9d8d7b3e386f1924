using System.Text.RegularExpressions;

namespace NmaDetect.Cli.Reproduction;

/// <summary>Pieces of a Markdown page, in which text stays text.</summary>
internal static partial class Markdown
{
    public static string Head(params string[] cells) => Row(cells) + Row([.. cells.Select(_ => "---")]);

    public static string Row(params string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => Text(cell).Replace("\n", "<br>")))} |\n";

    public static string Text(string text) => Special().Replace(text.ReplaceLineEndings("\n"), @"\$0");

    [GeneratedRegex(@"[\\`*_<>\[\]|&]")]
    private static partial Regex Special();
}
