using System.Text.RegularExpressions;
using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>The text of plots, in which "E_{b}" sets a subscript and "10^{−3}" a superscript: its parts, width and lines.</summary>
internal static partial class PlotText
{
    /// <summary>Rewrites a text part by part. What a file cannot hold becomes a space.</summary>
    /// <param name="text">The text.</param>
    /// <param name="plain">Rewrites ordinary letters, also those inside a script.</param>
    /// <param name="script">Wraps a rewritten script, given whether it is raised.</param>
    public static string Rewrite(string text, Func<string, string> plain, Func<bool, string, string> script) => Part().Replace(
        Unprintable().Replace(text, " "),
        part => part.Groups[1].Success ? script(part.Value[0] == '^', plain(part.Groups[1].Value)) : plain(part.Value));

    /// <summary>A number with a true minus sign.</summary>
    public static string Number(double value) => $"{Math.Round(value, 12) + 0.0:G6}".Replace('-', '−');

    /// <summary>The width in Helvetica, with room for a wider stand-in like DejaVu Sans.</summary>
    public static double Width(string text, double fontSize) => Measure(Rewrite(text, part => part, (_, part) => part), fontSize).Width;

    /// <summary>The size of plain letters. One that Helvetica lacks counts as a digit, or from the Asian scripts on, as a W.</summary>
    public static OxySize Measure(string letters, double fontSize)
    {
        string known = string.Concat(letters.Select(letter => letter < 127 ? letter : letter < 0x2E80 ? '0' : 'W'));
        StandardFonts.Helvetica.RegularFont.Measure(known, fontSize, out double width, out double height);
        return new(width * 1.18, height);
    }

    /// <summary>Breaks a text into lines between words, and inside a word that is longer than a line.</summary>
    public static string[] Wrap(string text, double fontSize, double width)
    {
        List<string> lines = [];
        IEnumerable<string> pieces = Word().Matches(text).SelectMany(word =>
            Width(word.Value, fontSize) <= width ? [word.Value] : Part().Matches(word.Value).Select(part => part.Value));
        foreach (string piece in pieces)
        {
            if (lines.Count > 0 && Width(lines[^1] + piece, fontSize) <= width)
            {
                lines[^1] += piece;
            }
            else
            {
                lines.Add(lines.Count > 0 ? piece.TrimStart() : piece);
            }
        }

        return [.. lines];
    }

    /// <summary>A script, or one letter.</summary>
    [GeneratedRegex(@"[\^_]\{([^{}]*)\}|[\uD800-\uDBFF]?.")]
    private static partial Regex Part();

    [GeneratedRegex(@"\s*(?:[\^_]\{[^{}]*\}|\S)+")]
    private static partial Regex Word();

    /// <summary>With the private-use characters that <see cref="SvgText"/> marks scripts by.</summary>
    [GeneratedRegex(@"[\p{Cc}\uE000-\uE002\uFFFE\uFFFF]")]
    private static partial Regex Unprintable();
}
