using NmaDetect.Cli.Output;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>Draws a figure: one plot for each panel and x axis.</summary>
internal static class FigurePlots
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
            Draw(panel.Key == "" ? figure.Title : $"{figure.Title} ({panel.Key})", axis, [.. panel]))));
    }

    private static LinePlot Draw(string title, string axis, Measured[] curves)
    {
        PlotAxis vertical = curves[0].Curve.Measure switch
        {
            Measures.Capacity => new("Capacity (bits a channel use)", Minimum: 0),
            Measures.Flops => new("FLOPs a frame", Logarithmic: true),
            Measures.FlopsPerIteration => new("FLOPs an iteration", Logarithmic: true),
            _ => BerPlot.BerAxis with { Minimum = LowestDecade(curves), Maximum = axis == FigureKeys.Iteration ? null : 1 },
        };
        PlotAxis horizontal = Keys.Find(axis) switch
        {
            null => new("Iteration"),
            { Group: KeyGroup.Sweep } => BerPlot.NoiseAxis(byEbN0: axis == Keys.EbN0.Name),
            _ => new(axis == Keys.Tx.Name ? "Transmit antennas" : axis),
        };

        List<string> colours = [.. curves.Select(measured => measured.Curve.Colour).Distinct()];
        HashSet<string> solid = [];
        return new(title, horizontal, vertical, [.. curves.GroupBy(measured => measured.Curve.Label).Select(line =>
        {
            Curve curve = line.First().Curve;
            bool theory = curve.Measure is Measures.Bound or Measures.TwoExponentialBound or Measures.CapacityLimit;
            return new PlotSeries(line.Key, [.. PointsOf(line, axis, vertical.Minimum ?? 0)])
            {
                Style = colours.IndexOf(curve.Colour),
                Dashed = theory || curve.Dashed || !solid.Add(curve.Colour),
                Markers = !theory && curve.Measure != Measures.Capacity,
            };
        })]);
    }

    /// <summary>Simulated points set the depth of a plot, since a bound goes on falling.</summary>
    private static double? LowestDecade(Measured[] curves) => curves
        .Where(measured => measured.Curve.Measure == Measures.Ber)
        .SelectMany(measured => measured.Points)
        .Min(point => point.Value > 0 ? point.Value : point.High) is { } lowest
        ? Math.Pow(10, Math.Floor(Math.Log10(lowest) - 0.05))
        : null;

    private static IEnumerable<PlotPoint> PointsOf(IEnumerable<Measured> line, string axis, double bottom)
    {
        // A coded point has few independent samples, and so an interval that would fill the plot.
        bool intervals = line.First().Curve[Keys.Code] is null;
        foreach (FigurePoint point in line.SelectMany(measured => measured.Points).OrderBy(point => point.PositionOn(axis)))
        {
            double position = point.PositionOn(axis);
            switch (point.Measure)
            {
                case Measures.CapacityLimit:
                    yield return new(position, 1);
                    yield return new(position, bottom);
                    break;
                case Measures.Ber when intervals && point is { Value: 0, High: { } high }:
                    yield return new(position, high, IsUpperBound: true) { IsMarked = point.Warning is not null };
                    break;
                case Measures.Bound or Measures.TwoExponentialBound:
                    yield return new(position, point.Value);
                    if (point.Value < bottom)
                    {
                        yield break;
                    }

                    break;
                default:
                    PlotPoint drawn = intervals ? new(position, point.Value, point.Low, point.High) : new(position, point.Value);
                    yield return drawn with { IsMarked = point.Warning is not null };
                    break;
            }
        }
    }
}
