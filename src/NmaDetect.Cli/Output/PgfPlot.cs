using System.Text;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>Writes a line plot as a tikzpicture for pgfplots. Curves keep their values, and each has a named style at the top.</summary>
internal sealed class PgfPlot(PlotLayout layout)
{
    private const string FirstLine = @"% Drawn by nmadetect. It needs \usepackage{pgfplots}.";

    private readonly StringBuilder _tex = new();
    private readonly List<StyledCurve> _curves = [.. layout.Curves];

    public static string Of(PlotLayout layout) => new PgfPlot(layout).Picture();

    /// <summary>The name comes from that of the SVG, so it may be that of the paper itself.</summary>
    public static void Save(PlotLayout layout, string path)
    {
        if (File.Exists(path) && File.ReadLines(path).FirstOrDefault(FirstLine) != FirstLine)
        {
            throw new InputException($"--pgfplots would replace {path}, which nmadetect did not write. Move it, or choose another --out.");
        }

        AtomicFile.WriteText(path, Of(layout));
    }

    private static string N(double value) => $"{value + 0.0:g7}";

    private static string At(double x, double y) => $"(axis cs:{N(x)},{N(y)})";

    private static string Coordinates(IEnumerable<PlotPoint> points) =>
        $"coordinates {{{string.Join(' ', points.Select(point => $"({N(point.X)},{N(point.Y)})"))}}};";

    private static string Rgb(OxyColor colour) => $"{{rgb,255:red,{colour.R};green,{colour.G};blue,{colour.B}}}";

    private static string MarkOf(StyledCurve curve) =>
        !curve.IsFilled ? curve.Marker!.Pgf : curve.Marker!.Corners == 0 ? "*" : $"{curve.Marker.Pgf}*";

    private string Picture()
    {
        Add(FirstLine);
        Add($"% Title: {TexText.Of(layout.Title)}");
        Add(@"\begin{tikzpicture}");
        Add(@"\pgfplotsset{compat=1.12}");
        AddStyles();
        AddAxis();
        AddTexts([.. layout.TitleLines, .. layout.BandLabels]);
        AddLegend(layout.Legend);
        Add($@"\pgfresetboundingbox\useasboundingbox (0,0) rectangle {Place(new(layout.Width, layout.Height))};");
        Add(@"\end{tikzpicture}%");
        return _tex.ToString();
    }

    private void AddStyles()
    {
        Add(@"\tikzset{");
        foreach (StyledCurve curve in _curves)
        {
            string dash = string.Join(' ', (curve.Dash ?? []).Select((length, index) => $"{(index % 2 == 0 ? "on" : "off")} {L(length)}"));
            Add($"  {StyleOf(curve)}/.style={{color={Rgb(curve.Colour)}, line width={L(curve.LineWidth)}, line join=round, "
                + $"{(dash == "" ? "solid" : $"dash pattern={dash}")}{MarkOptions(curve)}}}, % {TexText.Of(curve.Series.Label)}");
        }

        Add($"  bar/.style={{solid, line width={L(Signs.LineWidth)}}},");
        Add($"  ring/.style={{bar, color={Rgb(Palette.Ring(layout.Look.Grey))}, radius={L(Signs.RingRadius)}}}}}");
    }

    /// <summary>The square of pgfplots stands on a side, and its size is half of one.</summary>
    private string MarkOptions(StyledCurve curve)
    {
        if (curve.Marker is not { } marker)
        {
            return "";
        }

        (double size, int turn) = marker is { Corners: 4, Spokes: false }
            ? (curve.MarkerRadius / Math.Sqrt(2), marker.Turn - 45)
            : (curve.MarkerRadius, marker.Turn);
        return $", mark size={L(size)}, mark options={{solid, line width={L(curve.MarkerLineWidth)}, rotate={turn}}}";
    }

    private void AddAxis()
    {
        OxyRect area = layout.Area;
        Add($@"\begin{{axis}}[at={{{Place(area.BottomLeft)}}}, scale only axis, width={L(area.Width)}, height={L(area.Height)},");
        AddScale('x', layout.X);
        AddScale('y', layout.Y);
        Add($"  font={Font(PlotLayout.FontSize)}, scaled ticks=false, clip mode=individual, tick style={{black}}, minor tick length=0pt,");
        Add($"  grid=both, major grid style={{color={Rgb(Palette.Grid)}}}, minor grid style={{color={Rgb(Palette.MinorGrid)}}}]");
        foreach (PlotBand band in layout.Plot.Bands)
        {
            Add($@"\fill[color={Rgb(Palette.Shade(band, layout.Look.Grey))}] "
                + $"{At(band.From, layout.Y.Minimum)} rectangle {At(band.To, layout.Y.Maximum)};");
        }

        _curves.ForEach(AddCurve);
        foreach (PlotPoint point in layout.Rings)
        {
            Add($@"\draw[ring] {At(point.X, point.Y)} circle[];");
        }

        Add(@"\end{axis}");
    }

