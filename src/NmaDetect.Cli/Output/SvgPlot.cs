using System.Text;
using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>Writes a line plot as SVG. All the markers of a curve are one path, which keeps the file small.</summary>
internal sealed class SvgPlot(PlotLayout layout)
{
    private const double TickLength = 5;

    private readonly StringBuilder _svg = new();
    private readonly OxyRect _area = layout.Area;

    public static string Of(PlotLayout layout) => new SvgPlot(layout).Document();

    private static string N(double value) => $"{Math.Round(value, 1) + 0.0}";

    private static string Pair(ScreenPoint point) => $"{N(point.X)} {N(point.Y)}";

    private static string Hex(OxyColor colour) => $"#{colour.R:X2}{colour.G:X2}{colour.B:X2}";

    private static string Box(OxyRect box) => $"x='{N(box.Left)}' y='{N(box.Top)}' width='{N(box.Width)}' height='{N(box.Height)}'";

    private static string Circle(ScreenPoint centre, double radius)
    {
        string half = $"a{N(radius)} {N(radius)} 0 1 0 ";
        double diameter = 2 * Math.Round(radius, 1);
        return $"M{N(centre.X - radius)} {N(centre.Y)}{half}{N(diameter)} 0{half}{N(-diameter)} 0z";
    }

    private static string Arrow(ScreenPoint top) => $"M{Pair(top)}v{Signs.ArrowLength}m-3-5l3 5 3-5";

    private static string Shape(Marker marker, double radius, ScreenPoint centre)
    {
        IEnumerable<string> corners =
            from corner in Enumerable.Range(0, marker.Corners)
            let angle = double.DegreesToRadians(marker.Turn + (360.0 * corner / marker.Corners))
            select Pair(centre - (new ScreenVector(Math.Sin(angle), Math.Cos(angle)) * radius));
        return marker.Corners == 0 ? Circle(centre, radius)
            : marker.Spokes ? string.Concat(corners.Select(corner => $"M{Pair(centre)} {corner}"))
            : $"M{string.Join(' ', corners)}z";
    }

    private string Document()
    {
        PlotSize size = layout.Look.Size;
        string Length(double units) => size == PlotSize.Page ? N(units) : $"{units * size.Unit / 72:0.###}in";
        Add("<?xml version='1.0' encoding='utf-8'?>");
        Add($"<svg xmlns='http://www.w3.org/2000/svg' width='{Length(layout.Width)}' height='{Length(layout.Height)}' "
            + $"viewBox='0 0 {layout.Width} {layout.Height}' font-family='Helvetica, Arial, sans-serif'>");
        Add($"<title>{SvgText.Plain(layout.Title)}</title>");
        Add($"<clipPath id='axes'><rect {Box(_area)}/></clipPath>");
        Add($"<rect {Box(new(0, 0, layout.Width, layout.Height))} fill='#FFFFFF'/>");
        foreach (PlotBand band in layout.Plot.Bands)
        {
            OxyRect box = OxyRect.Create(layout.XOf(band.From), _area.Top, layout.XOf(band.To), _area.Bottom);
            Add($"<rect {Box(box)} fill='{Hex(Palette.Shade(band, layout.Look.Grey))}'/>");
        }

        AddGrid();
        AddAxisTexts();
        AddTexts([.. layout.TitleLines, .. layout.BandLabels]);
        foreach (StyledCurve curve in layout.Curves)
        {
            AddCurve(curve);
        }

        AddRings(layout.Rings.Select(Place));
        AddLegend(layout.Legend);
        Add("</svg>");
        return _svg.ToString();
    }

    private void AddGrid()
    {
        double[] columns = [.. layout.X.Ticks.Select(tick => layout.XOf(tick.Value))];
        double[] rows = [.. layout.Y.Ticks.Select(tick => layout.YOf(tick.Value))];
        IEnumerable<string> Lines(IEnumerable<double> xs, IEnumerable<double> ys, double height, double width) =>
            [.. xs.Select(x => $"M{N(x)} {N(_area.Bottom)}v{N(-height)}"), .. ys.Select(y => $"M{N(_area.Left)} {N(y)}h{N(width)}")];
        (IEnumerable<double> minorColumns, IEnumerable<double> minorRows) =
            (layout.X.MinorTicks.Select(layout.XOf), layout.Y.MinorTicks.Select(layout.YOf));
        AddPath(Lines(minorColumns, minorRows, _area.Height, _area.Width), Palette.MinorGrid, 0.6);
        AddPath(Lines(columns, rows, _area.Height, _area.Width), Palette.Grid, 0.7);
        AddPath(Lines(columns, rows, TickLength, TickLength), OxyColors.Black, 1);
        Add($"<rect {Box(_area)} fill='none' stroke='#000000'/>");
    }

