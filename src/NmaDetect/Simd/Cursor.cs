using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace NmaDetect.Simd;

/// <summary>
/// Hands out the items of a <see cref="Row{T}"/> or a <see cref="Line{T}"/> in turn, for a loop that walks several side by side. A step is
/// one addition, where the JIT makes three instructions of an index, and in a short innermost loop that shows.
/// </summary>
internal unsafe struct Cursor<T>
    where T : unmanaged
{
    private const int LineBytes = 64, BytesAhead = 2048;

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

    /// <summary>The next item with those that follow it in memory.</summary>
    [MethodImpl(Compile.Inline)]
    public Row<T> Next(int count) => new((T*)Unsafe.AsPointer(ref Next()), count);

    /// <summary>Asks the cache for an item some way ahead. The CPU's own prefetcher stops at the end of every page.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly void Prefetch()
    {
        if (Sse.IsSupported)
        {
            for (int line = 0; line < sizeof(T); line += LineBytes)
            {
                Sse.Prefetch0((byte*)_current + BytesAhead + line);
            }
        }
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
