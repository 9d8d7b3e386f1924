namespace NmaDetect.Cli.Output;

/// <summary>What to draw of measured error rates. Points come in the order of the axis, each with its 95% interval.</summary>
internal static class RatePoints
{
    /// <summary>The ratio of an interval's ends that about eight independent errors give.</summary>
    private const double WidestRatio = 4;

    /// <summary>
    /// A point with no errors, or a rough one under the floor, becomes its upper bound. That is left out if it lies above the last
    /// rate that was measured: then it says nothing, and would read as a rise. One with a warning is always drawn.
    /// </summary>
    public static IEnumerable<PlotPoint> WithUpperBounds(IEnumerable<PlotPoint> points, double floor = 0)
    {
        double lastMeasured = double.PositiveInfinity;
        foreach (PlotPoint point in points)
        {
            if (point.Y > 0 && !(point.IsRough && point.Y < floor))
            {
                lastMeasured = point.Y;
                yield return point;
            }
            else if (point.High is { } high && (high < lastMeasured || point.IsMarked))
            {
                yield return point with { Y = high, Low = null, High = null, IsUpperBound = true };
            }
        }
    }

    /// <summary>Calls rough the points with errors that come after the last one with a narrow interval.</summary>
    public static IEnumerable<PlotPoint> WithRoughEnd(PlotPoint[] points)
    {
        int lastNarrow = Array.FindLastIndex(points, point => point.Y > 0 && !(point.High > WidestRatio * point.Low));
        return points.Select((point, index) => point with { IsRough = index > lastNarrow && point.Y > 0 });
    }
}