    private void AddScale(char name, PlotScale scale)
    {
        Add($"  {name}label={{{TexText.Of(scale.Axis.Title)}}}, {name}mode={(scale.Axis.Logarithmic ? "log" : "normal")}, "
            + $"{name}min={N(scale.Minimum)}, {name}max={N(scale.Maximum)},");
        Add($"  {name}tick={{{string.Join(',', scale.Ticks.Select(tick => N(tick.Value)))}}},");
        Add($"  {name}ticklabels={{{string.Join(',', scale.Ticks.Select(tick => $"{{{TexText.Of(tick.Label)}}}"))}}},");
        if (scale.MinorTicks.Count > 0)
        {
            Add($"  minor {name}tick={{{string.Join(',', scale.MinorTicks.Select(N))}}},");
        }
    }

    private void AddCurve(StyledCurve curve)
    {
        string style = StyleOf(curve);
        PlotPoint[] line = [.. curve.Series.Points.Where(point => point.IsJoined)], marks = [.. curve.Marks.Where(layout.IsInside)];
        if (curve.Dash is not null && line.Length > 1)
        {
            Add($@"\addplot[{style}] {Coordinates(line)}");
        }

        if (marks.Length > 0)
        {
            Add($@"\addplot[{style}, only marks, mark={MarkOf(curve)}] {Coordinates(marks)}");
        }

        foreach ((double x, double low, double high) in layout.BarsOf(curve))
        {
            Add($@"\draw[{style}, bar] {At(x, low)} -- {At(x, high)};");
        }

        foreach (PlotPoint point in layout.ArrowsOf(curve))
        {
            Add($@"\draw[{style}, bar, ->] {At(point.X, point.Y)} -- ([yshift={L(-Signs.ArrowLength)}]{At(point.X, point.Y)[1..]};");
        }
    }

    private void AddLegend(PlotLegend legend)
    {
        if (legend.Height == 0)
        {
            return;
        }

        Add($@"\begin{{scope}}[shift={{{Place(layout.LegendCorner)}}}] % The legend.");
        Add($@"\draw[line width={L(0.6)}] (0,0) rectangle {Place(new(legend.Width, legend.Height))};");
        ScreenVector half = new(PlotLegend.SampleLength / 2, 0), up = new(0, Signs.ArrowLength / 2);
        foreach ((StyledCurve curve, ScreenPoint centre) in legend.CurveSamples)
        {
            string line = curve.Dash is null ? "" : $"{Place(centre - half)} -- {Place(centre + half)} ";
            string mark = curve.Marker is null ? "" : $"plot[only marks, mark={MarkOf(curve)}] coordinates {{{Place(centre)}}}";
            Add($@"\draw[{StyleOf(curve)}] {line}{mark};");
        }

        foreach ((Sign sign, ScreenPoint centre) in legend.SignSamples)
        {
            string upright = $"{Place(centre - up)} -- {Place(centre + up)}";
            Add(sign switch
            {
                Sign.Arrow => $@"\draw[bar, ->] {upright};",
                Sign.Bar => $@"\draw[bar] {upright} {Place(centre)} circle[radius={L(3)}];",
                _ => $@"\draw[ring] {Place(centre)} circle[];",
            });
        }

        AddTexts(legend.Texts);
        Add(@"\end{scope}");
    }

    private void AddTexts(IEnumerable<PlacedText> texts)
    {
        foreach (PlacedText text in texts)
        {
            Add($@"\node[anchor=base{(text.IsCentred ? "" : " west")}, inner sep=0pt, font={Font(text.FontSize)}] "
                + $"at {Place(text.At)} {{{TexText.Of(text.Text)}}};");
        }
    }

    private string StyleOf(StyledCurve curve) => $"curve {_curves.IndexOf(curve) + 1}";

    /// <summary>In whole points, which every font has.</summary>
    private string Font(double size)
    {
        int points = (int)((size * layout.Look.Size.Unit) + 0.01);
        return $@"\fontsize{{{points}}}{{{points + 1}}}\selectfont";
    }

    /// <summary>A length. TeX's points are a little short of 1/72 in, so a plot never overfills its column.</summary>
    private string L(double units) => $"{Math.Round(units * layout.Look.Size.Unit, 2) + 0.0}pt";

    private string Place(ScreenPoint point) => $"({L(point.X)},{L(-point.Y)})";

    private void Add(string line) => _tex.Append(line).Append('\n');
}
