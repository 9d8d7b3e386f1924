using NmaDetect.Cli.Output;
using NmaDetect.Cli.Reproduction.Claims;

namespace NmaDetect.Cli.Reproduction;

/// <summary>What the terminal shows of a measured figure: its gaps and its claims.</summary>
internal static class FigureReport
{
    public static string InPanel(string label, string panel) => panel == "" ? label : $"{label} ({panel})";

    public static void PrintGaps(StoredFigure stored)
    {
        Judge judge = stored.CreateJudge();
        TextTable table = new("curve", "against", "at BER", $"more {stored.Axis}, dB (95% interval)", "paper");
        foreach ((Question gap, string paper) in stored.Figure.Gaps)
        {
            table.Add(InPanel(gap.Labels[0], gap.Panel), gap.Labels[1], $"{gap.At:0e+0}", $"{judge.Ask(gap)}", paper);
        }

        if (stored.Figure.Gaps.Count > 0)
        {
            table.Print();
        }
    }

    /// <param name="stored">The figure.</param>
    /// <param name="isAsWritten">False if flags changed its systems, so that the claims are not about them.</param>
    public static void PrintClaims(StoredFigure stored, bool isAsWritten)
    {
        foreach (Finding finding in stored.Findings)
        {
            Console.WriteLine($"Claim: {finding.Claim.Says} ({FindingText.RangeOf(finding.Claim)})");
            Array.ForEach([.. FindingText.LinesOf(finding)], line => Console.WriteLine($"  {line}"));
            Console.WriteLine($"  {(isAsWritten ? FindingText.VerdictOf(finding) : "No verdict: the flags changed the systems")}.");
        }
    }
}
