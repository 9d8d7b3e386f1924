using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect.Native;

/// <summary>Checks of some frames of an array. An error names the frame as the caller counts it.</summary>
internal static class ValueChecks
{
    public static void Finite(ReadOnlySpan<ComplexF> values, in ShapedArray array, string name, long first, int count) =>
        Finite(MemoryMarshal.Cast<ComplexF, float>(values), array, name, first, count);

    public static void Finite(ReadOnlySpan<float> values, in ShapedArray array, string name, long first, int count)
    {
        if (!float.IsFinite(Magnitudes.Peak(values)))
        {
            int wrong = Array.FindIndex(values.ToArray(), value => !float.IsFinite(value));
            throw Refusal(values, wrong, array, name, first, count, "every value must be finite in single precision");
        }
    }

    public static void Positive(ReadOnlySpan<float> values, in ShapedArray array, string name, long first, int count)
    {
        // Positive floats sort as their bit patterns do.
        int wrong = MemoryMarshal.Cast<float, int>(values).IndexOfAnyExceptInRange(1, BitConverter.SingleToInt32Bits(float.MaxValue));
        if (wrong >= 0)
        {
            throw Refusal(values, wrong, array, name, first, count, "a noise variance must be positive and finite in single precision");
        }
    }

    public static void Symbols(ReadOnlySpan<int> values, in ShapedArray array, int codewords, long first, int count)
    {
        if (values.IndexOfAnyExceptInRange(0, codewords - 1) is >= 0 and int wrong)
        {
            throw Refusal(values, wrong, array, "symbols", first, count, $"codewords are numbered from 0 to {codewords - 1}");
        }
    }

    private static ArgumentException Refusal<T>(
        ReadOnlySpan<T> values, int wrong, in ShapedArray array, string name, long first, int count, string rule)
    {
        long frame = first + ((long)wrong * count / values.Length) + (array.Order == MemoryOrder.Matlab ? 1 : 0);
        return new($"{name} holds {values[wrong]}{(array.Length > 1 ? $" in frame {frame}" : "")}; {rule}.");
    }
}
