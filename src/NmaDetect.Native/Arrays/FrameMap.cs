using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Native;

/// <summary>
/// Where the values of each frame lie in a caller's array, in the order that the library wants them. Frames that lie so already are
/// used in place; others are copied a few at a time, so no call needs a second copy of a whole batch.
/// </summary>
/// <param name="frames">F.</param>
/// <param name="frameStride">The distance in values from one frame to the next; 0 if all frames share their values.</param>
/// <param name="offsets">The places of the first frame's values.</param>
internal sealed unsafe class FrameMap(long frames, long frameStride, long[] offsets)
{
    private readonly long _frameStride = frameStride;
    private readonly long[] _offsets = offsets;
    private readonly bool _isPacked = (frames <= 1 || frameStride == offsets.Length) && offsets.Index().All(at => at.Index == at.Item);

    public int PerFrame => _offsets.Length;

    public bool IsSameAs(FrameMap other) => _frameStride == other._frameStride && _offsets.SequenceEqual(other._offsets);

    /// <summary>Some frames as real numbers of type <typeparamref name="T"/>, with 2 parts for a complex value.</summary>
    public ReadOnlySpan<T> Read<T>(in ShapedArray array, long first, int count, ref T[] room, int parts = 1)
        where T : unmanaged, INumberBase<T>
    {
        Span<T> values = Place(array, first, count, ref room, parts);
        if (!IsInPlace<T>(array, parts))
        {
            Move(array, first, values, parts, toCaller: false);
        }

        return values;
    }

    /// <summary>Where the library puts some frames of an output, for <see cref="Write"/> to hand over.</summary>
    public Span<T> Place<T>(in ShapedArray array, long first, int count, ref T[] room, int parts = 1)
        where T : unmanaged
    {
        int length = checked(count * PerFrame * parts);
        if (IsInPlace<T>(array, parts))
        {
            return new((T*)array.Data + (first * _frameStride * parts), length);
        }

        room = room.Length < length ? new T[length] : room;
        return room.AsSpan(0, length);
    }

    public void Write<T>(in ShapedArray array, long first, Span<T> values)
        where T : unmanaged, INumberBase<T>
    {
        if (!IsInPlace<T>(array, parts: 1))
        {
            Move(array, first, values, parts: 1, toCaller: true);
        }
    }

    private bool IsInPlace<T>(in ShapedArray array, int parts) =>
        _isPacked && array.Type == (typeof(T) == typeof(int) ? ElementType.Int32 : parts == 2 ? ElementType.Complex : ElementType.Float);

    private void Move<T>(in ShapedArray array, long first, Span<T> values, int parts, bool toCaller)
        where T : unmanaged, INumberBase<T>
    {
        int storedParts = array.IsComplex ? 2 : 1;
        long start = first * _frameStride * storedParts;
        if (storedParts < parts)
        {
            values.Clear();
        }

        switch (array.Type)
        {
            case ElementType.Float or ElementType.Complex:
                Move((float*)array.Data + start, storedParts, values, parts, toCaller);
                break;
            case ElementType.Double or ElementType.DoubleComplex:
                Move((double*)array.Data + start, storedParts, values, parts, toCaller);
                break;
            default:
                Move((int*)array.Data + start, storedParts, values, parts, toCaller);
                break;
        }
    }

    /// <summary>The inner loop runs along the caller's memory: over frames where those are neighbours, as in MATLAB.</summary>
    [MethodImpl(Compile.Hot)]
    private void Move<TStored, T>(TStored* stored, int storedParts, Span<T> values, int parts, bool toCaller)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, INumberBase<T>
    {
        (long[] offsets, long frameStride) = (_offsets, _frameStride * storedParts);
        int row = offsets.Length * parts, count = values.Length / row;
        fixed (T* own = values)
        {
            if (_frameStride == 1)
            {
                for (int value = 0; value < offsets.Length; value++)
                {
                    TStored* column = stored + (offsets[value] * storedParts);
                    for (int frame = 0; frame < count; frame++)
                    {
                        MoveOne(column + (frame * frameStride), own + (frame * row) + (value * parts), storedParts, toCaller);
                    }
                }

                return;
            }

            for (int frame = 0; frame < count; frame++, stored += frameStride)
            {
                for (int value = 0; value < offsets.Length; value++)
                {
                    MoveOne(stored + (offsets[value] * storedParts), own + (frame * row) + (value * parts), storedParts, toCaller);
                }
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void MoveOne<TStored, T>(TStored* stored, T* own, int storedParts, bool toCaller)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, INumberBase<T>
    {
        if (toCaller)
        {
            stored[0] = TStored.CreateTruncating(own[0]);
            return;
        }

        own[0] = T.CreateTruncating(stored[0]);
        if (storedParts == 2)
        {
            own[1] = T.CreateTruncating(stored[1]);
        }
    }
}
