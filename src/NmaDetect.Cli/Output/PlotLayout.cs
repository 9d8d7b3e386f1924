using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>Where everything in a plot goes, for the SVG and the TeX alike. Places count right and down from the top left.</summary>
internal sealed class PlotLayout
{
    public const double FontSize = 14;

    private const double Margin = 3, LineHeight = 18, UnderAxes = 48, RightOfAxes = 12;

    public PlotLayout(LinePlot plot, PlotLook look)
    {
        (Plot, Look) = (plot, look);
        PlotSeries[] curves = [.. plot.Series.Select(series => series with
        {
            Points = [.. series.Points.Where(point => plot.X.CanShow(point.X) && plot.Y.CanShow(point.Y))],
        })];
        PlotPoint[] points = [.. curves.SelectMany(series => series.Points)];
        double? lowestArrow = points.Where(point => point.IsUpperBound).Min(point => (double?)point.Y);
        Y = new(plot.Y, [.. points.SelectMany(HeightsOf)], look.Size.AxesHeight, lowestArrow);

        TitleLines = [.. PlotText.Wrap(look.Title, FontSize, Width - (2 * Margin))
            .Select((line, row) => new PlacedText(line, new(Width / 2, (row + 1) * LineHeight), FontSize, IsCentred: true))];
        double left = LineHeight + 12 + Y.Ticks.Select(tick => PlotText.Width(tick.Label, FontSize)).DefaultIfEmpty().Max();
        Area = new(Math.Round(left), 12 + (TitleLines.Count * LineHeight), Width - RightOfAxes - Math.Round(left), look.Size.AxesHeight);
        X = new(plot.X, [.. points.Select(point => point.X)], Area.Width);

        StyledCurve[] styled = CurveStyles.Of(curves, look.Grey, point => Place(point.X, point.Y));
        Curves = [.. styled.OrderBy(curve => curve.Series.Thin ? 0 : curve.Marker is null ? 2 : 1)];
        Legend = new(plot.Heading, styled, [.. Signs.Explain([.. points.Where(IsInside)])], Width - (2 * Margin));
        LegendCorner = new(Math.Min(Area.Center.X - (Legend.Width / 2), Width - Margin - Legend.Width), Area.Bottom + UnderAxes);
    }

    public LinePlot Plot { get; }

    public PlotLook Look { get; }

    /// <summary>The title that the files store.</summary>
    public string Title => Look.Title == "" ? Plot.Title : Look.Title;

    public IReadOnlyList<PlacedText> TitleLines { get; }

    public PlotScale X { get; }

    public PlotScale Y { get; }

    /// <summary>The inside of the axes.</summary>
    public OxyRect Area { get; }

    /// <summary>In the order of drawing: details, curves, and then bounds.</summary>
    public IReadOnlyList<StyledCurve> Curves { get; }

    public PlotLegend Legend { get; }

    public ScreenPoint LegendCorner { get; }

    public double Width => Look.Size.Width;

    public double Height => Math.Ceiling(LegendCorner.Y + Legend.Height + Margin);

    public IEnumerable<PlotPoint> Rings =>
        Curves.SelectMany(curve => curve.Series.Points).Where(point => point.IsMarked && IsInside(point));

    public IEnumerable<PlacedText> BandLabels => Plot.Bands.Select(band =>
        new PlacedText(band.Label, new(XOf((band.From + band.To) / 2), Area.Bottom - 10), FontSize, IsCentred: true));

    public double XOf(double value) => Area.Left + (X.Fraction(value) * Area.Width);

    public double YOf(double value) => Area.Bottom - (Y.Fraction(value) * Area.Height);

    public ScreenPoint Place(double x, double y) => new(XOf(x), YOf(y));

    public bool IsInside(PlotPoint point) => X.Holds(point.X) && Y.Holds(point.Y);

    public IEnumerable<PlotPoint> ArrowsOf(StyledCurve curve) => curve.Series.Points.Where(point => point.IsUpperBound && IsInside(point));

    /// <summary>The intervals, cut off at the axes. One too short to reach beyond the line is left out.</summary>
    public IEnumerable<(double X, double Low, double High)> BarsOf(StyledCurve curve) =>
        from point in curve.Series.Points
        where point is { Low: not null, High: not null, IsUpperBound: false } && IsInside(point)
        let bar = (point.X, Low: Y.Clamp(point.Low!.Value), High: Y.Clamp(point.High!.Value))
        where YOf(bar.Low) - YOf(bar.High) > curve.LineWidth
        select bar;

    /// <summary>The interval of a marked point may reach decades above it, and says more than the point does.</summary>
    private IEnumerable<double> HeightsOf(PlotPoint point) =>
        point is { IsMarked: true, High: { } high } && Plot.Y.CanShow(high) ? [point.Y, high] : [point.Y];
}
