using System.Text;
using NmaDetect.Cli.Reproduction.Claims;

namespace NmaDetect.Cli.Reproduction;

/// <summary>The table of the papers' claims, in Markdown.</summary>
internal static class ClaimsPage
{
    private const string Method = """
        `nmadetect claims` wrote this page from the stored points of the figures. The claims are those in the papers' text; none was read
        off a plot. A gap is the extra SNR that one curve needs to reach a BER, and ± gives its 95% interval.

        A claim is **reproduced** if the whole interval lies in its range, with the paper's own algorithm and at the paper's own BER. It
        **differs** if the whole interval lies outside, or a curve levels off above that BER. Either must hold under every choice that was
        tried for what the paper leaves open; each choice has its line. Otherwise, or if choices lie on both sides of the range, it
        **cannot be told**.

        The ranges follow one rule. A number of dB holds to ±0.5 dB, a diversity to ±0.5, a number of iterations to a fifth, and any other
        to the digits given. "Similar", "near" and the like mean within 1 dB, or 0.5 dB where the paper itself calls 1 dB a loss.
        "Significant" means more than 1 dB, and "better" means by any margin. A BER in brackets is ours, where the paper names none.
        Iterations have settled when the BER stays within 10% of its last value; the brackets after them are for 20% and 5%.
        """;

    public static string Of(IReadOnlyList<StoredFigure> figures)
    {
        (StoredFigure Figure, Finding Finding)[] rows = [.. figures.SelectMany(figure => figure.Findings.Select(found => (figure, found)))];
        IGrouping<string, (StoredFigure Figure, Finding Finding)>[] papers = [.. rows.GroupBy(row => row.Figure.Source.PaperTitle)];
        StringBuilder page = new($"# The papers' claims\n\n{Method.ReplaceLineEndings("\n")}\n\n");
        page.Append(Markdown.Head("Paper", "Reproduced", "Differ", "Cannot be told"));
        Array.ForEach(papers, paper => page.Append(Tally(paper.Key, paper.Select(row => row.Finding))));
        page.Append(Tally("All", rows.Select(row => row.Finding)));
        foreach (IGrouping<string, (StoredFigure Figure, Finding Finding)> paper in papers)
        {
            page.Append("\n## ").Append(paper.Key).Append("\n\n").Append(Markdown.Head("Fig.", "Claim", "Range", "Measured", "Verdict"));
            foreach ((StoredFigure figure, Finding finding) in paper)
            {
                page.Append(Markdown.Row(
                    figure.Figure.IsQuick ? $"{figure.Source.Number} (quick)" : $"{figure.Source.Number}",
                    finding.Claim.Says,
                    FindingText.RangeOf(finding.Claim),
                    string.Join('\n', FindingText.LinesOf(finding)),
                    FindingText.VerdictOf(finding)));
            }
        }

        return page.ToString();
    }

    private static string Tally(string name, IEnumerable<Finding> findings) =>
        Markdown.Row([name, .. Enum.GetValues<Verdict>().Select(verdict => $"{findings.Count(finding => finding.Verdict == verdict)}")]);
}
