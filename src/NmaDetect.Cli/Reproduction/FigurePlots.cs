using System.Text.RegularExpressions;
using NmaDetect.Cli.Output;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>Draws a figure: one plot for each panel and x axis.</summary>
internal static partial class FigurePlots
{
    /// <summary>The x axes of a figure: those that it names, or else the key that it sweeps.</summary>
    public static IReadOnlyList<string> AxesOf(Figure figure, IReadOnlyList<Measured> curves) =>
        figure.Axes.Count > 0 ? figure.Axes : [curves[0].ByEbN0 ? Keys.EbN0.Name : Keys.Snr.Name];

    /// <summary>Each plot, with a name for its file. Panels are lettered, as in stc-gsm-7a.svg.</summary>
    public static IEnumerable<(string Name, LinePlot Plot)> Of(Figure figure, IReadOnlyList<Measured> curves)
    {
        IReadOnlyList<string> axes = AxesOf(figure, curves);
        IGrouping<string, Measured>[] panels = [.. curves.GroupBy(measured => measured.Curve.Panel)];
        return panels.SelectMany((panel, index) => axes.Select(axis => (
            $"{figure.Name}{(panels.Length == 1 ? "" : index < 26 ? $"{(char)('a' + index)}" : $"-{index + 1}")}"
                + $"{(axes.Count == 1 ? "" : $"-{axis}")}.svg",
            Draw(figure.Title, panel.Key, axis, [.. panel]))));
    }

    /// <summary>A key's value has a hyphen where print has a minus.</summary>
    private static string Signed(string panel) => NegativeNumber().Replace(panel, "−");

    [GeneratedRegex(@"(?<= )-(?=\d)")]
    private static partial Regex NegativeNumber();

    private static LinePlot Draw(string title, string panel, string axis, Measured[] curves)
    {
        IGrouping<string, Measured>[] lines = [.. curves.GroupBy(measured => measured.Curve.Label)];
        PlotAxis vertical = curves[0].Curve.Measure switch
        {
            Measures.Capacity => new("Capacity (bits a channel use)", Minimum: 0),
            Measures.Flops => new("FLOPs a frame", Logarithmic: true),
            Measures.FlopsPerIteration => new("FLOPs an iteration", Logarithmic: true),
            _ => BerPlot.BerAxis with { Minimum = LowestDecade(lines, axis), Maximum = axis == FigureKeys.Iteration ? null : 1 },
        };
        PlotAxis horizontal = Keys.Find(axis) switch
        {
            null => new("Iteration"),
            { Group: KeyGroup.Sweep } => BerPlot.NoiseAxis(byEbN0: axis == Keys.EbN0.Name),
            _ => new(axis == Keys.Tx.Name ? "Transmit antennas" : axis),
        };

        List<string> colours = [.. curves.Select(measured => measured.Curve.Colour).Distinct()];
        return new(panel == "" ? title : $"{title} ({panel})", horizontal, vertical, [.. lines.Select(line =>
        {
            Curve curve = line.First().Curve;
            bool theory = curve.Measure is Measures.Bound or Measures.TwoExponentialBound or Measures.CapacityLimit;
            return new PlotSeries(curve.Legend, [.. PointsOf(line, axis, vertical.Minimum ?? 0)])
            {
                Style = colours.IndexOf(curve.Colour),
                Dashed = theory || curve.Dashed,
                Markers = !theory,
            };
        })])
        {
            Heading = Signed(panel),
        };
    }

    /// <summary>Simulated points set the depth of a plot, since a bound goes on falling. A rough one counts by its upper end.</summary>
    private static double? LowestDecade(IEnumerable<IEnumerable<Measured>> lines, string axis) => lines
        .Where(line => line.First().Curve.Measure == Measures.Ber)
        .SelectMany(line => RatePoints.WithUpperBounds(Rates(line, axis)))
        .Min(point => point.IsRough ? point.High : point.Y) is { } lowest
        ? PlotScale.DecadeUnder(lowest)
        : null;

    private static PlotPoint[] Values(IEnumerable<Measured> line, string axis) => [..
        from point in line.SelectMany(measured => measured.Points)
        orderby point.PositionOn(axis)
        select new PlotPoint(point.PositionOn(axis), point.Value, point.Low, point.High) { IsMarked = point.Warning is not null }];

    private static IEnumerable<PlotPoint> Rates(IEnumerable<Measured> line, string axis) => RatePoints.WithRoughEnd(Values(line, axis));

    private static IEnumerable<PlotPoint> PointsOf(IEnumerable<Measured> line, string axis, double bottom)
    {
        Curve curve = line.First().Curve;
        PlotPoint[] values = Values(line, axis);
        return curve.Measure switch
        {
            Measures.CapacityLimit => values.SelectMany(point => new PlotPoint[] { new(point.X, 1), new(point.X, bottom) }),

            // A bound ends at its first point below the axes.
            Measures.Bound or Measures.TwoExponentialBound => values.Take(values.TakeWhile(point => point.Y >= bottom).Count() + 1),

            // A coded point has few independent samples, and so an interval that would fill the plot.
            Measures.Ber => RatePoints.WithUpperBounds(Rates(line, axis), bottom)
                .Select(point => curve[Keys.Code] is null || point.IsRough ? point : point with { Low = null, High = null }),
            _ => values,
        };
    }
}
