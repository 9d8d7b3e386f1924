using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace NmaDetect.Cli.Output;

/// <summary>The points that each user sends, as SVG: one square panel for each resource, all to one scale.</summary>
internal static class ConstellationPlot
{
    private const int Side = 300, Margin = 56, LegendHeight = 52, MostPanels = 36, MostUsersInPanel = 8, MostLabels = 24;
    private const int Width = Side + Margin + 16, Height = Side + Margin + LegendHeight;

    public static string ToSvg(Codebook codebook)
    {
        int panels = Math.Min(codebook.Graph.Resources, MostPanels);
        int columns = (int)Math.Ceiling(Math.Sqrt(panels)), rows = (panels + columns - 1) / columns;
        IEnumerable<string> drawn = Enumerable.Range(0, panels).Select(resource =>
        {
            string svg = SvgText.Export(Panel(codebook, resource), Width, Height);
            string place = $"translate({resource % columns * Width} {resource / columns * Height})";

            // Each panel numbers its clip paths from the start, and names must be unique in the whole document.
            svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..];
            svg = svg.Replace(" id=\"", $" id=\"r{resource}").Replace("url(#", $"url(#r{resource}");
            return $"<g transform=\"{place}\">{svg}</g>\n";
        });
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{columns * Width}\" height=\"{rows * Height}\">\n"
            + $"<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{string.Concat(drawn)}</svg>\n";
    }

    private static PlotModel Panel(Codebook codebook, int resource)
    {
        int[] edges = codebook.Graph.EdgesOn(resource).ToArray();
        string cut = edges.Length > MostUsersInPanel ? $", first {MostUsersInPanel} of {edges.Length} users" : "";
        PlotModel model = new()
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 12,
            Padding = new(0),
            PlotMargins = new(Margin, 0, Width - Side - Margin, Margin),
            PlotType = PlotType.Cartesian,
        };
        model.Axes.Add(CreateAxis(AxisPosition.Bottom, "Real part", 1.2 * codebook.Peak));
        model.Axes.Add(CreateAxis(AxisPosition.Left, "Imaginary part", 1.2 * codebook.Peak));
        model.Legends.Add(new Legend
        {
            LegendTitle = $"Resource {resource}{(codebook.Graph.Resources > MostPanels ? $" of {codebook.Graph.Resources}" : "")}{cut}",
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendOrientation = LegendOrientation.Horizontal,
        });
        bool labelled = codebook is { TransmitAntennas: 1, Slots: 1 } && edges.Length * codebook.Codewords <= MostLabels;
        foreach ((int place, int edge) in edges.Take(MostUsersInPanel).Index())
        {
            AddUser(model, codebook, edge, place, labelled);
        }

        return model;
    }

    private static LinearAxis CreateAxis(AxisPosition position, string title, double reach) => new()
    {
        Position = position,
        Title = title,
        Minimum = -reach,
        Maximum = reach,
        IntervalLength = 45,
        TickStyle = TickStyle.Inside,
        ExtraGridlines = [0],
        ExtraGridlineColor = OxyColors.LightGray,
        LabelFormatter = value => $"{(Math.Abs(value) < reach * 1e-9 ? 0 : value):G4}".Replace('-', '−'),
    };

    /// <summary>Markers are hollow, so that users who share a point all show.</summary>
    private static void AddUser(PlotModel model, Codebook codebook, int edge, int place, bool labelled)
    {
        int size = codebook.TransmitAntennas * codebook.Slots;
        OxyColor colour = OxyColor.Parse(Palette.Colours[place % Palette.Colours.Length]);
        ComplexF[] values = codebook.ValuesOn(edge).ToArray();
        IGrouping<DataPoint, int>[] points = [.. values
            .Index()
            .Where(entry => size == 1 || entry.Item != default)
            .GroupBy(entry => new DataPoint(entry.Item.Real, entry.Item.Imaginary), entry => entry.Index)
            .Take(Limits.Codewords)];
        model.Series.Add(new LineSeries
        {
            Title = $"user {codebook.Graph.UserOf(edge)}",
            ItemsSource = points.Select(point => point.Key),
            Color = OxyColors.Transparent,
            MarkerType = Palette.OxyMarkers[place % Palette.OxyMarkers.Length],
            MarkerSize = 4,
            MarkerFill = OxyColors.Transparent,
            MarkerStroke = colour,
            MarkerStrokeThickness = 1.5,
        });
        foreach (IGrouping<DataPoint, int> point in labelled ? points : [])
        {
            model.Annotations.Add(new TextAnnotation
            {
                Text = string.Join(' ', point.Select(codeword => Convert.ToString(codeword, 2).PadLeft(codebook.BitsPerCodeword, '0'))),
                TextPosition = point.Key,
                Offset = new(0, place % 2 == 0 ? -6 : 18),
                TextColor = colour,
                FontSize = 10,
                StrokeThickness = 0,
            });
        }
    }
}
