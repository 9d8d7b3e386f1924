namespace NmaDetect.Simulation.Files;

/// <summary>
/// A quasi-cyclic matrix as its table of shifts. Each entry stands for a square block whose side is the lifting size: -1 for zeros,
/// and s for the identity with its columns rotated right by s.
/// </summary>
internal static class BaseMatrix
{
    /// <summary>What to do with a table of shifts that came without its lifting size.</summary>
    public static string Advice(MatrixKind kind) => kind.IsCode
        ? "If it is a base matrix of shifts, give the size of its blocks as lifting (--lifting Z)."
        : "If it is a base matrix of shifts, put a line before it with its columns, its rows and the size of its blocks.";

    /// <summary>AFF3CT's layout: block columns, block rows and lifting size; the shifts; and optionally a puncturing row.</summary>
    public static BinaryMatrix ReadWithHeader(IntegerTable table, MatrixKind kind)
    {
        (TextFile file, (int headerLine, int[] header), IntegerRow[] body) = (table.File, table.Rows[0], table.Rows[1..]);
        (int columns, int rows, int lifting) = (header[0], header[1], header[2]);
        string? fault = lifting < 1
            ? $"the block size is {lifting}; it must be at least 1."
            : kind.FaultOfSize((long)rows * lifting, (long)columns * lifting);
        if (fault is not null)
        {
            throw file.Error(headerLine, fault);
        }

        foreach (IntegerRow row in body.Where(row => row.Length != columns))
        {
            throw file.Error(row.Line, $"this row has {row.Length} entries, but line {headerLine} promises {columns}. "
                + "A QC file starts with its block columns, block rows and block size.");
        }

        if (body.Length != rows && body.Length != rows + 1)
        {
            throw file.Error(headerLine, $"the header promises {rows} rows of shifts, but {body.Length} follow.");
        }

        int[][] shifts = Array.ConvertAll(body[..rows], row => row.Values);
        Check(shifts, lifting, kind, (row, cause) => file.Error(body[row].Line, cause));
        BinaryMatrix matrix = new(columns * lifting, Expand(shifts, lifting), MatrixFormat.QuasiCyclic, $"a QC file lifted by {lifting}");
        if (body.Length == rows)
        {
            return matrix;
        }

        (int line, int[] isSent) = body[rows];
        return isSent.AsSpan().IndexOfAnyExcept(0, 1) is >= 0 and int wrong
            ? throw file.Error(
                line, $"{isSent[wrong]} does not fit: a row after the shifts marks block columns as sent (1) or punctured (0).")
            : matrix with { SentColumns = [.. Enumerable.Range(0, matrix.Columns).Where(column => isSent[column / lifting] == 1)] };
    }

    /// <summary>Shifts alone, as the standards print them.</summary>
    public static BinaryMatrix Read(IntegerTable table, int lifting, MatrixKind kind)
    {
        IntegerRow[] rows = table.WithoutNumbering();
        foreach (IntegerRow row in rows.Where(row => row.Length != rows[0].Length))
        {
            throw table.File.Error(row.Line, $"this row has {row.Length} numbers, but line {rows[0].Line} has {rows[0].Length}. "
                + "With lifting, the file must be a base matrix, whose rows are equally long.");
        }

        return NumberTable.CountsUp(rows[0].Values)
            ? throw table.File.Error(rows[0].Line, "this row may only number the columns. If so, delete it. If it holds shifts, "
                + $"put the line '{rows[0].Length} {rows.Length} {lifting}' before it, and leave out lifting.")
            : Lift(Array.ConvertAll(rows, row => row.Values), lifting, kind, (row, cause) => table.File.Error(rows[row].Line, cause));
    }

    /// <param name="shifts">Rows of one length.</param>
    /// <param name="lifting">At least 1.</param>
    /// <param name="kind">What the matrix stands for.</param>
    /// <param name="errorInRow">Words a fault of a row, counted from 0.</param>
    public static BinaryMatrix Lift(int[][] shifts, int lifting, MatrixKind kind, Func<int, string, Exception> errorInRow)
    {
        (int rows, int columns) = (shifts.Length, shifts[0].Length);
        if (rows >= columns)
        {
            throw new InvalidDataException(
                $"it has {rows} rows of {columns} numbers, but a base matrix has fewer rows ({kind.Row}s) than columns ({kind.Column}s).");
        }

        kind.CheckSize((long)rows * lifting, (long)columns * lifting);
        Check(shifts, lifting, kind, errorInRow);
        string reading = $"a base matrix of {rows} × {columns} lifted by {lifting}";
        return new(columns * lifting, Expand(shifts, lifting), MatrixFormat.BaseMatrix, reading);
    }

    /// <summary>The columns of the ones in each row of the whole matrix.</summary>
    public static int[][] Expand(int[][] shifts, int lifting) =>
    [
        .. from row in shifts
           let blocks = Enumerable.Range(0, row.Length).Where(block => row[block] >= 0).ToArray()
           from offset in Enumerable.Range(0, lifting)
           select Array.ConvertAll(blocks, block => (block * lifting) + ((offset + row[block]) % lifting)),
    ];

    private static void Check(int[][] shifts, int lifting, MatrixKind kind, Func<int, string, Exception> errorInRow)
    {
        foreach ((int index, int[] row) in shifts.Index())
        {
            if (row.AsSpan().IndexOfAnyExceptInRange(-1, lifting - 1) is >= 0 and int wrong)
            {
                string larger = row[wrong] < 0 ? ""
                    : $" Standards reduce a larger shift s in different ways, so do that first: 5G NR takes mod(s, {lifting}), "
                        + $"and most codes of IEEE 802.16e floor(s * {lifting} / 96).";
                throw errorInRow(index, $"{row[wrong]} does not fit: a shift is -1 for a zero block, or from 0 to {lifting - 1}.{larger}");
            }
        }

        kind.CheckOnes(shifts.Sum(row => (long)row.Count(shift => shift >= 0)) * lifting);
    }
}
