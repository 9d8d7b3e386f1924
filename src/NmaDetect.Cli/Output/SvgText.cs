using System.Security;
using System.Text.RegularExpressions;
using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>
/// Sets "10^{−3}" and "E_{b}" as one SVG text each. OxyPlot would place the pieces by a guess at the viewer's font, so they pass
/// through it between private-use characters.
/// </summary>
internal static partial class SvgText
{
    private const char Up = '\uE000', Down = '\uE001', End = '\uE002';

    /// <summary>Text for OxyPlot, with its scripts marked, and without the characters that XML cannot hold.</summary>
    public static string Prepare(string text) =>
        Mark(text).Replace("_{", "_ {", StringComparison.Ordinal).Replace("^{", "^ {", StringComparison.Ordinal);

    /// <summary>The content of an SVG text element.</summary>
    public static string Markup(string text) => Expand(Escape(Mark(text)));

    /// <summary>The content of an element that is not drawn, where scripts stay as they were typed.</summary>
    public static string Plain(string text) => PlotText.Rewrite(text, Escape, (raised, script) => $"{(raised ? '^' : '_')}{{{script}}}");

    /// <summary>A whole SVG document. Its text sits on baselines, which every viewer places alike.</summary>
    public static string Export(PlotModel model, double width, double height) => Expand(SvgExporter.ExportToString(
        model, width, height, isDocument: true, new Measurer(), useVerticalTextAlignmentWorkaround: true)).Replace("\r\n", "\n");

    private static string Escape(string text) => SecurityElement.Escape(text);

    private static string Mark(string text) =>
        PlotText.Rewrite(text, plain => plain, (raised, script) => $"{(raised ? Up : Down)}{script}{End}");

    /// <summary>Turns the marks in an SVG into spans. Viewers differ on a space at the start of one, so it becomes a step.</summary>
    private static string Expand(string svg) => Marked().Replace(svg, script =>
    {
        int shift = script.Groups[1].Value[0] == Up ? -6 : 3;
        string rest = script.Groups[3].Value;
        string after = rest.Length > 0 ? $"<tspan dx=\"{(rest[0] == ' ' ? 4 : 0)}\" dy=\"{-shift}\">{rest.TrimStart()}</tspan>" : "";
        return $"<tspan dy=\"{shift}\" font-size=\"85%\">{script.Groups[2]}</tspan>{after}";
    });

    [GeneratedRegex(@"([\uE000\uE001])([^\uE002]*)\uE002([^<\uE000\uE001]*)")]
    private static partial Regex Marked();

    private sealed class Measurer() : PdfRenderContext(1, 1, OxyColors.Transparent)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            PlotText.Measure(string.Concat(text.Where(letter => letter is < Up or > End)), fontSize);
    }
}
