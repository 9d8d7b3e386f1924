namespace NmaDetect.Simulation.Files;

internal enum MatrixFormat
{
    /// <summary>0 and 1 as text.</summary>
    Table,

    /// <summary>0 and 1 in a variable, dense or sparse.</summary>
    Array,

    Alist,

    IndexLists,

    /// <summary>Shifts under a header that gives the lifting size.</summary>
    QuasiCyclic,

    /// <summary>Shifts alone.</summary>
    BaseMatrix,
}

/// <summary>A matrix of 0 and 1 as its file has it. Whether it stands the right way round is for a graph or a code to say.</summary>
/// <param name="Columns">Its width.</param>
/// <param name="Rows">For each row, the columns that hold a one: counted from 0, distinct and rising.</param>
/// <param name="Format">The form that it had.</param>
/// <param name="Reading">How the file was understood, in words that follow "read as".</param>
internal sealed record BinaryMatrix(int Columns, int[][] Rows, MatrixFormat Format, string Reading)
{
    /// <summary>The columns that are not punctured, where the file marks them.</summary>
    public int[]? SentColumns { get; init; }

    /// <summary>The distinct positions of a code's information bits, counted from 0, where the file lists them.</summary>
    public int[]? InformationBits { get; init; }

    public bool IsTall => Rows.Length > Columns;

    public BinaryMatrix Transposed()
    {
        List<int>[] columns = [.. Enumerable.Range(0, Columns).Select(_ => new List<int>())];
        foreach ((int row, int[] ones) in Rows.Index())
        {
            Array.ForEach(ones, column => columns[column].Add(row));
        }

        int[][] rows = Array.ConvertAll(columns, ones => ones.ToArray());
        return this with { Columns = Rows.Length, Rows = rows, Reading = $"{Reading}, transposed" };
    }
}
