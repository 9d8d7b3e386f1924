using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>The text tables that hold a codebook: AFF3CT's, a list of entries with named columns, and a plain matrix.</summary>
internal static class CodebookTable
{
    /// <summary>The columns of a list of entries. The first five are the axes K, M, N, T and Z.</summary>
    public static readonly string[] Columns = ["user", "codeword", "resource", "antenna", "slot", "real", "imag"];

    private const int Real = 5, Imaginary = 6;
    private const string OnlyReal = "it has no column 'imag', so all values are real";

    /// <summary>The array, the order of its axes where the file states it, and a remark on any column that may have been lost.</summary>
    public static (StoredArray Array, string? Axes, string? Remark) Read(TextFile file)
    {
        NumberTable table = new(file);
        foreach (string[] headings in table.Headings)
        {
            int[] columns = [.. Columns.Select(name => Array.FindIndex(headings, heading => ColumnName(heading) == name))];
            if (columns is [>= 0, >= 0, >= 0, _, _, >= 0, _])
            {
                return (ReadEntries(table, columns), "KMNTZ", table.Remark ?? (columns[Imaginary] < 0 ? OnlyReal : null));
            }
        }

        if (file.Path.EndsWith(".cb", StringComparison.OrdinalIgnoreCase) || StartsWithSizes(table.Rows))
        {
            return (ReadAff3ct(table), "KNM", Remark: null);
        }

        IReadOnlyList<NumberRow> rows = table.Matrix();
        return (StoredArray.Of("", [rows.Count, rows[0].Values.Length], rows.SelectMany(row => row.Values)), null, table.Remark);
    }

    private static string ColumnName(string heading) => heading.ToLowerInvariant() switch
    {
        "re" => "real",
        "im" or "imaginary" => "imag",
        string name => name,
    };

    private static bool StartsWithSizes(IReadOnlyList<NumberRow> rows) =>
        rows is [{ Values: [_, _, Complex codewords] }, NumberRow second, ..] && second.Values.Length == 2 * codewords;

    /// <summary>K N M, then for each user and resource M pairs of a real and an imaginary part.</summary>
    private static StoredArray ReadAff3ct(NumberTable table)
    {
        NumberRow first = table.Rows[0];
        if (first.Values.Length != 3 || table.Integers(first) is not [> 0 and int users, > 0 and int resources, > 0 and int codewords])
        {
            throw table.File.Error(first.Line, "a .cb file starts with the numbers of users, resources and codewords.");
        }

        NumberRow[] rows = [.. table.Rows.Skip(1)];
        foreach (NumberRow row in rows.Where(row => row.Values.Length != 2L * codewords || row.Values.Any(value => value.Imaginary != 0)))
        {
            throw table.File.Error(row.Line, $"{codewords} codewords need {2L * codewords} real numbers on each row.");
        }

        IEnumerable<Complex> values = rows.SelectMany(row => row.Values.Chunk(2)).Select(pair => new Complex(pair[0].Real, pair[1].Real));
        return rows.Length == (long)users * resources
            ? StoredArray.Of("", [users, resources, codewords], values)
            : throw table.File.Error(
                first.Line, $"{users} users on {resources} resources need {(long)users * resources} rows, but {rows.Length} follow.");
    }

    /// <summary>One row per value. A user's resource is either left out or given in full, so a missing row cannot pass as a zero.</summary>
    private static StoredArray ReadEntries(NumberTable table, int[] columns)
    {
        table.RequireOneLength(table.Rows);
        if (table.Rows[0].Values.Length <= columns.Max())
        {
            throw table.File.Error(table.Rows[0].Line, "the heading names more columns than this row has numbers.");
        }

        int[][] indices = [.. table.Rows
            .Select(row => table.Integers(row with { Values = [.. columns[..Real].Select(column => Cell(row, column))] }))];

        // Every table has a first codeword, so that column shows whether indices count from 0 or from 1.
        int origin = Math.Clamp(indices.Min(index => index[1]), 0, 1);
        int[] origins = [.. columns[..Real].Select(column => column < 0 ? 0 : origin)];
        int[] shape = [.. origins.Select((first, axis) =>
            Math.Clamp(indices.Max(index => index[axis]), first, int.MaxValue - 1) - first + 1)];
        Complex[] values = StoredArray.LengthOf(shape) <= Math.Min(FileLimits.Values, (double)indices.Length * Limits.Resources)
            ? new Complex[(int)StoredArray.LengthOf(shape)]
            : throw table.File.Error(
                $"its {indices.Length} rows cannot fill {StoredArray.Describe(shape)}; the limit is {FileLimits.Values} values.");
        int[] strides = Axes.RowMajorStrides(shape);
        HashSet<int> given = [];
        foreach ((NumberRow row, int[] index) in table.Rows.Zip(indices))
        {
            int offset = index.Select((position, axis) => position >= origins[axis]
                ? (position - origins[axis]) * strides[axis]
                : throw table.File.Error(row.Line, $"the {Columns[axis]} is {position}, but codewords count from {origin}.")).Sum();
            values[offset] = given.Add(offset)
                ? Cell(row, columns[Real]) + (Complex.ImaginaryOne * Cell(row, columns[Imaginary]))
                : throw table.File.Error(row.Line, "an earlier row gives this entry too.");
        }

        int perEdge = shape[1] * shape[3] * shape[4];
        var rowsOfEdges = indices.CountBy(index => (index[0], index[2]));
        foreach (((int user, int resource), int count) in rowsOfEdges.Where(edge => edge.Value != perEdge))
        {
            throw table.File.Error($"user {user} has {count} of its {perEdge} rows on resource {resource}; some are missing.");
        }

        return StoredArray.Of("", shape, values);
    }

    private static Complex Cell(NumberRow row, int column) => row.Values.ElementAtOrDefault(column);
}
