using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>
/// Hands out the items of a <see cref="Row{T}"/> or a <see cref="Line{T}"/> in turn, for a loop that walks several side by side. A step is
/// one addition, where the JIT makes three instructions of an index, and in a short innermost loop that shows.
/// </summary>
internal unsafe struct Cursor<T>
    where T : unmanaged
{
    private readonly nint _pitch;
    private T* _current;
    private int _left;

    [MethodImpl(Compile.Inline)]
    public Cursor(T* start, nint pitch, int length)
    {
        _current = (T*)((byte*)start - pitch);
        _pitch = pitch;
        _left = length;
    }

    [MethodImpl(Compile.Inline)]
    public ref T Next()
    {
        Bounds.Take(ref _left);
        _current = (T*)((byte*)_current + _pitch);
        return ref *_current;
    }
}

/// <summary>The same for the blocks that lie at one place in each plane of a grid.</summary>
[method: MethodImpl(Compile.Inline)]
internal unsafe struct BlockCursor<T>(Line<T> corners, nint stride, int rows, int columns)
    where T : unmanaged
{
    private Cursor<T> _corners = corners.Walk();

    [MethodImpl(Compile.Inline)]
    public Matrix<T> Next() => new((T*)Unsafe.AsPointer(ref _corners.Next()), stride, rows, columns);
}
