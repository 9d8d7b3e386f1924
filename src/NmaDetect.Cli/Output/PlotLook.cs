namespace NmaDetect.Cli.Output;

/// <summary>The size of a plot. Both sizes are laid out in the same units, in which text is 13 or 14 high.</summary>
/// <param name="Width">The whole width, in units.</param>
/// <param name="AxesHeight">The height inside the axes, in units.</param>
/// <param name="Unit">A unit, in points of 1/72 in.</param>
internal sealed record PlotSize(double Width, double AxesHeight, double Unit)
{
    /// <summary>A unit is a pixel.</summary>
    public static PlotSize Page { get; } = new(640, 400, 0.75);

    /// <summary>One column of an IEEE journal: 3.5 in, with 8 pt text on the axes.</summary>
    public static PlotSize Column { get; } = new(441, 300, 8.0 / 14);
}

/// <summary>How plots are to be drawn. It has no bearing on results.</summary>
internal sealed record PlotLook
{
    public PlotSize Size { get; init; } = PlotSize.Page;

    public bool Grey { get; init; }

    public bool Pgfplots { get; init; }

    /// <summary>A title to draw above the axes.</summary>
    public string Title { get; init; } = "";

    public static string TexBeside(string svg) => Path.ChangeExtension(svg, ".tex");

    /// <summary>The files that saving a plot under this name writes, as a list for a message.</summary>
    public string FilesOf(string svg) => Pgfplots ? $"{svg}, {TexBeside(svg)}" : svg;
}
