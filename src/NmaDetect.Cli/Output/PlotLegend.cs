using OxyPlot;

namespace NmaDetect.Cli.Output;

/// <summary>A line of text on its baseline. It starts at its place, or is centred on it.</summary>
internal sealed record PlacedText(string Text, ScreenPoint At, double FontSize, bool IsCentred = false);

/// <summary>A framed legend: a heading, the curves in aligned columns, and what the signs mean. It lies below the axes.</summary>
internal sealed class PlotLegend
{
    public const double FontSize = 13, SampleLength = 38;

    private const double RowHeight = 18, Padding = 6, Indent = SampleLength + 6, ColumnGap = 10;
    private const int MostColumns = 4;

    private readonly List<PlacedText> _texts = [];
    private readonly List<(StyledCurve, ScreenPoint)> _curves = [];
    private readonly List<(Sign, ScreenPoint)> _signs = [];

    /// <param name="heading">Its first line, or nothing.</param>
    /// <param name="curves">The curves. Those without a label are left out.</param>
    /// <param name="signs">The signs to explain.</param>
    /// <param name="room">The most that it may be wide.</param>
    public PlotLegend(string heading, IEnumerable<StyledCurve> curves, (Sign Sign, string Label)[] signs, double room)
    {
        room -= 2 * Padding;
        string[] headingLines = PlotText.Wrap(heading, FontSize, room);
        StyledCurve[] named = [.. curves.Where(curve => curve.Series.Label != "")];
        StyledCurve[][] columns = Columns(named, room);
        double[] widths = [.. columns.Select(column => Math.Min(WidthOf(column), room))];
        double[] signWidths = [.. signs.Select(sign => EntryWidth(sign.Label))];
        bool signsInOneRow = Across(signWidths) <= room;
        double signsWidth = signsInOneRow ? Across(signWidths) : signWidths.Max();
        double headingWidth = headingLines.Select(line => PlotText.Width(line, FontSize)).DefaultIfEmpty().Max();
        Width = (2 * Padding) + Math.Max(Across(widths), Math.Max(signsWidth, headingWidth));

        double top = Padding / 2;
        foreach (string line in headingLines)
        {
            _texts.Add(new(line, new(Width / 2, BaselineOf(top)), FontSize, IsCentred: true));
            top += RowHeight;
        }

        double bottom = top;
        foreach ((int index, StyledCurve[] column) in columns.Index())
        {
            (double left, double y) = (LeftOf(index, widths), top);
            foreach (StyledCurve curve in column)
            {
                _curves.Add((curve, SampleAt(left, y)));
                y += AddLabel(curve.Series.Label, left, y, room);
            }

            bottom = Math.Max(bottom, y);
        }

        foreach ((int index, (Sign sign, string label)) in signs.Index())
        {
            double left = signsInOneRow ? LeftOf(index, signWidths) : Padding;
            _signs.Add((sign, SampleAt(left, bottom + 2)));
            AddLabel(label, left, bottom + 2, room);
            bottom += signsInOneRow && index < signs.Length - 1 ? 0 : RowHeight + 4;
        }

        Height = _texts.Count > 0 ? bottom + (Padding / 2) : 0;
    }

    public double Width { get; }

    /// <summary>It is 0 if there is nothing to explain.</summary>
    public double Height { get; }

    /// <summary>Places count from the top left corner of the frame.</summary>
    public IReadOnlyList<PlacedText> Texts => _texts;

    public IReadOnlyList<(StyledCurve Curve, ScreenPoint Centre)> CurveSamples => _curves;

    public IReadOnlyList<(Sign Sign, ScreenPoint Centre)> SignSamples => _signs;

    /// <summary>The columns that fit and take the fewest rows. An empty cell costs a row, and a mixed column two.</summary>
    private static StyledCurve[][] Columns(StyledCurve[] curves, double room) => curves.Length == 0 ? [] : Enumerable.Range(1, MostColumns)
        .Select(count => curves.Chunk((curves.Length + count - 1) / count).ToArray())
        .Where(columns => columns.Length == 1 || Across([.. columns.Select(WidthOf)]) <= room)
        .MinBy(columns => (2 * columns[0].Length) - columns[^1].Length + (columns.All(IsOfOneKind) ? 0 : 2))!;

    private static bool IsOfOneKind(StyledCurve[] column) => column.All(curve => curve.Colour == column[0].Colour)
        || column.All(curve => curve.Series.Dashed == column[0].Series.Dashed);

    private static double WidthOf(StyledCurve[] column) => column.Max(curve => EntryWidth(curve.Series.Label));

    private static double EntryWidth(string label) => Indent + PlotText.Width(label, FontSize);

    private static double Across(double[] widths) => widths.Sum() + (ColumnGap * Math.Max(widths.Length - 1, 0));

    private static double LeftOf(int column, double[] widths) => Padding + widths.Take(column).Sum() + (column * ColumnGap);

    private static double BaselineOf(double top) => top + (RowHeight / 2) + (0.35 * FontSize);

    private static ScreenPoint SampleAt(double left, double top) => new(left + (SampleLength / 2), top + (RowHeight / 2));

    /// <summary>Returns the height of the label's lines.</summary>
    private double AddLabel(string label, double left, double top, double room)
    {
        string[] lines = PlotText.Wrap(label, FontSize, room - Indent);
        ScreenPoint StartOf(int row) => new(left + Indent, BaselineOf(top + (row * RowHeight)));
        _texts.AddRange(lines.Select((line, row) => new PlacedText(line, StartOf(row), FontSize)));
        return Math.Max(lines.Length, 1) * RowHeight;
    }
}
