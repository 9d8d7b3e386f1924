using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// Tells which format a text of numbers is in, by trying them. Those that can prove themselves come first: a table by holding only 0
/// and 1, and an alist or a QC file by agreeing with its header. What is left is a base matrix if a lifting size was given, and
/// otherwise index lists.
/// </summary>
internal static partial class MatrixText
{
    public static BinaryMatrix Read(TextFile text, MatrixKind kind, int? lifting)
    {
        kind.Screen?.Invoke(text);
        if (BitTable.TryReadDigits(text, kind) is { } digits)
        {
            return digits;
        }

        NumberTable numbers = new(kind.IsCode ? new TextFile(text.Path, ZeroBlockMark().Replace(text.Text, "-1")) : text);
        Attempt bits = Attempt.Of(text, () => BitTable.Read(numbers, kind));
        BinaryMatrix matrix = bits.Matrix ?? ReadIntegers(new(numbers), kind, lifting, bits.Fault!);

        // A header gives the width, so no column can be lost unseen.
        bool hasHeader = matrix.Format is MatrixFormat.Alist or MatrixFormat.QuasiCyclic;
        return numbers.Remark is null || hasHeader ? matrix : matrix with { Reading = $"{matrix.Reading}; {numbers.Remark}" };
    }

    private static BinaryMatrix ReadIntegers(IntegerTable table, MatrixKind kind, int? lifting, InputException faultAsBits)
    {
        (TextFile file, IntegerRow[] rows) = (table.File, table.Rows);
        Attempt headed = rows[0].Length switch
        {
            2 => Attempt.Of(file, new AlistReader(table, kind).Read),
            3 => Attempt.Of(file, () => BaseMatrix.ReadWithHeader(table, kind)),
            _ => default,
        };
        if (headed.Matrix is { } matrix)
        {
            return matrix.Format == MatrixFormat.Alist || IsWideQuasiCyclic(rows) || !rows.All(IndexLists.MayBeList)
                ? matrix
                : throw file.Error(rows[0].Line, "this line may be the header of a QC file, or the first of index lists. To a QC file, "
                    + "add a last row with a 1 for each block column. In index lists, change the order within this line.");
        }

        if (lifting is int size && (table.IsRectangular || !StartsWithSizes(rows)))
        {
            return BaseMatrix.Read(table, size, kind);
        }

        // A QC file that has lost a row must not pass for index lists.
        Attempt lists = IsWideQuasiCyclic(rows) && !table.IsRectangular
            ? headed
            : Attempt.Of(file, () => new IndexLists(table, kind).Read());
        return lists.Matrix ?? throw Likeliest(table, kind, headed.Fault, faultAsBits, lists.Fault!);
    }

    /// <summary>Of the faults that each format finds, that of the format which the text looks most like.</summary>
    private static InputException Likeliest(
        IntegerTable table, MatrixKind kind, InputException? asHeaded, InputException asBits, InputException asLists)
    {
        int[] values = [.. table.Rows.SelectMany(row => row.Values)];
        return AlistReader.IsNonBinary(table.Rows)
                ? table.File.Error("this is the alist of a non-binary code, with an element of GF(q) beside each index. "
                    + $"Only a matrix of 0 and 1 is a {kind.Noun} here.")
            : StartsWithSizes(table.Rows) ? asHeaded!
            : values.Contains(-1) ? table.File.Error($"it holds -1, which is neither a bit nor an index. {BaseMatrix.Advice(kind)}")
            : 3L * values.Count(value => value is 0 or 1) >= 2L * values.Length ? asBits
            : asLists;
    }

    /// <summary>
    /// Whether the rows are as long as a QC header says, and that has fewer block rows than columns. Index lists would have to start
    /// with a falling pair, and match it by chance.
    /// </summary>
    private static bool IsWideQuasiCyclic(IntegerRow[] rows) => rows is [{ Values: [int columns, int blockRows, _] }, _, ..]
        && blockRows < columns && rows.Skip(1).All(row => row.Length == columns);

    /// <summary>Whether the first row looks like the header of an alist or a QC file, though the rest may not bear it out.</summary>
    private static bool StartsWithSizes(IntegerRow[] rows)
    {
        int[] first = rows[0].Values;
        bool boundsTheRest = first[0] > 1 && rows.All(row => row.Values.Max() <= first.Max());
        return first.Length switch
        {
            2 => rows is [_] or [_, { Length: 2 }, ..] && (boundsTheRest || rows.Skip(2).Take(1).Any(row => row.Length > 2)),
            3 => rows is [_, var next, ..] && next.Length != 3 ? next.Length == first[0] || boundsTheRest : boundsTheRest,
            _ => false,
        };
    }

    /// <summary>A cell that is only a dash, as the standards print a zero block. A dash before a word belongs to a title.</summary>
    [GeneratedRegex(@"(?<![^\s,;""])[-\u2010-\u2014](?![^\s,;""])(?![ \t]*\p{L})")]
    private static partial Regex ZeroBlockMark();

    /// <summary>The matrix that one format makes of a text, or else the fault that it finds.</summary>
    private readonly record struct Attempt(BinaryMatrix? Matrix, InputException? Fault)
    {
        public static Attempt Of(TextFile text, Func<BinaryMatrix> read)
        {
            try
            {
                return new(InputFile.Guard(text.Path, read), null);
            }
            catch (InputException fault)
            {
                return new(null, fault);
            }
        }
    }
}
