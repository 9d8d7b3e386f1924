using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NmaDetect.Simd;

/// <summary>Finds the largest magnitude of a span and any NaN or infinity in it, in one pass.</summary>
internal static class Magnitudes
{
    /// <summary>The largest magnitude; NaN or infinite if any value is.</summary>
    [MethodImpl(Compile.Hot)]
    public static float Peak(ReadOnlySpan<float> values)
    {
        // Without their sign bit, floats sort as their bit patterns do, with infinity and NaN on top.
        ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(values);
        Vector<int> magnitude = new(int.MaxValue), peaks = Vector<int>.Zero;
        ReadOnlySpan<Quad<Vector<int>>> fours = MemoryMarshal.Cast<int, Quad<Vector<int>>>(bits);
        foreach (ref readonly Quad<Vector<int>> four in fours)
        {
            Vector<int> first = Vector.Max(four.A & magnitude, four.B & magnitude);
            peaks = Vector.Max(peaks, Vector.Max(first, Vector.Max(four.C & magnitude, four.D & magnitude)));
        }

        bits = bits[(4 * fours.Length * Vector<int>.Count)..];
        for (; bits.Length >= Vector<int>.Count; bits = bits[Vector<int>.Count..])
        {
            peaks = Vector.Max(peaks, new Vector<int>(bits) & magnitude);
        }

        int peak = Largest(peaks);
        foreach (int value in bits)
        {
            peak = Math.Max(peak, value & int.MaxValue);
        }

        return BitConverter.Int32BitsToSingle(peak);
    }

    /// <summary>The largest magnitude. Throws, naming the argument and the entry, if a value is NaN or infinite.</summary>
    [MethodImpl(Compile.Inline)]
    public static float FinitePeak(ReadOnlySpan<float> values, string name, int floatsPerEntry = 1)
    {
        float peak = Peak(values);
        return float.IsFinite(peak) ? peak : throw NotFinite(values, name, floatsPerEntry);
    }

    private static ArgumentException NotFinite(ReadOnlySpan<float> values, string name, int floatsPerEntry)
    {
        int index = 0;
        while (float.IsFinite(values[index]))
        {
            index++;
        }

        return new($"{name}[{index / floatsPerEntry}] is {values[index]}; every value must be finite.", name);
    }

    [MethodImpl(Compile.Inline)]
    private static int Largest(Vector<int> values)
    {
        Vector128<int> four = Vector<int>.Count == 4 ? values.AsVector128()
            : Vector<int>.Count == 8 ? Larger(values.AsVector256())
            : Larger(Vector256.Max(values.AsVector512().GetLower(), values.AsVector512().GetUpper()));
        four = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(Compile.Inline)]
    private static Vector128<int> Larger(Vector256<int> halves) => Vector128.Max(halves.GetLower(), halves.GetUpper());
}
