using NmaDetect.Simulation.Files;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace NmaDetect.Cli.Output;

/// <summary>An axis. Without limits it fits the data, in whole decades if it is logarithmic. "E_{b}" sets a subscript.</summary>
internal sealed record PlotAxis(string Title, bool Logarithmic = false, double? Minimum = null, double? Maximum = null)
{
    /// <summary>Whether the values of a linear axis are base-2 logarithms, to be labelled 1, 2, 4 and so on.</summary>
    public bool Doubling { get; init; }
}

/// <summary>A shaded stretch of the X axis, with a label at its foot.</summary>
internal sealed record PlotBand(double From, double To, string Label, bool IsGrey = false);

/// <summary>A point, with an interval on Y if it has one. An upper bound is drawn apart from the line, as an arrow down from Y.</summary>
internal readonly record struct PlotPoint(double X, double Y, double? Low = null, double? High = null, bool IsUpperBound = false)
{
    /// <summary>Whether it gets a ring, which the legend explains as a warning.</summary>
    public bool IsMarked { get; init; }
}

/// <summary>One curve. Curves with the same <see cref="Style"/> share a colour and a marker; by default each has its own.</summary>
internal sealed record PlotSeries(string Label, IReadOnlyList<PlotPoint> Points)
{
    public bool Dashed { get; init; }

    public bool Markers { get; init; } = true;

    public bool Line { get; init; } = true;

    /// <summary>Whether it is a detail of another curve, drawn finer and beneath the rest. It needs no label.</summary>
    public bool Thin { get; init; }

    public bool Pale { get; init; }

    public int? Style { get; init; }
}

/// <summary>A line plot for a paper, as SVG. Colours are Okabe and Ito's, and markers differ too, so that it survives grey print.</summary>
internal sealed record LinePlot(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<PlotSeries> Series)
{
    public const string MarkLabel = "the rate may be wrong: see the point's warning in results.csv";

    public static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9", "#777777"];

