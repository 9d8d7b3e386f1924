namespace NmaDetect.Simulation.Files;

/// <summary>Factor graphs in files: a binary matrix with a row for each resource and a column for each user.</summary>
public static class GraphFile
{
    private static readonly MatrixKind Kind = new()
    {
        Noun = "graph",
        Row = "resource",
        Column = "user",
        Width = "the number of users",
        Variable = "graph",
        MostRows = Limits.Resources,
        MostColumns = Limits.Users,
        MostOnes = Limits.Edges,
        WayOut = "Use a smaller or sparser graph.",
        Screen = GraphScreen.RefuseTooLarge,
    };

    /// <summary>
    /// Reads a graph from a table of 0 and 1, an alist, index lists or a QC file, or from the one matrix of 0 and 1 (or the one named
    /// graph) in a MAT-file, a NumPy file or MATLAB source.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, holds no such matrix, or could mean more than one graph.</exception>
    public static FactorGraph Load(string path) => Read(path, resources: null).Graph;

    /// <summary>The graph, and how its file was understood, in words that follow "read as".</summary>
    /// <param name="path">The file.</param>
    /// <param name="resources">Their number, if the user gave it. It says which way round an alist or index lists are meant.</param>
    internal static (FactorGraph Graph, string Reading) Read(string path, int? resources) => InputFile.Guard(path, () =>
    {
        BinaryMatrix matrix = MatrixFile.Read(path, Kind);
        if (matrix.SentColumns?.Length < matrix.Columns)
        {
            throw new InvalidDataException("its last row punctures columns, which has no meaning for a graph. Delete that row.");
        }

        matrix = matrix.Format is MatrixFormat.Alist or MatrixFormat.IndexLists ? Oriented(matrix, resources) : matrix;
        int[][] resourcesOfUsers = matrix.Transposed().Rows;
        return Array.FindIndex(resourcesOfUsers, own => own.Length == 0) is >= 0 and int idle
            ? throw new InvalidDataException($"column {idle + 1} has no 1. Each column is a user, and each row a resource.")
            : (new FactorGraph(matrix.Rows.Length, resourcesOfUsers), matrix.Reading);
    });

    /// <summary>
    /// Lists are written either way round. As for a code, an alist with more rows than columns is the transposed one. Index lists have
    /// no header, and a graph may have fewer users than resources, so those are turned only if the user says so.
    /// </summary>
    private static BinaryMatrix Oriented(BinaryMatrix matrix, int? resources)
    {
        (int rows, int columns) = (matrix.Rows.Length, matrix.Columns);
        if (resources == columns && columns != rows)
        {
            return matrix.Transposed();
        }

        // Turned round, an unused resource would be a user that sends nothing.
        return resources == rows || !matrix.IsTall || matrix.Rows.Any(row => row.Length == 0) ? matrix
            : matrix.Format == MatrixFormat.Alist ? matrix.Transposed()
            : throw new InvalidDataException($"as {matrix.Reading}, it may be {rows} users on {columns} resources, or {columns} users on "
                + $"{rows} resources. Choose with --resources {columns} or --resources {rows}, or save it as a table of 0 and 1 with a "
                + "row for each resource.");
    }
}
