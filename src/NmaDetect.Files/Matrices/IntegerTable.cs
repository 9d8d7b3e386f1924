namespace NmaDetect.Simulation.Files;

/// <summary>A row of whole numbers, and the line that it stands on.</summary>
internal readonly record struct IntegerRow(int Line, int[] Values)
{
    public int Length => Values.Length;
}

/// <summary>The rows of a text of indices or shifts. Their lengths may differ.</summary>
internal sealed class IntegerTable(NumberTable table)
{
    public TextFile File => table.File;

    /// <summary>At least one row.</summary>
    public IntegerRow[] Rows { get; } = [.. table.Rows.Select(row => new IntegerRow(row.Line, table.Integers(row)))];

    public bool IsRectangular => Rows.All(row => row.Length == Rows[0].Length);

    /// <summary>
    /// The rows without a first column that only numbers them. In a table of 0 and 1 a numbering is plain to see, but here 1, 2, 3 may
    /// be data, so only a column with an empty heading, as pandas writes it, is dropped.
    /// </summary>
    public IntegerRow[] WithoutNumbering()
    {
        if (table.Headings.Any(names => names is [not "", "column 0" or "column 1", ..]))
        {
            throw File.Error("its first line may number the columns, or be a row with a label. Save the numbers alone.");
        }

        string[]? heading = table.Headings.LastOrDefault(names => names.Length == Rows[0].Length);
        if (heading is ["", ..])
        {
            return Array.ConvertAll(Rows, row => row.Length > 1
                ? row with { Values = row.Values[1..] }
                : throw File.Error(row.Line, "this row has its number, but no entries."));
        }

        return heading is not null && NumberTable.CountsUp(Array.ConvertAll(Rows, row => row.Values[0]))
            ? throw File.Error($"the column under {InputFile.Quote(heading[0])} may only number the rows. Delete it, or else the heading.")
            : Rows;
    }
}
