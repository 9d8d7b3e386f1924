namespace NmaDetect.Simulation.Files;

/// <summary>Makes the entries of a sparse matrix from the vectors in which MATLAB and SciPy store it.</summary>
/// <param name="name">The matrix, for messages.</param>
/// <param name="isLogical">Whether its values are true and false.</param>
internal sealed class SparseParts(string name, bool isLogical)
{
    /// <summary>Compressed columns: column c has the entries from starts[c] up to starts[c + 1].</summary>
    /// <remarks>The vectors of rows and values may have room to spare at their end.</remarks>
    public MatrixEntry[] ByColumns(int columns, StoredArray starts, StoredArray rows, StoredArray values)
    {
        int[] first = starts.Length == columns + 1.0 ? starts.LoadIndices() : throw Corrupt();
        if (first[0] != 0 || first.Zip(first.Skip(1)).Any(pair => pair.First > pair.Second)
            || first[^1] > Math.Min(rows.Length, values.Length))
        {
            throw Corrupt();
        }

        int[] used = [first[^1]];
        IEnumerable<int> columnOfEach =
            Enumerable.Range(0, columns).SelectMany(column => Enumerable.Repeat(column, first[column + 1] - first[column]));
        return used is [0] ? [] : Entries((rows with { Shape = used }).LoadIndices(), columnOfEach, values with { Shape = used });
    }

    /// <summary>Compressed rows, which are the compressed columns of the transpose.</summary>
    public MatrixEntry[] ByRows(int rows, StoredArray starts, StoredArray columns, StoredArray values) =>
        Array.ConvertAll(ByColumns(rows, starts, columns, values), entry => entry with { Row = entry.Column, Column = entry.Row });

    /// <summary>A row, a column and a value for each entry.</summary>
    public MatrixEntry[] ByCoordinates(StoredArray rows, StoredArray columns, StoredArray values) =>
        rows.Length == values.Length && columns.Length == values.Length
            ? Entries(rows.LoadIndices(), columns.LoadIndices(), values)
            : throw Corrupt();

    /// <summary>Entries in the same place add up, as they do in SciPy.</summary>
    private MatrixEntry[] Entries(int[] rows, IEnumerable<int> columns, StoredArray stored)
    {
        ComplexF[] values = stored.Load();
        long[] places = [.. rows.Zip(columns, (row, column) => ((long)column << 32) + row)];
        Array.Sort(places, values);
        List<MatrixEntry> entries = [];
        for (int next = 0; next < places.Length;)
        {
            (long place, ComplexF sum) = (places[next], default);
            for (; next < places.Length && places[next] == place; next++)
            {
                sum = new(sum.Real + values[next].Real, sum.Imaginary + values[next].Imaginary);
            }

            entries.Add(new((int)place, (int)(place >> 32), isLogical && sum != default ? new(1, 0) : sum));
        }

        return [.. entries];
    }

    private InvalidDataException Corrupt() =>
        new($"the indices of the sparse matrix {(name.Length > 0 ? $"{InputFile.Quote(name)} " : "")}do not fit its size; it is corrupt.");
}
