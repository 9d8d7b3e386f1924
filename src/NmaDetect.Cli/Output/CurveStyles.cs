using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>A curve and how it is drawn. Without a dash it has no line, and with an empty one a solid line.</summary>
internal sealed record StyledCurve(PlotSeries Series, OxyColor Colour, Marker? Marker, double[]? Dash)
{
    public double LineWidth => Series.Thin ? 0.8 : Marker is null ? 1.3 : 1.5;

    public double MarkerLineWidth => Series.Thin ? 0.8 : 1.2;

    public double MarkerRadius { get; init; }

    public bool IsFilled { get; init; }

    /// <summary>The points that get a marker.</summary>
    public IReadOnlyList<PlotPoint> Marks { get; init; } = [];
}

/// <summary>Gives each curve a marker and a dash that no other has together, and keeps curves that coincide in sight.</summary>
internal static class CurveStyles
{
    /// <summary>Markers closer than <see cref="Touching"/> hide each other. Those of one curve keep <see cref="Spacing"/>.</summary>
    private const double Touching = 3.5, Spacing = 24;

    /// <summary>Curves that coincide take turns if they have this many points. Otherwise up to three markers nest in each other.</summary>
    private const int PointsForTurns = 14, MostNested = 3;

    /// <summary>The curves of one colour differ in their dashes, and go in pairs of one shape: an open marker, then a filled.</summary>
    public static StyledCurve[] Of(PlotSeries[] curves, bool grey, Func<PlotPoint, ScreenPoint> place)
    {
        int[] styles = [.. curves.Select((curve, index) => curve.Style ?? index)];
        int[] ranks = [.. styles.Select((style, index) =>
            Enumerable.Range(0, index).Count(other => styles[other] == style && curves[other] is { Markers: true, Pale: false }))];
        bool IsSecond(int index) => ranks[index] % 2 == 1 && !curves[index].Pale;
        ScreenPoint[][] places = [.. curves.Select(curve => curve.Points.Select(place).ToArray())];
        List<int>[] bundles = Bundles(curves, places);
        bool besideBounds = curves.Any(curve => curve is { Markers: false, Thin: false }) && curves.Any(curve => curve.Markers);
        List<StyledCurve> styled = [];
        foreach ((int index, PlotSeries curve) in curves.Index())
        {
            int shape = styles[index] + (curve.Pale ? 0 : ranks[index] / 2 * (styles.Max() + 1));
            Marker? marker = curve.Markers ? Palette.Markers[shape % Palette.Markers.Length] : null;

            // Where a colour has several curves, the dash tells which is which, so only a lone one changes it to let others show.
            bool givesWay = !curve.Thin && styles.Count(style => style == styles[index]) == 1;
            IEnumerable<StyledCurve> rivals = styled.Where((earlier, other) => !curve.Pale && !earlier.Series.Pale
                && (earlier.Marker == marker || styles[other] == styles[index] || (givesWay && bundles[index].Contains(other))));
            OxyColor colour = Palette.ColourOf(curve, styles[index], grey, besideBounds);
            StyledCurve plain = new(curve, colour, marker, curve.Line ? FreeDash(curve, [.. rivals]) : null) { IsFilled = IsSecond(index) };
            styled.Add(WithMarks(plain, index, [.. bundles[index].OrderByDescending(IsSecond)], places));
        }

        return [.. styled];
    }

    private static double[] FreeDash(PlotSeries curve, StyledCurve[] rivals) => Enumerable.Range(curve.Dashed ? 1 : 0, rivals.Length + 1)
        .Select(Palette.Dash)
        .First(dash => !rivals.Any(rival => rival.Dash?.SequenceEqual(dash) == true));

    /// <summary>For each curve, those whose markers it would hide or be hidden by, itself among them.</summary>
    private static List<int>[] Bundles(PlotSeries[] curves, ScreenPoint[][] places)
    {
        List<int>[] bundles = new List<int>[curves.Length];
        for (int index = 0; index < curves.Length; index++)
        {
            bundles[index] = Enumerable.Range(0, index)
                .Where(other => CanHide(curves[index], curves[other]) && Coincide(places[index], places[other]))
                .Select(other => bundles[other])
                .FirstOrDefault() ?? [];
            bundles[index].Add(index);
        }

        return bundles;
    }

    private static bool CanHide(PlotSeries one, PlotSeries other) => one.Markers && other.Markers && !one.Pale && one.Thin == other.Thin;

    /// <summary>Whether half the points of the shorter curve touch the other's.</summary>
    private static bool Coincide(ScreenPoint[] one, ScreenPoint[] other)
    {
        int touching = one.Count(point => other.Any(near => near.DistanceTo(point) < Touching));
        return touching > 0 && 2 * touching >= Math.Min(one.Length, other.Length);
    }

    /// <summary>Of markers that nest, only the innermost can be filled.</summary>
    private static StyledCurve WithMarks(StyledCurve curve, int index, List<int> bundle, ScreenPoint[][] places)
    {
        if (curve.Marker is null)
        {
            return curve;
        }

        int fewest = Math.Max(bundle.Min(member => places[member].Length), 1);
        int turns = Math.Min(fewest >= PointsForTurns ? bundle.Count : (bundle.Count + MostNested - 1) / MostNested, fewest);
        (int nesting, int turn) = Math.DivRem(bundle.IndexOf(index), turns);

        // A marker of a curve without a line is all that shows of its point.
        ScreenPoint[] own = places[index];
        double length = own.Zip(own.Skip(1), (from, to) => from.DistanceTo(to)).Sum();
        int sparse = (int)Math.Ceiling(Spacing * (own.Length - 1) / Math.Max(length, Spacing * 4));
        int stride = curve.Dash is null ? 1 : Math.Max(turns, sparse);
        int first = curve.Dash is null ? 0 : bundle.Count > 1 ? turn * stride / turns : index % stride;
        bool isFilled = curve.IsFilled && nesting == 0 && !curve.Marker.Spokes;
        return curve with
        {
            IsFilled = isFilled,
            MarkerRadius = curve.Marker.Scale * (curve.Series.Thin ? 2.3 + (1.2 * nesting) : isFilled ? 2.4 : 3.4 + (1.6 * nesting)),
            Marks = [.. curve.Series.Points.Where((point, at) => at % stride == first || !point.IsJoined || point.IsMarked)],
        };
    }
}
