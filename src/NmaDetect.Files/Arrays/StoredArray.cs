using System.Numerics;
using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>A value of a matrix that is not zero, and its place, counted from 0.</summary>
internal readonly record struct MatrixEntry(int Row, int Column, ComplexF Value);

/// <summary>Values that follow each other in an array's own order, and how many come before them. The next run overwrites them.</summary>
internal readonly record struct StoredRun(long Offset, ReadOnlyMemory<ComplexF> Values);

/// <summary>A numeric array in a file, of which only the header has been read. Its values may be larger than memory.</summary>
/// <param name="Name">The array's or variable's name; empty where the format has none.</param>
/// <param name="Shape">The lengths of its axes, as its author saw them.</param>
/// <param name="Open">Opens the values: real ones, real parts, or with <see cref="Interleaved"/> pairs of both parts.</param>
internal sealed record StoredArray(string Name, int[] Shape, Func<NumberStream> Open)
{
    /// <summary>Whether the first index runs fastest, as in MATLAB and Fortran.</summary>
    public bool ColumnMajor { get; init; }

    public bool Interleaved { get; init; }

    /// <summary>Whether its author wrote it as one matrix after another, which its last axis counts.</summary>
    public bool IsInPages { get; init; }

    /// <summary>Opens the imaginary parts, where they are stored apart.</summary>
    public Func<NumberStream>? OpenImaginary { get; init; }

    /// <summary>Reads the entries of a matrix that is stored sparse, and so may be far too large to load. Null for a dense one.</summary>
    public Func<MatrixEntry[]>? ReadEntries { get; init; }

    /// <summary>Reads all values of an array that is stored in chunks, in the order of those. Null for any other.</summary>
    public Func<IEnumerable<StoredRun>>? ReadScattered { get; init; }

    public double Length => LengthOf(Shape);

    /// <summary>The number of values, as a double so that no header can make it overflow.</summary>
    public static double LengthOf(int[] shape) => shape.Contains(0) ? 0 : shape.Aggregate(1.0, (product, length) => product * length);

    public static string Describe(IEnumerable<int> shape) => shape.Any() ? string.Join(" × ", shape) : "a scalar";

    /// <summary>An array of values that are already in memory, last index fastest.</summary>
    public static StoredArray Of(string name, int[] shape, IEnumerable<Complex> values) =>
        new(name, shape, () => Stream([.. values.Select(value => (ComplexF)value)])) { Interleaved = true };

    /// <summary>A matrix that is stored as its entries. It loads like any other, with its zeros.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="read">Reads the entries, in any order. Those outside the matrix are refused here.</param>
    public static StoredArray Sparse(string name, int rows, int columns, Func<MatrixEntry[]> read)
    {
        return new(name, [rows, columns], WithZeros) { Interleaved = true, ReadEntries = Entries };

        MatrixEntry[] Entries() => Array.FindAll(read(), entry => (uint)entry.Row < rows && (uint)entry.Column < columns
            ? entry.Value != default
            : throw new InvalidDataException($"the sparse matrix {InputFile.Quote(name)} has an entry outside its {rows} × {columns}."));

        NumberStream WithZeros()
        {
            ComplexF[] values = (long)rows * columns <= FileLimits.Values
                ? new ComplexF[rows * columns]
                : throw new InvalidDataException(
                    $"with its zeros, the sparse matrix {InputFile.Quote(name)} is past the limit of {FileLimits.Values} values.");
            foreach (MatrixEntry entry in Entries())
            {
                values[(entry.Row * columns) + entry.Column] = entry.Value;
            }

            return Stream(values);
        }
    }

    /// <summary>Arrays of one shape, side by side along a new last axis.</summary>
    public static StoredArray Stack(string name, StoredArray[] parts) =>
        new(name, [.. parts[0].Shape, parts.Length], () => Stream([.. parts.SelectMany(part => part.LoadColumnMajor())]))
        {
            Interleaved = true,
            ColumnMajor = true,
            IsInPages = true,
        };

    public override string ToString() => Name.Length == 0 ? Describe(Shape) : $"{InputFile.Quote(Name)} ({Describe(Shape)})";

    /// <summary>All values, last index fastest.</summary>
    public ComplexF[] Load()
    {
        using ComplexStream stream = new(this);
        Span<ComplexF> values = ReadAll<ComplexF>(stream.Read);
        stream.Finish();
        return ColumnMajor ? Axes.Gather<ComplexF>(values, Shape, Axes.ColumnMajorStrides(Shape)) : [.. values];
    }

    public ComplexF[] LoadColumnMajor() => Axes.ToColumnMajor(Load(), Shape);

    /// <summary>A vector of indices or lengths, which single precision would round.</summary>
    public int[] LoadIndices()
    {
        using NumberStream stream = Open();
        double[] values = [.. ReadAll<double>(stream.Read)];
        stream.Finish();
        return Array.ConvertAll(values, value => !Interleaved && value is >= 0 and <= int.MaxValue && double.IsInteger(value)
            ? (int)value
            : throw new InvalidDataException($"an index or a length is {value}; the file is corrupt."));
    }

    /// <summary>Each value once, in the order that is quickest for the file and in little memory.</summary>
    public IEnumerable<StoredRun> ReadRuns() => ReadScattered?.Invoke() ?? ReadInOrder();

    private static NumberStream Stream(ComplexF[] values) =>
        new(new MemoryStream(MemoryMarshal.AsBytes<ComplexF>(values).ToArray()), new('f', sizeof(float), !BitConverter.IsLittleEndian));

    private Span<T> ReadAll<T>(Action<Span<T>> read)
    {
        if (Length > FileLimits.Values)
        {
            throw new InvalidDataException($"the array {this} is past the limit of {FileLimits.Values}. Use a smaller system.");
        }

        // The list grows as values arrive, so a header that promises more than the file holds costs no memory.
        List<T> values = [];
        while (values.Count < Length)
        {
            int start = values.Count;
            CollectionsMarshal.SetCount(values, (int)Math.Min(Length, (2 * start) + 4096));
            read(CollectionsMarshal.AsSpan(values)[start..]);
        }

        return CollectionsMarshal.AsSpan(values);
    }

    private IEnumerable<StoredRun> ReadInOrder()
    {
        using ComplexStream stream = new(this);
        ComplexF[] buffer = new ComplexF[8192];
        for (long offset = 0, length = (long)Length; offset < length; offset += buffer.Length)
        {
            Memory<ComplexF> run = buffer.AsMemory(0, (int)Math.Min(buffer.Length, length - offset));
            stream.Read(run.Span);
            yield return new(offset, run);
        }

        stream.Finish();
    }
}
