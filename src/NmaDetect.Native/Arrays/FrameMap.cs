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

    /// <summary>Some frames as <see cref="float"/>, <see cref="int"/> or <see cref="ComplexF"/>.</summary>
    public ReadOnlySpan<T> Read<T>(in ShapedArray array, long first, int count, ref T[] room)
        where T : unmanaged
    {
        Span<T> values = Place(array, first, count, ref room);
        if (!IsInPlace<T>(array))
        {
            Move<T, FromCaller>(array, first, values);
        }

        return values;
    }

    /// <summary>Where the library puts some frames of an output, for <see cref="Write"/> to hand over.</summary>
    public Span<T> Place<T>(in ShapedArray array, long first, int count, ref T[] room)
        where T : unmanaged
    {
        int length = checked(count * PerFrame);
        if (IsInPlace<T>(array))
        {
            return new((T*)array.Data + (first * _frameStride), length);
        }

        room = room.Length < length ? new T[length] : room;
        return room.AsSpan(0, length);
    }

    public void Write<T>(in ShapedArray array, long first, Span<T> values)
        where T : unmanaged
    {
        if (!IsInPlace<T>(array))
        {
            Move<T, ToCaller>(array, first, values);
        }
    }

    private bool IsInPlace<T>(in ShapedArray array) => _isPacked && array.Type
        == (typeof(T) == typeof(int) ? ElementType.Int32 : typeof(T) == typeof(float) ? ElementType.Float : ElementType.Complex);

    private void Move<T, TWay>(in ShapedArray array, long first, Span<T> values)
        where T : unmanaged
        where TWay : struct, IWay
    {
        switch (array.Type)
        {
            case ElementType.Float:
                Move<float, T, TWay>((float*)array.Data, first, values);
                break;
            case ElementType.Complex:
                Move<ComplexF, T, TWay>((ComplexF*)array.Data, first, values);
                break;
            case ElementType.Double:
                Move<double, T, TWay>((double*)array.Data, first, values);
                break;
            case ElementType.DoubleComplex:
                Move<Complex, T, TWay>((Complex*)array.Data, first, values);
                break;
            default:
                Move<int, T, TWay>((int*)array.Data, first, values);
                break;
        }
    }

    /// <summary>The inner loop runs along the caller's memory: over frames where those are neighbours, as in MATLAB.</summary>
    [MethodImpl(Compile.Hot)]
    private void Move<TStored, T, TWay>(TStored* stored, long first, Span<T> values)
        where TStored : unmanaged
        where T : unmanaged
        where TWay : struct, IWay
    {
        (long[] offsets, long frameStride) = (_offsets, _frameStride);
        (nint row, nint count) = (offsets.Length, values.Length / offsets.Length);
        stored += first * frameStride;
        fixed (T* own = values)
        {
            if (frameStride == 1)
            {
                for (nint value = 0; value < row; value++)
                {
                    TStored* column = stored + offsets[value];
                    for (nint frame = 0; frame < count; frame++)
                    {
                        TWay.Move(column + frame, own + (frame * row) + value);
                    }
                }

                return;
            }

            for (nint frame = 0; frame < count; frame++, stored += frameStride)
            {
                for (int value = 0; value < offsets.Length; value++)
                {
                    TWay.Move(stored + offsets[value], own + (frame * row) + value);
                }
            }
        }
    }
}
