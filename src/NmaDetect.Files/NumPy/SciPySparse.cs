namespace NmaDetect.Simulation.Files;

/// <summary>An archive of <c>scipy.sparse.save_npz</c>: the vectors of one matrix, with its shape and the name of its format.</summary>
internal static class SciPySparse
{
    public static bool IsFormat(string text) => text is "csr" or "csc" or "coo" or "bsr" or "dia";

    /// <summary>The matrix, which has no name.</summary>
    public static StoredArray Read(string path, string format, ArraySet parts, bool isLogical)
    {
        if (format is "bsr" or "dia")
        {
            string line = $"scipy.sparse.save_npz('out.npz', scipy.sparse.load_npz({SavingLine.Quoted(path)}).tocsr())";
            throw new InvalidDataException($"this is a SciPy sparse matrix in the format {format}. {SavingLine.Python(line)}");
        }

        if (parts.Get("shape") is not { Length: 2 } shape || shape.LoadIndices() is not [int rows, int columns])
        {
            string line = $"numpy.save('out.npy', scipy.sparse.load_npz({SavingLine.Quoted(path)}).toarray())";
            throw new InvalidDataException($"this is a SciPy sparse array that does not have two axes. {SavingLine.Python(line)}");
        }

        SparseParts matrix = new("", isLogical);
        return StoredArray.Sparse("", rows, columns, () => format switch
        {
            "csr" => matrix.ByRows(rows, parts.Get("indptr"), parts.Get("indices"), parts.Get("data")),
            "csc" => matrix.ByColumns(columns, parts.Get("indptr"), parts.Get("indices"), parts.Get("data")),
            _ => matrix.ByCoordinates(parts.Get("row"), parts.Get("col"), parts.Get("data")),
        });
    }
}
