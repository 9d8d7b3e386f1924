using NmaDetect.Simulation;

namespace NmaDetect.Cli.Output;

/// <summary>The axes and curves of error-rate plots.</summary>
internal static class BerPlot
{
    /// <summary>Where most users have no errors, the few with one or two would draw a floor that is not there.</summary>
    private const long UserErrorsToDraw = 10;

    public static PlotAxis BerAxis { get; } = new("Bit error rate", Logarithmic: true);

    public static PlotAxis RateAxis(Extras extras) => extras.Ser ? BerAxis with { Title = "Bit or symbol error rate" } : BerAxis;

    public static PlotAxis NoiseAxis(bool byEbN0) => new(byEbN0 ? "E_{b}/N_{0} (dB)" : "SNR (dB)");

    /// <summary>One detector's BER with its intervals.</summary>
    public static PlotSeries Series(string label, IEnumerable<SimulationPoint> points, bool byEbN0) => new(label, [..
        RatePoints.WithUpperBounds(
            from point in points
            orderby point.SnrDb
            select new PlotPoint(PositionOf(point, byEbN0), point.Ber, point.BerLow, point.BerHigh)
            {
                IsMarked = point.Warning is not null,
            })]);

    /// <summary>The lines of some curves: each one's BER, and the rates that were asked for, in its colour.</summary>
    /// <param name="curves">The points of each curve, under its label.</param>
    /// <param name="byEbN0">The horizontal axis.</param>
    /// <param name="extras">The other rates to draw.</param>
    /// <param name="theory">Lines to follow them, in colours of their own.</param>
    public static PlotSeries[] Lines(
        IEnumerable<IGrouping<string, SimulationPoint>> curves, bool byEbN0, Extras extras, IEnumerable<PlotSeries> theory)
    {
        IGrouping<string, SimulationPoint>[] all = [.. curves];
        List<PlotSeries> lines = [];
        foreach ((int style, IGrouping<string, SimulationPoint> curve) in all.Index())
        {
            lines.Add(Series(curve.Key, curve, byEbN0) with { Style = style });
            if (extras.Ser && curve.Any(point => point.Ser is not null))
            {
                lines.Add(Rate($"{curve.Key}, SER", curve, byEbN0, point => point.Ser, marks: true) with { Style = style, Dashed = true });
            }

            lines.AddRange(extras.PerUser ? Users(curve, byEbN0, style, isAlone: all.Length == 1) : []);
        }

        int styles = lines.Max(line => line.Style + 1) ?? 0;
        return [.. lines, .. theory.Select((line, index) => line with { Style = styles + index })];
    }

    /// <summary>One point's BER after each iteration.</summary>
    public static PlotSeries Convergence(string label, SimulationPoint point) => new(label, [.. (point.BitErrorsPerIteration ?? [])
        .Select((errors, index) => new PlotPoint(index + 1, (double)errors / point.Bits))]);

    /// <summary>The users of a lone curve get a colour each if there are enough. Otherwise they are pale copies of it.</summary>
    private static IEnumerable<PlotSeries> Users(IGrouping<string, SimulationPoint> curve, bool byEbN0, int style, bool isAlone)
    {
        int users = curve.Max(point => point.UserBer?.Count) ?? 0;
        bool named = isAlone && users < Palette.Colours.Length;
        for (int user = 0; user < users; user++)
        {
            string label = named ? $"user {user + 1}" : user == 0 ? $"{curve.Key}, each of {users} users" : "";
            IEnumerable<SimulationPoint> telling = curve.Where(point => point.UserBitErrors?.ElementAtOrDefault(user) >= UserErrorsToDraw);
            PlotSeries line = Rate(label, telling, byEbN0, point => point.UserBer?.ElementAtOrDefault(user), marks: false);
            bool markers = named || line.Points.Count == 1;
            yield return line with { Thin = true, Pale = !named, Markers = markers, Style = named ? user + 1 : style };
        }
    }

    /// <summary>A rate without intervals, where it is known and not 0.</summary>
    private static PlotSeries Rate(
        string label, IEnumerable<SimulationPoint> points, bool byEbN0, Func<SimulationPoint, double?> rate, bool marks) => new(label, [..
            from point in points
            where rate(point) > 0
            orderby point.SnrDb
            select new PlotPoint(PositionOf(point, byEbN0), rate(point)!.Value) { IsMarked = marks && point.Warning is not null }]);

    private static double PositionOf(SimulationPoint point, bool byEbN0) => byEbN0 ? point.Ebn0Db : point.SnrDb;
}
