using System.Xml.Linq;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Cli.Output;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>The sweeps of one scheme as one picture: a row for each size, with FLOPs on the left and time on the right.</summary>
internal static class SweepPlot
{
    private const int Literal = 0, Mpa = 1, Amp = 2; // Styles. Further rivals follow amp.

    private const string FasterButWrong = "faster, but fails";

    /// <summary>A point owns this much of the axis to either side.</summary>
    private const double HalfStep = 0.5;

    public static string ToSvg(string scheme, IEnumerable<(SweepAxis Axis, SweepPoint[] Points)> lines) =>
        Grid([.. lines.Select(line => new[] { FlopsPanel(scheme, line.Axis, line.Points), TimePanel(scheme, line.Axis, line.Points) })]);

    private static LinePlot FlopsPanel(string scheme, SweepAxis axis, SweepPoint[] points)
    {
        PlotSeries Curve(string label, int style, Func<SweepPoint, double?> flops, bool dashed = false) =>
            new(label, [.. points.Select(point => new PlotPoint(X(axis, point), flops(point) ?? double.NaN))])
            {
                Style = style,
                Dashed = dashed,
            };
        return new($"{scheme}: formula and count", AxisOf(axis, points), new("FLOPs per frame", Logarithmic: true),
        [
            Curve("mpa-literal", Literal, point => point.Literal.Flops.Counted),
            Curve("mpa", Mpa, point => point.Mpa.Flops.Counted),
            .. points[0].Rivals.Select((rival, index) => Curve(rival.Name(), Amp + index, point => point.Costs[rival].Flops.Counted)),
            Curve("formula for MPA", Literal, point => point.Literal.Flops.Formula, dashed: true),
            Curve("formula for AMP", Amp, point => point.Amp.Flops.Formula, dashed: true),
        ])
        {
            Bands = Bands(axis, points, point => point.CountsLess(DetectorKind.Amp) ? "amp cheaper" : null),
        };
    }

    private static LinePlot TimePanel(string scheme, SweepAxis axis, SweepPoint[] points)
    {
        PlotSeries Curve(string label, int style, Func<SweepPoint, Figure?> time) => new(label,
        [
            .. from point in points
               where time(point) is not null
               let micro = time(point)!.Value / 1e3
               select new PlotPoint(X(axis, point), micro.Value, micro.Value - micro.Spread, micro.Value + micro.Spread),
        ])
        { Style = style };
        return new($"{scheme}: clock", AxisOf(axis, points), new("Time per frame (µs)", Logarithmic: true),
        [
            Curve("mpa-literal", Literal, point => point.Literal.Time),
            Curve("mpa", Mpa, point => point.Mpa.Time),
            .. points[0].Rivals.Select((rival, index) => Curve(rival.Name(), Amp + index, point => point.Costs[rival].Time)),
        ])
        {
            Bands = Bands(axis, points, point => point.StandingOf(DetectorKind.Amp) switch
            {
                Standing.Faster => "amp faster",
                Standing.FasterButWrong => FasterButWrong,
                _ => null,
            }),
        };
    }

    private static double X(SweepAxis axis, SweepPoint point) => axis.Doubles ? int.Log2(point.Size) : point.Size;

    private static PlotAxis AxisOf(SweepAxis axis, SweepPoint[] points) =>
        new($"{axis.Title}, {axis.Symbol}", Minimum: X(axis, points[0]) - HalfStep, Maximum: X(axis, points[^1]) + HalfStep)
        {
            Doubling = axis.Doubles,
        };

    /// <summary>One band for each run of points that have the same label.</summary>
    private static List<PlotBand> Bands(SweepAxis axis, SweepPoint[] points, Func<SweepPoint, string?> labelOf)
    {
        List<PlotBand> bands = [];
        foreach ((double x, string? label) in points.Select(point => (X(axis, point), labelOf(point))))
        {
            if (bands is [.., var last] && last.To == x - HalfStep && last.Label == label)
            {
                bands[^1] = last with { To = x + HalfStep };
            }
            else if (label is not null)
            {
                bands.Add(new(x - HalfStep, x + HalfStep, label, IsGrey: label == FasterButWrong));
            }
        }

        return bands;
    }

    /// <summary>Nests the panels' own documents in one. Their clip paths get names of their own, which a document needs.</summary>
    private static string Grid(LinePlot[][] rows)
    {
        XElement[][] panels =
        [
            .. rows.Select((row, rowIndex) => row.Select((plot, column) => XElement.Parse(plot.ToSvg(new() { Title = plot.Title })
                .Replace("id='", $"id='panel{rowIndex}{column}-", StringComparison.Ordinal)
                .Replace("url(#", $"url(#panel{rowIndex}{column}-", StringComparison.Ordinal))).ToArray()),
        ];
        double width = (double)panels[0][0].Attribute("width")!;
        double height = panels.SelectMany(row => row).Max(panel => (double)panel.Attribute("height")!);
        XNamespace svg = panels[0][0].Name.Namespace;
        XElement grid = new(
            svg + "svg",
            new XAttribute("width", width * panels[0].Length),
            new XAttribute("height", height * panels.Length),
            new XAttribute("viewBox", $"0 0 {width * panels[0].Length} {height * panels.Length}"),
            new XElement(svg + "rect", new XAttribute("width", "100%"), new XAttribute("height", "100%"), new XAttribute("fill", "white")),
            panels.SelectMany((row, rowIndex) => row.Select((panel, column) =>
                new XElement(svg + "g", new XAttribute("transform", $"translate({column * width} {rowIndex * height})"), panel))));
        return grid.ToString().ReplaceLineEndings("\n") + "\n";
    }
}
