using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>Items at even distances, such as a column of a grid.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct Line<T>(T* start, nint pitch, int length)
    where T : unmanaged
{
    public readonly T* Start = start;

    /// <summary>The bytes from one item to the next.</summary>
    public readonly nint Pitch = pitch;
    public readonly int Length = length;

    public ref T this[nint index]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Bounds.Index(index, Length);
            return ref *(T*)((byte*)Start + (index * Pitch));
        }
    }

    [MethodImpl(Compile.Inline)]
    public Cursor<T> Walk() => new(Start, Pitch, Length);
}

/// <summary>A block of a grid: rows that need not lie end to end.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct Matrix<T>(T* start, nint stride, int rows, int columns)
    where T : unmanaged
{
    public readonly T* Start = start;
    public readonly nint Stride = stride;
    public readonly int Rows = rows, Columns = columns;

    public Row<T> this[nint row]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Bounds.Index(row, Rows);
            return new((T*)((byte*)Start + (row * (Stride * sizeof(T)))), Columns);
        }
    }

    [MethodImpl(Compile.Inline)]
    public Line<T> Column(nint column)
    {
        Bounds.Index(column, Columns);
        return new(Start + column, Stride * sizeof(T), Rows);
    }

    /// <summary>The rows from one on.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix<T> FromRow(int first) => new(this[first].Start, Stride, Rows - first, Columns);

    /// <summary>Every <paramref name="step"/>-th row, for <paramref name="count"/> rows.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix<T> Every(int step, int count)
    {
        Bounds.Index((count - 1) * step, Rows);
        return new(Start, step * Stride, count, Columns);
    }
}
