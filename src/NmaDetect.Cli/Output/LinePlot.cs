using NmaDetect.Simulation.Files;

namespace NmaDetect.Cli.Output;

/// <summary>An axis. Without limits it fits the data, in whole decades if it is logarithmic. "E_{b}" sets a subscript.</summary>
internal sealed record PlotAxis(string Title, bool Logarithmic = false, double? Minimum = null, double? Maximum = null)
{
    /// <summary>Whether the values of a linear axis are base-2 logarithms, to be labelled 1, 2, 4 and so on.</summary>
    public bool Doubling { get; init; }

    public bool CanShow(double value) => double.IsFinite(value) && (!Logarithmic || value > 0);
}

/// <summary>A shaded stretch of the X axis, with a label at its foot.</summary>
internal sealed record PlotBand(double From, double To, string Label, bool IsGrey);

/// <summary>A point, with an interval on Y if it has one. An upper bound is drawn apart from the line, as an arrow down from Y.</summary>
internal readonly record struct PlotPoint(double X, double Y, double? Low = null, double? High = null, bool IsUpperBound = false)
{
    /// <summary>Whether it gets a ring, which the legend explains as a warning.</summary>
    public bool IsMarked { get; init; }

    /// <summary>Whether it rests on too few errors to be joined to the line.</summary>
    public bool IsRough { get; init; }

    public bool IsJoined => !IsUpperBound && !IsRough;
}

/// <summary>One curve. Curves with the same <see cref="Style"/> share a colour; by default each has its own.</summary>
internal sealed record PlotSeries(string Label, IReadOnlyList<PlotPoint> Points)
{
    /// <summary>Whether its line is broken even if it is the first of its colour.</summary>
    public bool Dashed { get; init; }

    public bool Markers { get; init; } = true;

    public bool Line { get; init; } = true;

    /// <summary>Whether it is a detail of another curve, drawn finer and beneath the rest. It needs no label.</summary>
    public bool Thin { get; init; }

    /// <summary>Whether it is one of a crowd, whose members need not be told apart.</summary>
    public bool Pale { get; init; }

    public int? Style { get; init; }
}

/// <summary>A line plot for a paper. Its title is stored in the files and not drawn, since a paper has captions.</summary>
internal sealed record LinePlot(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<PlotSeries> Series)
{
    public IReadOnlyList<PlotBand> Bands { get; init; } = [];

    /// <summary>The first line of the legend, such as the panel of a figure.</summary>
    public string Heading { get; init; } = "";

    /// <summary>Writes the SVG, and beside it the TeX if the look asks for that.</summary>
    public void Save(string path, PlotLook look)
    {
        PlotLayout layout = new(this, look);
        if (look.Pgfplots)
        {
            PgfPlot.Save(layout, PlotLook.TexBeside(path));
        }

        AtomicFile.WriteText(path, SvgPlot.Of(layout));
    }

    public string ToSvg(PlotLook? look = null) => SvgPlot.Of(new(this, look ?? new()));
}
