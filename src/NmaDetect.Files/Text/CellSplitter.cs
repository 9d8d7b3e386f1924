using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>Cuts a line of a table into cells, whichever separator its author used.</summary>
internal static partial class CellSplitter
{
    /// <summary>The cells, without quotes, brackets, a comment or empty cells at the end.</summary>
    /// <remarks>Semicolons outrank tabs and tabs outrank commas, so that a comma is left in its cell as a decimal mark.</remarks>
    public static string[] Split(string line)
    {
        line = Comment().Replace(line, "").TrimStart(' ', '[').TrimEnd(' ', '\t', ';', ',', ']');
        string bare = line.Contains('"') ? Quoted().Replace(line, "q") : line;
        char separator = bare.Contains(';') ? ';'
            : bare.Contains(',') && !DecimalCommas().IsMatch(bare) ? ','
            : bare.Contains('\t') && !SpacedNumbers().IsMatch(bare) ? '\t'
            : ' ';
        if (separator is ' ' or '\t')
        {
            line = SpacedSign().Replace(line, "$1").Replace('\t', separator);
        }

        List<string> cells = [];
        bool inQuotes = false;
        for (int start = 0, end = 0; end <= line.Length; end++)
        {
            if (end < line.Length && (inQuotes || line[end] != separator))
            {
                inQuotes ^= line[end] == '"';
                continue;
            }

            string cell = line.AsSpan(start..end).Trim().Trim('"').Trim().ToString();
            if (cell.Length > 0 || separator != ' ')
            {
                cells.Add(cell);
            }

            start = end + 1;
        }

        return [.. cells.Take(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }

    /// <summary>A spreadsheet's #REF! or #N/A is no comment: it must be reported.</summary>
    [GeneratedRegex(@"(^|[ \t])(#(?!REF!|N/A|NUM!|VALUE!|DIV/0!|NAME\?)|%|//|```).*")]
    private static partial Regex Comment();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>Two numbers with only blanks between them, or a tab after a cell: then the commas separate nothing.</summary>
    [GeneratedRegex(@"^(?!.*(\.\d|,\s)).*?([\dij)] +[-+]?\d+(,\d+)?(\s|$)|[^,\s]\t)")]
    private static partial Regex DecimalCommas();

    [GeneratedRegex(@"^[^\p{L}]*\d +[-+]?\d")]
    private static partial Regex SpacedNumbers();

    /// <summary>The sign within 0.5 + 0.2i, as MATLAB displays it.</summary>
    [GeneratedRegex(@"(?<=\d) *([-+]) +(?=[\d.ij])")]
    private static partial Regex SpacedSign();
}
