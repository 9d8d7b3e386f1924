using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>A binary matrix written out in full, as a table or as rows of digits with nothing between them.</summary>
internal static class BitTable
{
    public static BinaryMatrix Read(NumberTable table, MatrixKind kind)
    {
        IReadOnlyList<NumberRow> rows = table.Matrix();
        foreach (NumberRow row in rows.Where(row => row.Values.Any(value => value != Complex.Zero && value != Complex.One)))
        {
            throw table.File.Error(row.Line, $"a {kind.Noun} holds only 0 and 1.");
        }

        if (rows.Count < table.Rows.Count && table.Rows[0].Values.Length > table.Rows[1].Values.Length)
        {
            throw table.File.Error(table.Rows[0].Line, "this row numbers more columns than the others have.");
        }

        return Build([.. rows.Select(row => row.Values)], Complex.One, kind, "a table of 0 and 1");
    }

    /// <summary>Reads rows such as 0110; null unless the first and the last row are of that form.</summary>
    public static BinaryMatrix? TryReadDigits(TextFile text, MatrixKind kind)
    {
        IEnumerable<TextLine> lines = text.Lines.SkipWhile(line => IsTitle(Cells(line))).Where(line => Cells(line).Length > 0);
        if (!lines.Take(1).Any(IsDigits) || !IsDigits(text.Lines.Last(line => Cells(line).Length > 0)))
        {
            return null;
        }

        List<char[]> rows = [];
        foreach (TextLine line in lines)
        {
            rows.Add(IsDigits(line)
                ? Cells(line)[0].ToCharArray()
                : throw text.Error(line.Number, $"{InputFile.Quote(line.Text)} is not a row of the digits 0 and 1, as the first is."));
            if (rows[^1].Length != rows[0].Length)
            {
                throw text.Error(line.Number, $"this row has {rows[^1].Length} digits, but the first has {rows[0].Length}.");
            }
        }

        return Build(rows, '1', kind, "rows of the digits 0 and 1");
    }

    /// <summary>A line past the limit is not split: it is left to the table, which refuses it.</summary>
    private static string[] Cells(TextLine line) => line.Text.Length <= FileLimits.LineLength ? CellSplitter.Split(line.Text) : ["0", "0"];

    private static bool IsDigits(TextLine line) => Cells(line) is [{ Length: > 1 } cell] && !cell.AsSpan().ContainsAnyExcept('0', '1');

    /// <summary>A line that is mostly digits is a row, if only one with a slip in it.</summary>
    private static bool IsTitle(string[] cells) => cells.Length == 0
        || (cells.Any(cell => cell.Any(char.IsLetter)) && cells.Sum(cell => cell.Sum(letter => char.IsDigit(letter) ? 1 : -1)) < 0);

    private static BinaryMatrix Build<T>(List<T[]> rows, T one, MatrixKind kind, string reading)
        where T : IEquatable<T>
    {
        int columns = rows[0].Length;
        kind.CheckSize(rows.Count, columns);
        kind.CheckOnes(rows.Sum(row => (long)row.AsSpan().Count(one)));
        int[][] ones = [.. rows.Select(row => Enumerable.Range(0, columns).Where(column => row[column].Equals(one)).ToArray())];
        return new(columns, ones, MatrixFormat.Table, reading);
    }
}