    public static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle, MarkerType.Cross, MarkerType.Star, MarkerType.Plus];

    public IReadOnlyList<PlotBand> Bands { get; init; } = [];

    public void Save(string path) => AtomicFile.WriteText(path, ToSvg());

    public string ToSvg()
    {
        PlotSeries[] curves = [.. Series.Select(series => series with { Points = [.. series.Points.Where(CanBeDrawn)] })];
        PlotPoint[] points = [.. curves.SelectMany(series => series.Points)], marked = [.. points.Where(point => point.IsMarked)];
        PlotModel model = new()
        {
            Title = SvgText.Prepare(Title),
            TitleFontSize = Title.Length > 75 ? 12 : 14,
            TitleFontWeight = FontWeights.Normal,
            ClipTitle = false,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 14,
            Background = OxyColors.White,
            Padding = new(10, 10, 20, 10),
        };
        model.Axes.Add(CreateAxis(X, AxisPosition.Bottom, [.. points.Select(point => point.X)]));
        model.Axes.Add(CreateAxis(Y, AxisPosition.Left, [.. points.Select(point => point.Y), .. marked.Select(TopOf)]));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 13,
            LegendSymbolLength = 28,
            LegendLineSpacing = 4,
        });
        foreach (PlotBand band in Bands)
        {
            AddBand(model, band, model.Axes[1].Minimum);
        }

        foreach ((int index, PlotSeries curve) in curves.Index().OrderBy(curve => !curve.Item.Thin))
        {
            AddCurve(model, curve, curve.Style ?? index, model.Axes[1].Minimum);
        }

        AddRings(model, marked);
        int legendLetters = Series.Where(series => series.Label != "").Sum(series => series.Label.Length + 9);
        int legendRows = (marked.Length > 0 ? 2 : 1) + (legendLetters / 72);
        return SvgText.Export(model, 640, 470 + (20 * legendRows));
    }

    /// <summary>The interval of a marked point may reach decades above it, and says more than the point does.</summary>
    private static double TopOf(PlotPoint point) => point.High is { } high && double.IsFinite(high) ? Math.Max(high, point.Y) : point.Y;

    private static void AddRings(PlotModel model, PlotPoint[] marked)
    {
        if (marked.Length > 0)
        {
            model.Series.Add(new LineSeries
            {
                Title = MarkLabel,
                ItemsSource = marked.Select(point => new DataPoint(point.X, point.Y)),
                Color = OxyColors.Transparent,
                MarkerType = MarkerType.Circle,
                MarkerSize = 7.5,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = OxyColors.Red,
                MarkerStrokeThickness = 1.5,
            });
        }
    }

    /// <summary>The shade lies under the grid, and the label over it.</summary>
    private static void AddBand(PlotModel model, PlotBand band, double bottom)
    {
        OxyColor shade = band.IsGrey ? OxyColor.FromRgb(236, 236, 236) : OxyColor.FromRgb(255, 243, 205);
        model.Annotations.Add(
            new RectangleAnnotation { MinimumX = band.From, MaximumX = band.To, Fill = shade, Layer = AnnotationLayer.BelowAxes });
        model.Annotations.Add(new TextAnnotation
        {
            Text = SvgText.Prepare(band.Label),
            TextPosition = new((band.From + band.To) / 2, bottom),
            Offset = new(0, -10),
            Padding = new(1),
            Background = shade,
            StrokeThickness = 0,
            Layer = AnnotationLayer.BelowSeries,
        });
    }

    private static Axis CreateAxis(PlotAxis spec, AxisPosition position, double[] values)
    {
        Axis axis = spec.Logarithmic ? new LogarithmicAxis() : new LinearAxis { MinimumPadding = 0.03, MaximumPadding = 0.03 };
        axis.LabelFormatter = spec.Logarithmic ? PowerOfTen
            : spec.Doubling ? value => $"{Math.Pow(2, value):G6}"
            : value => $"{Math.Round(value, 12) + 0.0:G6}".Replace('-', '−');
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.TickStyle) = (position, SvgText.Prepare(spec.Title), 10, TickStyle.Inside);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(205, 205, 205));
        (axis.Minimum, axis.Maximum) = (spec.Minimum ?? double.NaN, spec.Maximum ?? double.NaN);
        if (spec.Logarithmic)
        {
            // A hair wider than asked, or rounding could cost the decade at either end its label.
            axis.Minimum = 0.9999 * (spec.Minimum ?? Math.Pow(10, Math.Floor(Math.Log10(values.DefaultIfEmpty(0.1).Min()) - 0.05)));
            axis.Maximum = 1.0001 * (spec.Maximum ?? Math.Pow(10, Math.Ceiling(Math.Log10(values.DefaultIfEmpty(1).Max()))));
            (axis.MinorGridlineStyle, axis.MinorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(238, 238, 238));

            // Room for about one major tick a decade; with more room, OxyPlot would put some between the decades.
            axis.IntervalLength = Math.Max(20, 300 / Math.Max(Math.Log10(axis.Maximum / axis.Minimum), 1));
        }
        else if (values.Distinct().Count() == 1)
        {
            (axis.Minimum, axis.Maximum) = (spec.Minimum ?? values[0] - 1, spec.Maximum ?? values[0] + 1);
        }

        if (!spec.Logarithmic && position == AxisPosition.Bottom && values.All(double.IsInteger))
        {
            axis.MinimumMajorStep = axis.MinimumMinorStep = 1;
        }

        return axis;
    }

    private static string PowerOfTen(double value)
    {
        double exponent = Math.Round(Math.Log10(value)) + 0.0;
        return Math.Abs(Math.Log10(value) - exponent) < 1e-6 ? SvgText.Prepare($"10^{{{exponent}}}".Replace('-', '−')) : "";
    }

    private void AddCurve(PlotModel model, PlotSeries curve, int style, double bottom)
    {
        OxyColor colour = OxyColor.Parse(Colours[style % Colours.Length]);
        colour = curve.Pale ? OxyColor.Interpolate(colour, OxyColors.White, 0.6) : colour;
        LineSeries intervals = new() { Color = colour, StrokeThickness = 1, LineStyle = LineStyle.Solid };
        foreach (PlotPoint point in curve.Points.Where(point => point is { Low: not null, High: not null, IsUpperBound: false }))
        {
            double low = Y.Logarithmic ? Math.Max(point.Low!.Value, bottom) : point.Low!.Value;
            intervals.Points.AddRange([new(point.X, low), new(point.X, point.High!.Value), DataPoint.Undefined]);
        }

        model.Series.Add(intervals);
        model.Series.Add(new LineSeries
        {
            Title = SvgText.Prepare(curve.Label),
            ItemsSource = curve.Points.Where(point => !point.IsUpperBound).Select(point => new DataPoint(point.X, point.Y)),

            // The legend would draw a line of LineStyle.None as a solid one.
            Color = curve.Line ? colour : OxyColors.Transparent,
            StrokeThickness = curve.Thin ? 0.8 : 1.6,
            LineStyle = curve.Dashed ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = curve.Markers ? Markers[style % Markers.Length] : MarkerType.None,
            MarkerSize = curve.Thin ? 2 : 3.5,
            MarkerFill = curve.Dashed ? OxyColors.White : colour,
            MarkerStroke = colour,
        });
        model.Series.Add(new LineSeries
        {
            ItemsSource = curve.Points.Where(point => point.IsUpperBound).Select(point => new DataPoint(point.X, point.Y)),
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Custom,
            MarkerOutline = [new(-1, 0), new(1, 0), new(0, 0), new(0, 2), new(-0.7, 2), new(0, 3), new(0.7, 2), new(0, 2), new(0, 0)],
            MarkerSize = 5,
            MarkerFill = colour,
            MarkerStroke = colour,
        });
    }

    private bool CanBeDrawn(PlotPoint point) =>
        double.IsFinite(point.X) && double.IsFinite(point.Y) && (!X.Logarithmic || point.X > 0) && (!Y.Logarithmic || point.Y > 0);
}
