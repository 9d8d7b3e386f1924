using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Cli.Output;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>The speed map's picture: a row for each system, a marker for each share, and a dashed line at each geometric mean.</summary>
internal static class MapPlot
{
    private const double DenseLimit = 100;

    public static string ToSvg(string cpu, IReadOnlyList<Workload> systems, IReadOnlyList<MapColumn> columns)
    {
        PlotModel model = new()
        {
            Title = SvgText.Prepare($"One core of {cpu}"),
            TitleFontSize = 14,
            TitleFontWeight = FontWeights.Normal,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Padding = new(10, 10, 25, 10),
        };
        model.Axes.Add(ShareAxis([DenseLimit, .. columns.SelectMany(column => column.Shares).Select(share => share.Value)]));
        model.Axes.Add(SystemAxis(systems));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendFontSize = 13,
            LegendLineSpacing = 4,
        });
        model.Annotations.Add(Upright(DenseLimit, OxyColors.Black, LineStyle.Solid));
        for (int index = 0; index < columns.Count; index++)
        {
            Add(model, columns[index], index, offset: 0.16 * (index - ((columns.Count - 1) / 2.0)));
        }

        return SvgText.Export(model, 1000, 110 + (24 * systems.Count) + (20 * columns.Count));
    }

    private static LogarithmicAxis ShareAxis(double[] shares) => new()
    {
        Position = AxisPosition.Bottom,
        Title = "Share of the dense limit (dashed: geometric mean)",
        AxisTitleDistance = 10,
        Minimum = 0.9999 * Math.Pow(10, Math.Floor(Math.Log10(shares.Min() / 1.2))),
        Maximum = 1.0001 * Math.Pow(10, Math.Ceiling(Math.Log10(shares.Max() * 1.2))),
        LabelFormatter = share => Math.Abs(Math.IEEERemainder(Math.Log10(share), 1)) < 1e-6 ? $"{share:0.###}%" : "",
        IntervalLength = 100,
        TickStyle = TickStyle.Inside,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(205, 205, 205),
        MinorGridlineStyle = LineStyle.Solid,
        MinorGridlineColor = OxyColor.FromRgb(238, 238, 238),
    };

    private static LinearAxis SystemAxis(IReadOnlyList<Workload> systems) => new()
    {
        Position = AxisPosition.Left,
        StartPosition = 1,
        EndPosition = 0,
        Minimum = -0.7,
        Maximum = systems.Count - 0.3,
        MajorStep = 1,
        MinorStep = 1,
        LabelFormatter = row => SvgText.Prepare(systems.ElementAtOrDefault((int)Math.Round(row))?.Name ?? ""),
        TickStyle = TickStyle.None,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(225, 225, 225),
    };

    private static LineAnnotation Upright(double share, OxyColor colour, LineStyle style) =>
        new() { Type = LineAnnotationType.Vertical, X = share, Color = colour, LineStyle = style, Layer = AnnotationLayer.BelowSeries };

    private static void Add(PlotModel model, MapColumn column, int style, double offset)
    {
        OxyColor colour = OxyColor.Parse(Palette.Colours[style]);
        LineSeries spreads = new() { Color = colour, StrokeThickness = 1 };
        LineSeries markers = new()
        {
            Title = $"{column.Kind.Name()}, {Vectors.NameOf(column.Lanes)}: "
                + $"worst {column.Worst.Digits}%, geometric mean {column.Mean.Digits}%",
            Color = OxyColors.Transparent,
            MarkerType = Palette.OxyMarkers[style],
            MarkerFill = colour,
            MarkerSize = 4,
        };
        foreach ((int row, Figure share) in column.Shares.Index())
        {
            double spread = Math.Min(share.Spread ?? 0, 0.9 * share.Value);
            double y = row + offset;
            markers.Points.Add(new(share.Value, y));
            spreads.Points.AddRange([new(share.Value - spread, y), new(share.Value + spread, y), DataPoint.Undefined]);
        }

        model.Series.Add(spreads);
        model.Series.Add(markers);
        model.Annotations.Add(Upright(column.Mean.Value, colour, LineStyle.Dash));
    }
}
