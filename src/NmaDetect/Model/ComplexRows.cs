using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>Arithmetic on complex numbers that lie side by side in memory.</summary>
internal static class ComplexRows
{
    public static int PerVector => Vector<float>.Count / 2;

    /// <summary>sums += factor · values. The length must be a multiple of <see cref="PerVector"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddScaled(Span<ComplexF> sums, ComplexF factor, ReadOnlySpan<ComplexF> values)
    {
        Vector<float> real = new(factor.Real), imaginary = new(factor.Imaginary);
        ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<ComplexF, Vector<float>>(values);
        Span<Vector<float>> to = MemoryMarshal.Cast<ComplexF, Vector<float>>(sums)[..from.Length];
        for (int index = 0; index < from.Length; index++)
        {
            Vector<float> value = from[index];
            to[index] = Vector.MultiplyAddEstimate(TimesJ(value), imaginary, Vector.MultiplyAddEstimate(value, real, to[index]));
        }
    }

    /// <summary>j · (a + jb) = −b + ja: the parts change places, and the new real part changes sign.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector<float> TimesJ(Vector<float> values)
    {
        Vector<ulong> pairs = Vector.AsVectorUInt64(values);
        return Vector.AsVectorSingle(((pairs << 32) | (pairs >>> 32)) ^ new Vector<ulong>(1UL << 31));
    }
}
