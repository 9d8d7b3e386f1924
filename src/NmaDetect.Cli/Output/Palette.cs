using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>A marker: a circle if it has no corners, and otherwise a regular polygon or its spokes.</summary>
/// <param name="Corners">The number of corners. The first points up.</param>
/// <param name="Pgf">The name of the mark in pgfplots.</param>
/// <param name="Scale">Its radius beside that of a circle that looks as large.</param>
/// <param name="Turn">The degrees by which it is turned anticlockwise.</param>
/// <param name="Spokes">Whether the corners are joined to the centre, and not to each other.</param>
internal sealed record Marker(int Corners, string Pgf, double Scale, int Turn = 0, bool Spokes = false);

/// <summary>The colours, markers and dashes of plots. The colours are Okabe and Ito's.</summary>
internal static class Palette
{
    public static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9", "#777777"];

    /// <summary>For the plots that OxyPlot draws.</summary>
    public static readonly MarkerType[] OxyMarkers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle, MarkerType.Cross, MarkerType.Star, MarkerType.Plus];

    public static readonly Marker[] Markers =
    [
        new(0, "o", 1), new(4, "square", 1.25, Turn: 45), new(3, "triangle", 1.3), new(4, "square", 1.25), new(3, "triangle", 1.3, 180),
        new(4, "+", 1.3, Turn: 45, Spokes: true), new(3, "triangle", 1.3, Turn: 90), new(5, "star", 1.3, Spokes: true),
        new(3, "triangle", 1.3, Turn: 270), new(5, "pentagon", 1.15),
    ];

    private static readonly double[][] Dashes =
        [[], [7, 4], [1.6, 2.6], [9, 3, 1.6, 3], [15, 4], [8, 2.5, 1.6, 2.5, 1.6, 2.5], [3.5, 3.5], [13, 3, 5, 3], [1.6, 6.5]];

    private static readonly string[] Greys = ["#000000", "#777777", "#444444"], GreysUnderBlack = ["#555555", "#888888"];

    /// <summary>The lengths of a pattern's strokes and gaps. Pattern 0 is solid, and no two are alike.</summary>
    public static double[] Dash(int pattern) => pattern < Dashes.Length
        ? Dashes[pattern]
        : [5, 2, .. Enumerable.Repeat(1.8, 2 * (pattern - Dashes.Length + 3))];

    /// <summary>A curve without markers is darker than the rest, so that a bound shows where it lies on the curve of its colour.</summary>
    public static OxyColor ColourOf(PlotSeries curve, int style, bool grey, bool besideBounds)
    {
        string[] choice = !grey ? Colours : besideBounds ? GreysUnderBlack : Greys;
        OxyColor colour = OxyColor.Parse(choice[style % choice.Length]);
        return curve.Pale ? OxyColor.Interpolate(colour, OxyColors.White, 0.6)
            : curve.Markers ? colour
            : OxyColor.Interpolate(colour, OxyColors.Black, grey ? 1 : besideBounds ? 0.45 : 0);
    }

    public static OxyColor Grid => OxyColor.Parse("#CDCDCD");

    public static OxyColor MinorGrid => OxyColor.Parse("#EBEBEB");

    public static OxyColor Ring(bool grey) => grey ? OxyColors.Black : OxyColors.Red;

    public static OxyColor Shade(PlotBand band, bool grey) => OxyColor.Parse(band.IsGrey ? "#ECECEC" : grey ? "#DADADA" : "#FFF3CD");
}
