namespace NmaDetect.Simulation.Files;

/// <summary>
/// MacKay's alist format: the numbers of columns and rows, the largest degrees, every degree, the rows of each column, and the columns
/// of each row. Indices count from 1, and a list may be padded with zeros. Line breaks carry no meaning.
/// </summary>
internal sealed class AlistReader(IntegerTable table, MatrixKind kind)
{
    private readonly Queue<(int Line, int Value)> _numbers =
        new(table.Rows.SelectMany(row => row.Values.Select(value => (row.Line, value))));

    private int _line;

    /// <summary>Whether the size of a field follows the two sizes, or an element of that field follows each index.</summary>
    public static bool IsNonBinary(IntegerRow[] rows) =>
        rows is [{ Length: 2 or 3 } sizes, { Length: 2 }, var degrees, _, _, ..] && degrees.Length == sizes.Values[0] && degrees.Length > 2
        && (sizes.Length == 3 || degrees.Values.Zip(rows.Skip(4)).All(list => list.Second.Length >= 2L * list.First));

    public BinaryMatrix Read()
    {
        int columns = Next(), rows = Next();
        if (kind.FaultOfSize(rows, columns) is string fault)
        {
            throw Error(fault);
        }

        int mostPerColumn = Next(), mostPerRow = Next();
        int[] columnDegrees = ReadDegrees(columns, mostPerColumn), rowDegrees = ReadDegrees(rows, mostPerRow);
        if (columnDegrees.Sum() != rowDegrees.Sum())
        {
            throw Error(
                $"the degrees of the {kind.Column}s add up to {columnDegrees.Sum()}, but those of the {kind.Row}s to {rowDegrees.Sum()}.");
        }

        int[][] rowsOfColumns = [.. columnDegrees.Select(degree => ReadList(degree, rows))];
        int[][] columnsOfRows = new int[rows][];
        for (int row = 0; row < rows; row++)
        {
            columnsOfRows[row] = ReadList(rowDegrees[row], columns);
            foreach (int column in columnsOfRows[row].Where(column => Array.BinarySearch(rowsOfColumns[column], row) < 0))
            {
                throw Error(
                    $"{kind.Row} {row + 1} lists {kind.Column} {column + 1}, but that {kind.Column} does not list the {kind.Row}.");
            }
        }

        return new(columns, columnsOfRows, MatrixFormat.Alist, "an alist") { InformationBits = ReadInformationBits(rows, columns) };
    }

    private int[] ReadDegrees(int count, int largest)
    {
        int[] degrees = new int[count];
        for (int index = 0; index < count; index++)
        {
            int degree = degrees[index] = Next();
            if (degree < 0 || degree > largest)
            {
                throw Error($"a degree of {degree} lies outside 0 to {largest}, the largest that the header states.");
            }
        }

        kind.CheckOnes(degrees.Sum(degree => (long)degree));
        return degrees;
    }

    /// <summary>The next indices that are not padding, counted from 0 and in rising order.</summary>
    private int[] ReadList(int degree, int largest)
    {
        SortedSet<int> list = [];
        while (list.Count < degree)
        {
            int index = Next();
            if (index < 0 || index > largest)
            {
                throw Error($"the index {index} lies outside 1 to {largest}.");
            }

            if (index != 0 && !list.Add(index - 1))
            {
                throw Error($"the index {index} stands twice in one list. Indices count from 1, and a list is as long as its degree.");
            }
        }

        return [.. list];
    }

    /// <summary>What AFF3CT appends: the number of information bits, and their positions counted from 0. Null if nothing follows.</summary>
    private int[]? ReadInformationBits(int rows, int columns)
    {
        (int Line, int Value)[] rest = [.. _numbers.SkipWhile(number => number.Value == 0)];
        if (rest is not [(int line, int count), ..])
        {
            return null;
        }

        int[] positions = [.. rest.Skip(1).Select(number => number.Value)];
        if (count != positions.Length || rest[1].Line == line)
        {
            throw table.File.Error(line, $"more numbers follow the last of the {rows} {kind.Row}s. "
                + "Only the number of information bits may, on a line of its own, and then as many positions.");
        }

        int bits = Math.Max(rows, columns);
        return positions.Distinct().Count() == count && !positions.AsSpan().ContainsAnyExceptInRange(0, bits - 1)
            ? positions
            : throw table.File.Error(rest[1].Line, $"the positions of the information bits must be distinct, from 0 to {bits - 1}.");
    }

    private int Next()
    {
        (_line, int value) = _numbers.Count > 0
            ? _numbers.Dequeue()
            : throw Error("the file ends before the lists that its header promises.");
        return value;
    }

    private InputException Error(string cause) => table.File.Error(_line, cause);
}
