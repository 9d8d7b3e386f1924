using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>
/// Items side by side in a <see cref="Workspace"/>: a span that a kernel may keep in a field. Like all the views, it tests its indices
/// in the checked build, and is a bare address in any other.
/// </summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct Row<T>(T* start, int length)
    where T : unmanaged
{
    public readonly T* Start = start;
    public readonly int Length = length;

    public bool IsEmpty => Length == 0;

    public Span<T> Span
    {
        [MethodImpl(Compile.Inline)]
        get => new(Start, Length);
    }

    public ref T this[nint index]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Bounds.Index(index, Length);
            return ref Start[index];
        }
    }

    /// <summary>An index in a form that takes no arithmetic to use, for one that is stored and used often.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint OffsetOf(uint index) => index * (uint)sizeof(T);

    [MethodImpl(Compile.Inline)]
    public ref T At(uint offset)
    {
        Bounds.Index((nint)offset / sizeof(T), Length);
        return ref *(T*)((byte*)Start + offset);
    }

    /// <summary>Sets an item. With the indexer, the JIT works out the address ahead of the value, in an instruction of its own.</summary>
    [MethodImpl(Compile.Inline)]
    public void Set(nint index, T value)
    {
        Bounds.Index(index, Length);
        Start[index] = value;
    }

    [MethodImpl(Compile.Inline)]
    public Row<T> Slice(nint first, int count)
    {
        Bounds.Range(first, count, Length);
        return new(Start + first, count);
    }

    [MethodImpl(Compile.Inline)]
    public Row<T> From(nint first)
    {
        Bounds.Range(first, 0, Length);
        return new(Start + first, Length - (int)first);
    }

    /// <summary>The same memory as items of another type, such as the floats of a row of vectors.</summary>
    [MethodImpl(Compile.Inline)]
    public Row<TOther> As<TOther>()
        where TOther : unmanaged => new((TOther*)Start, Recount<TOther>(Length));

    /// <summary>Every <paramref name="step"/>-th item, for <paramref name="count"/> items.</summary>
    [MethodImpl(Compile.Inline)]
    public Line<T> Every(nint step, int count)
    {
        Bounds.Index((count - 1) * step, Length);
        return new(Start, step * sizeof(T), count);
    }

    [MethodImpl(Compile.Inline)]
    public Cursor<T> Walk() => new(Start, sizeof(T), Length);

    [MethodImpl(Compile.Inline)]
    public Enumerator GetEnumerator() => new(Start, Length);

    /// <summary>How many items of another type take the room of this many.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Recount<TOther>(int count)
        where TOther : unmanaged =>
        sizeof(T) >= sizeof(TOther) ? count * (sizeof(T) / sizeof(TOther)) : (int)((uint)count / (uint)(sizeof(TOther) / sizeof(T)));

    [method: MethodImpl(Compile.Inline)]
    public struct Enumerator(T* start, int length)
    {
        private readonly T* _end = start + length;
        private T* _current = start - 1;

        public readonly ref T Current => ref *_current;

        [MethodImpl(Compile.Inline)]
        public bool MoveNext()
        {
            _current++;
            return _current < _end;
        }
    }
}
