using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NmaDetect.Simd;

namespace NmaDetect.Native;

/// <summary>Which way a value goes between a caller's array and the library's. The compiler keeps only the case of its two types.</summary>
internal unsafe interface IWay
{
    static abstract void Move<TStored, T>(TStored* stored, T* own)
        where TStored : unmanaged
        where T : unmanaged;
}

/// <summary>To <see cref="ComplexF"/> from any type, and to <see cref="float"/> from a real one.</summary>
internal readonly unsafe struct FromCaller : IWay
{
    [MethodImpl(Compile.Inline)]
    public static void Move<TStored, T>(TStored* stored, T* own)
        where TStored : unmanaged
        where T : unmanaged
    {
        if (typeof(TStored) == typeof(T))
        {
            *own = *(T*)stored;
        }
        else if (typeof(TStored) == typeof(Complex) && typeof(T) == typeof(ComplexF))
        {
            Vector128<double> parts = Vector128.Load((double*)stored);
            *(double*)own = Vector128.Narrow(parts, parts).AsDouble().ToScalar();
        }
        else
        {
            float real = typeof(TStored) == typeof(double) ? (float)*(double*)stored
                : typeof(TStored) == typeof(int) ? (float)*(int*)stored
                : *(float*)stored;
            *(float*)own = real;
            if (typeof(T) == typeof(ComplexF))
            {
                ((float*)own)[1] = 0;
            }
        }
    }
}

/// <summary>From <see cref="float"/> or <see cref="int"/> to the same, or to floating point of either precision.</summary>
internal readonly unsafe struct ToCaller : IWay
{
    [MethodImpl(Compile.Inline)]
    public static void Move<TStored, T>(TStored* stored, T* own)
        where TStored : unmanaged
        where T : unmanaged
    {
        if (typeof(TStored) == typeof(T))
        {
            *(T*)stored = *own;
        }
        else if (typeof(TStored) == typeof(double))
        {
            *(double*)stored = typeof(T) == typeof(int) ? *(int*)own : (double)*(float*)own;
        }
        else
        {
            *(float*)stored = *(int*)own;
        }
    }
}
