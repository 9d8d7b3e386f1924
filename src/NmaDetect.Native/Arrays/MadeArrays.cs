using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace NmaDetect.Native;

/// <summary>The complex arrays that the library makes for its caller. A pointer that is not one of them is refused, never freed.</summary>
internal static unsafe class MadeArrays
{
    private static readonly ConcurrentDictionary<nint, bool> s_made = [];

    public static ShapedArray Make(params ReadOnlySpan<long> shape)
    {
        void* data = NativeMemory.Alloc((nuint)new ShapedArray(null, ElementType.Complex, shape).Bytes);
        s_made[(nint)data] = true;
        return new(data, ElementType.Complex, shape);
    }

    public static void Free(in ShapedArray array)
    {
        if (array.Data is not null && !s_made.TryRemove((nint)array.Data, out _))
        {
            throw new ArgumentException("This array was freed already, or the library did not make it.");
        }

        NativeMemory.Free(array.Data);
    }
}
