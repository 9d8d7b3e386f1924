using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>A line of a table, cut into cells.</summary>
/// <param name="Cells">The cells, without quotes, brackets, a comment or empty cells at the end.</param>
/// <param name="Separator">What stands between them; a blank stands for any run of blanks and tabs.</param>
/// <param name="EmptyAtEnd">The empty cells that follow the last of <paramref name="Cells"/>.</param>
internal readonly record struct CellLine(string[] Cells, char Separator, int EmptyAtEnd);

/// <summary>Cuts a line of a table into cells, whichever separator its author used.</summary>
internal static partial class CellSplitter
{
    /// <summary>The cells, without quotes, brackets, a comment or empty cells at the end.</summary>
    public static string[] Split(string line) => Cut(line).Cells;

    /// <remarks>Semicolons outrank tabs and tabs outrank commas, so that a comma is left in its cell as a decimal mark.</remarks>
    public static CellLine Cut(string text)
    {
        text = Comment().Replace(text, "").TrimStart(' ', '[');
        string line = text.TrimEnd(' ', '\t', ';', ',', ']');
        string bare = line.Contains('"') ? Quoted().Replace(line, "q") : line;
        char separator = bare.Contains(';') ? ';'
            : bare.Contains(',') && !DecimalCommas().IsMatch(bare) ? ','
            : bare.Contains('\t') && !(bare.Contains(' ') && bare.Split('\t').Any(StartsWithTwoNumbers)) ? '\t'
            : ' ';

        // Only the mark that separates the cells can open an empty one: the semicolon of "1, 2;" ends a row.
        ReadOnlySpan<char> tail = text.AsSpan(line.Length);
        int marksAtEnd = tail.Contains(']') ? 0 : separator != ' ' ? tail.Count(separator) : bare.Contains('\t') ? tail.Count('\t') : 0;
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

        int filled = cells.FindLastIndex(cell => cell.Length > 0) + 1;
        return new([.. cells.Take(filled)], separator, cells.Count - filled + marksAtEnd);
    }

    /// <summary>Whether blanks separate numbers within a cell. They do not in 0.5 + 0.2i or 0.5 -0.2i, which are one number.</summary>
    private static bool StartsWithTwoNumbers(string cell) =>
        SpacedSign().Replace(cell, "$1").Split(' ', 3, StringSplitOptions.RemoveEmptyEntries) is [string first, string second, ..]
        && NumberText.IsNumber(first) && NumberText.IsNumber(second) && !NumberText.IsNumber(cell);

    /// <summary>A spreadsheet's #REF! or #N/A is no comment: it must be reported.</summary>
    [GeneratedRegex(@"(^|[ \t])(#(?!REF!|N/A|NUM!|VALUE!|DIV/0!|NAME\?)|%|//|```).*")]
    private static partial Regex Comment();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>Two numbers with only blanks between them, or a tab after a cell: then the commas separate nothing.</summary>
    [GeneratedRegex(@"^(?!.*(\.\d|,\s)).*?([\dij)] +\(?[-+]?\d+(,\d+)?([eEdD][-+]?\d+)?([-+\s]|$)|[^,\s] *\t)")]
    private static partial Regex DecimalCommas();

    /// <summary>The sign within 0.5 + 0.2i, as MATLAB displays it.</summary>
    [GeneratedRegex(@"(?<=\d) *([-+]) +(?=[\d.ij])")]
    private static partial Regex SpacedSign();
}
