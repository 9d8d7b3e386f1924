namespace NmaDetect.Simulation.Files;

/// <summary>The one reader of graphs and codes, which are both binary matrices. The contents tell the format, not the name.</summary>
internal static class MatrixFile
{
    /// <param name="path">The file.</param>
    /// <param name="kind">What the matrix stands for.</param>
    /// <param name="lifting">The size of the blocks of a base matrix. It is an error with any other format.</param>
    public static BinaryMatrix Read(string path, MatrixKind kind, int? lifting = null) => InputFile.Guard(path, () =>
    {
        using ArraySet? arrays = ArrayFile.TryOpen(path);
        return arrays is null ? Read(TextFile.Read(path), kind, lifting) : Used(lifting, MatrixArrays.Read(arrays, kind, lifting));
    });

    public static BinaryMatrix Read(TextFile text, MatrixKind kind, int? lifting = null) => InputFile.Guard(text.Path, () =>
    {
        // Two kinds of MATLAB source are tables: one that assigns nothing, and one too long to parse whose title is "H = [".
        bool isLongTable = kind.IsCode && text.Text.Length > FileLimits.SourceBytes && text.Text.AsSpan().Count('=') == 1;
        using ArraySet? arrays = isLongTable ? null : ArrayText.TryRead(text);
        return Used(lifting, arrays is { Count: > 0 } ? MatrixArrays.Read(arrays, kind, lifting) : MatrixText.Read(text, kind, lifting));
    });

    private static BinaryMatrix Used(int? lifting, BinaryMatrix matrix) => lifting is null || matrix.Format == MatrixFormat.BaseMatrix
        ? matrix
        : throw new InvalidDataException($"lifting is for a base matrix with no header, but this is {matrix.Reading}. Leave out lifting.");
}
