namespace NmaDetect.Cli.Output;

internal enum Sign
{
    Arrow,
    Bar,
    Ring,
}

/// <summary>The signs beside a curve's markers: their sizes, and what the legend says of them.</summary>
internal static class Signs
{
    public const double ArrowLength = 16, RingRadius = 9.5, LineWidth = 1;

    public const string NoErrors = "No errors: upper bound", NoneOrFewErrors = "Too few errors: upper bound";
    public const string FewErrors = "Not joined: few errors", Warned = "Estimate in doubt";

    /// <summary>A line of the legend for each sign that some of the points have.</summary>
    public static IEnumerable<(Sign Sign, string Label)> Explain(PlotPoint[] points)
    {
        if (points.Any(point => point.IsUpperBound))
        {
            yield return (Sign.Arrow, points.Any(point => point is { IsUpperBound: true, IsRough: true }) ? NoneOrFewErrors : NoErrors);
        }

        if (points.Any(point => point is { IsUpperBound: false, IsRough: true }))
        {
            yield return (Sign.Bar, FewErrors);
        }

        if (points.Any(point => point.IsMarked))
        {
            yield return (Sign.Ring, Warned);
        }
    }
}