    private void AddAxisTexts()
    {
        const double Size = PlotLayout.FontSize;
        AddTexts(layout.X.Ticks.Select(tick => new PlacedText(tick.Label, new(layout.XOf(tick.Value), _area.Bottom + 18), Size, true)));
        AddTexts([new(layout.X.Axis.Title, new(_area.Center.X, _area.Bottom + 37), Size, IsCentred: true)]);
        foreach ((double value, string label) in layout.Y.Ticks)
        {
            AddText(new(label, new(_area.Left - 5, layout.YOf(value) + 5), Size), " text-anchor='end'");
        }

        AddText(new(layout.Y.Axis.Title, new(-_area.Center.Y, Size + 1), Size, IsCentred: true), " transform='rotate(-90)'");
    }

    private void AddCurve(StyledCurve curve)
    {
        AddLine(curve, [.. curve.Series.Points.Where(point => point.IsJoined).Select(Place)], " clip-path='url(#axes)'");
        IEnumerable<string> bars = layout.BarsOf(curve).Select(bar => $"M{Pair(layout.Place(bar.X, bar.Low))}V{N(layout.YOf(bar.High))}");
        AddPath([.. bars, .. layout.ArrowsOf(curve).Select(Place).Select(Arrow)], curve.Colour, Signs.LineWidth);
        AddMarkers(curve, curve.Marks.Where(layout.IsInside).Select(Place));
    }

    private void AddLegend(PlotLegend legend)
    {
        Add($"<g id='legend' transform='translate({Pair(layout.LegendCorner)})'>");
        Add($"<rect {Box(new(0, 0, legend.Width, legend.Height))} fill='none' stroke='#000000' stroke-width='0.6'/>");
        ScreenVector half = new(PlotLegend.SampleLength / 2, 0), up = new(0, Signs.ArrowLength / 2);
        foreach ((StyledCurve curve, ScreenPoint centre) in legend.CurveSamples)
        {
            AddLine(curve, [centre - half, centre + half]);
            AddMarkers(curve, [centre]);
        }

        foreach ((Sign sign, ScreenPoint centre) in legend.SignSamples)
        {
            if (sign == Sign.Ring)
            {
                AddRings([centre]);
            }
            else
            {
                string path = sign == Sign.Arrow ? Arrow(centre - up) : $"M{Pair(centre - up)}v{Signs.ArrowLength}{Circle(centre, 3)}";
                AddPath([path], OxyColors.Black, Signs.LineWidth);
            }
        }

        AddTexts(legend.Texts);
        Add("</g>");
    }

    private void AddLine(StyledCurve curve, ScreenPoint[] points, string more = "")
    {
        if (curve.Dash is { } dash && points.Length > 1)
        {
            string dashes = dash.Length > 0 ? $" stroke-dasharray='{string.Join(' ', dash)}'" : "";
            Add($"<polyline points='{string.Join(' ', points.Select(Pair))}' fill='none' stroke='{Hex(curve.Colour)}' "
                + $"stroke-width='{curve.LineWidth}' stroke-linejoin='round'{dashes}{more}/>");
        }
    }

    private void AddMarkers(StyledCurve curve, IEnumerable<ScreenPoint> centres)
    {
        if (curve.Marker is { } marker)
        {
            IEnumerable<string> shapes = centres.Select(centre => Shape(marker, curve.MarkerRadius, centre));
            AddPath(shapes, curve.Colour, curve.MarkerLineWidth, curve.IsFilled);
        }
    }

    private void AddRings(IEnumerable<ScreenPoint> centres) =>
        AddPath(centres.Select(centre => Circle(centre, Signs.RingRadius)), Palette.Ring(layout.Look.Grey), Signs.LineWidth);

    private void AddPath(IEnumerable<string> parts, OxyColor colour, double width, bool isFilled = false)
    {
        if (string.Concat(parts) is { Length: > 0 } path)
        {
            Add($"<path d='{path}' fill='{(isFilled ? Hex(colour) : "none")}' stroke='{Hex(colour)}' stroke-width='{width}'/>");
        }
    }

    private void AddTexts(IEnumerable<PlacedText> texts)
    {
        foreach (PlacedText text in texts)
        {
            AddText(text);
        }
    }

    private void AddText(PlacedText text, string more = "") => Add(
        $"<text x='{N(text.At.X)}' y='{N(text.At.Y)}' font-size='{text.FontSize}'{(text.IsCentred ? " text-anchor='middle'" : "")}{more}>"
        + $"{SvgText.Markup(text.Text)}</text>");

    private ScreenPoint Place(PlotPoint point) => layout.Place(point.X, point.Y);

    private void Add(string line) => _svg.Append(line).Append('\n');
}
