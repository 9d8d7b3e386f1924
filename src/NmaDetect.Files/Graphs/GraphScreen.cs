using System.Buffers;

namespace NmaDetect.Simulation.Files;

/// <summary>Refuses a table that is far too large for a graph, before any of its numbers is parsed.</summary>
internal static class GraphScreen
{
    private static readonly SearchValues<char> TableCharacters = SearchValues.Create("0123456789.,; \t");

    /// <summary>A 2 may be part of a numbering row or column, which then gets room.</summary>
    public static void RefuseTooLarge(TextFile text)
    {
        if (HoldsIndices(text))
        {
            return;
        }

        string[] rows = [.. text.Lines.Select(line => WithoutRemark(line.Text))
            .Where(row => row is ['0' or '1', ..] && row.Length <= FileLimits.LineLength)];
        int onesInNumbering = rows.Any(row => row.Contains('2')) ? Limits.Users + Limits.Resources : 0;
        if (rows.Length > Limits.Resources + 1
            || (rows.Length > 0 && CellSplitter.Split(rows[^1]).Length > Limits.Users + 1)
            || rows.Sum(row => row.AsSpan().Count('1')) > Limits.Edges + onesInNumbering)
        {
            throw text.Error(
                $"the graph is past the limit of {Limits.Resources} resources, {Limits.Users} users or {Limits.Edges} edges. "
                + "Use a smaller or sparser one.");
        }
    }

    /// <summary>Whether the first few rows hold more than 0 and 1, apart from the row and the column that may number the others.</summary>
    private static bool HoldsIndices(TextFile text) => text.Lines
        .Select(line => WithoutRemark(line.Text))
        .Where(row => row is [>= '0' and <= '9', ..])
        .Take(1..9)
        .Any(row => row.AsSpan().TrimStart("0123456789").ContainsAnyInRange('2', '9'));

    /// <summary>A line up to the cell in which a title, a note or a comment starts. In doubt, it drops a cell too many.</summary>
    private static string WithoutRemark(string line)
    {
        int remark = line.AsSpan().IndexOfAnyExcept(TableCharacters);
        if (remark < 0)
        {
            return line;
        }

        ReadOnlySpan<char> start = line.AsSpan(0, remark);
        return line[..Math.Max(0, start.ContainsAny(",;\t") ? start.LastIndexOfAny(",;\t") : start.TrimEnd().LastIndexOf(' '))];
    }
}
