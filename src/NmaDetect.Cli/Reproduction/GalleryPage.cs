using System.Text;
using NmaDetect.Simulation.Results;

namespace NmaDetect.Cli.Reproduction;

/// <summary>A Markdown page with the plots of the papers' figures, and links to their points.</summary>
internal static class GalleryPage
{
    private const string Opening = """
        # The papers' figures

        `nmadetect gallery` drew these from the stored points that each figure links to. Bars are 95% intervals. K users share N
        subcarriers, with T transmit antennas each and R receive antennas, over L taps. A figure's points include those of the curves
        that only its claims use.

        """;

    /// <param name="figures">Each figure with the file names of its plots.</param>
    public static string Of(IEnumerable<(StoredFigure Stored, string[] Plots)> figures)
    {
        StringBuilder page = new(Opening.ReplaceLineEndings("\n"));
        foreach (IGrouping<string, (StoredFigure Stored, string[] Plots)> paper in figures.GroupBy(pair => pair.Stored.Source.PaperTitle))
        {
            page.Append("\n## ").Append(paper.Key).Append('\n');
            page.AppendJoin("", paper.Select(pair => Section(pair.Stored.Figure, pair.Plots)));
        }

        return page.ToString();
    }

    private static string Section(Figure figure, string[] plots)
    {
        string images = string.Concat(plots.Select(plot => $"![{Path.GetFileNameWithoutExtension(plot)}]({plot})\n"));
        string assumed = figure.Assumed == "" ? "" : $"Assumed: {Markdown.Text(figure.Assumed)}\n\n";
        return $"\n### {Markdown.Text(figure.Title)}\n\n{images}\n{assumed}"
            + $"[Points]({figure.Name}/{ResultFiles.CsvName}) of `nmadetect reproduce {figure.Name}{(figure.IsQuick ? "" : " --full")}`\n";
    }
}
