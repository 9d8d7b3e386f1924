namespace NmaDetect.Simulation.Files;

/// <summary>
/// A line for each row, which lists the columns of its ones. The format has no header and no redundancy, so many tables of whole
/// numbers would pass for it. It is therefore held to all that it implies, and refused where a line may mean something else.
/// </summary>
internal sealed class IndexLists(IntegerTable table, MatrixKind kind)
{
    private readonly IntegerRow[] _rows = table.WithoutNumbering();

    private string Otherwise => table.IsRectangular ? $" {BaseMatrix.Advice(kind)}" : "";

    /// <summary>Whether a line, apart from any padding, holds distinct numbers that are not negative.</summary>
    public static bool MayBeList(IntegerRow row) =>
        row.Values.Min() >= 0 && Unpadded(row).ToArray().Distinct().Count() == Unpadded(row).Length;

    public BinaryMatrix Read()
    {
        bool isPadded = IsPadded();
        int first = isPadded || !_rows.Any(row => row.Values.Contains(0)) ? 1 : 0;
        int[][] lists = Array.ConvertAll(_rows, row => ReadList(row, first));
        long columns = lists.Max(list => list.LastOrDefault(-1)) + 1L;

        // With a gap, the numbers are more likely shifts, or the addresses of a standard's table.
        HashSet<int> listed = [.. lists.SelectMany(list => list)];
        if (listed.Count < columns)
        {
            int missing = Enumerable.Range(0, listed.Count + 1).First(column => !listed.Contains(column));
            throw table.File.Error($"as index lists, it has {kind.Column}s up to {columns - 1 + first}, but no line lists "
                + $"{kind.Column} {missing + first}.{Otherwise}");
        }

        RefuseWhatMayBeNoIndex();
        kind.CheckSize(lists.Length, columns);
        kind.CheckOnes(lists.Sum(list => (long)list.Length));
        string reading = $"index lists counted from {first}{(isPadded ? " and padded with 0" : "")}";
        return new((int)columns, lists, MatrixFormat.IndexLists, reading);
    }

    private static ReadOnlySpan<int> Unpadded(IntegerRow row) => row.Values.AsSpan().TrimEnd(0);

    private static bool Rises(int[] values) => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>Zeros are padding, not an index, if they stand only at the ends of lines, twice or after rising indices.</summary>
    private bool IsPadded()
    {
        IntegerRow[] withZero = Array.FindAll(_rows, row => row.Values.Contains(0));
        if (withZero.Length == 0 || withZero.Any(row => Unpadded(row).Contains(0)))
        {
            return false;
        }

        bool fillsOrEnds = table.IsRectangular || withZero.Length == _rows.Length;
        bool isSure = withZero.Any(row => row.Values is [.., 0, 0])
            || (fillsOrEnds && withZero.All(row => row.Length > 1) && _rows.All(row => Rises([.. Unpadded(row)])));
        return isSure ? true : throw table.File.Error(withZero[0].Line, $"the last 0 may be padding, or the first {kind.Column}. "
            + $"Count the {kind.Column}s from 1, and leave out any padding.{Otherwise}");
    }

    private int[] ReadList(IntegerRow row, int first)
    {
        int[] list = [.. first == 0 ? row.Values : Unpadded(row)];
        Array.Sort(list);
        if (list is [< 0 and int negative, ..])
        {
            throw table.File.Error(row.Line, $"{negative} is no index of a {kind.Column}.{Otherwise}");
        }

        foreach ((int index, _) in list.Zip(list.Skip(1)).Where(pair => pair.First == pair.Second))
        {
            throw table.File.Error(row.Line, $"as the list of a {kind.Row}, this line has {kind.Column} {index} twice.{Otherwise}");
        }

        return Array.ConvertAll(list, index => index - first);
    }

    private void RefuseWhatMayBeNoIndex()
    {
        (int line, int[] first) = _rows[0];
        if (_rows.Length == 1)
        {
            throw table.File.Error(line, $"one line of numbers is no {kind.Noun}. Write a single {kind.Row} as 0 and 1.");
        }

        if (_rows.All(row => row.Values[0] == Unpadded(row).Length - 1 || row.Values[0] == row.Length - 1))
        {
            throw table.File.Error(line, "each line may start with the length of its list. If so, delete those; if not, use an alist.");
        }

        if (kind.IsCode && _rows.All(row => row.Length == 2))
        {
            throw table.File.Error(line, "each line may be the row and the column of a one. Write a line for each check, or use an alist.");
        }

        int others = _rows.Length - 1, largest = _rows.Skip(1).Max(row => row.Values.Max());
        bool mayBeSizes = first.Length <= 3 && (first[0] >= largest || (first[0] == others && (first.Length == 1 || first[1] >= largest)));

        // pandas numbers the columns from 0, and never parts them with blanks.
        bool mayBeNumbering = first[0] == 0 && NumberTable.CountsUp(first) && _rows.All(row => row.Length <= first.Length)
            && table.File.Lines.First(other => other.Number == line).Text.AsSpan().ContainsAny(",;\t");
        if (mayBeSizes || mayBeNumbering)
        {
            throw table.File.Error(line, $"this line may {(mayBeSizes ? "give the sizes" : "number the columns")}, and index lists have no "
                + $"header. If so, delete it. If it is the list of a {kind.Row}, write its numbers in another order, or use an alist.");
        }
    }
}
