using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors;

/// <summary>The checks of a call's spans. Each error names its argument.</summary>
/// <remarks>The messages are put together in methods of their own, so that a call that passes pays only for the comparisons.</remarks>
internal static class CallChecks
{
    [MethodImpl(Compile.Inline)]
    public static int Frames(int length, int perFrame, string name)
    {
        (int frames, int rest) = Math.DivRem(length, perFrame);
        return rest == 0 ? frames : throw NoWholeFrames(length, perFrame, name);
    }

    [MethodImpl(Compile.Inline)]
    public static void Length(int length, int frames, int perFrame, string layout, string name)
    {
        if (length != (long)frames * perFrame)
        {
            throw WrongLength(length, frames, perFrame, layout, name);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static void OptionalLength(int length, int frames, int perFrame, string layout, string name)
    {
        if (length != 0)
        {
            Length(length, frames, perFrame, layout, name);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static void Variances(ReadOnlySpan<float> n0, NoiseLayout layout, int frames, int perFrame)
    {
        if (n0.Length != perFrame && n0.Length != (long)frames * perFrame)
        {
            throw WrongNoiseCount(n0, layout, frames, perFrame);
        }

        for (int index = 0; index < n0.Length; index++)
        {
            if (n0[index] is not (> 0 and <= float.MaxValue))
            {
                throw WrongNoise(n0, index);
            }
        }
    }

    public static void Priors(ReadOnlySpan<float> priorLlr, ReadOnlySpan<float> llr)
    {
        if (priorLlr.Overlaps(llr))
        {
            throw new ArgumentException("priorLlr overlaps llr; give each its own memory.", nameof(priorLlr));
        }

        Magnitudes.FinitePeak(priorLlr, nameof(priorLlr));
    }

    [MethodImpl(Compile.Inline)]
    public static float FinitePeak(ReadOnlySpan<ComplexF> values, string name)
    {
        if (values.Length >= int.MaxValue / 2)
        {
            Limits.Check(values.Length + 1L, int.MaxValue / 2, name, "Pass fewer frames a call.");
        }

        return Magnitudes.FinitePeak(MemoryMarshal.Cast<ComplexF, float>(values), name, floatsPerEntry: 2);
    }

    private static ArgumentException NoWholeFrames(int length, int perFrame, string name) =>
        new($"{name} has {length} entries, which is no whole number of frames of {perFrame} (N × R × Z).", name);

    private static ArgumentException WrongLength(int length, int frames, int perFrame, string layout, string name) =>
        new($"{name} has {length} entries, but the observations hold {frames} frame(s), which need {perFrame} each ({layout}).", name);

    private static ArgumentException WrongNoiseCount(ReadOnlySpan<float> n0, NoiseLayout layout, int frames, int perFrame)
    {
        (string count, string axes) = layout == NoiseLayout.PerFrame
            ? ("one", "")
            : ($"{perFrame}", layout == NoiseLayout.PerResource ? " (N)" : " (N × R)");
        return new($"n0 has {n0.Length} entries; give {count}{axes}, or {count} for each of the {frames} frame(s).", nameof(n0));
    }

    private static ArgumentException WrongNoise(ReadOnlySpan<float> n0, int index) =>
        new($"n0[{index}] is {n0[index]}; a noise variance must be positive and finite.", nameof(n0));
}
