using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors;

/// <summary>The checks of a call's spans. Each error names its argument.</summary>
internal static class CallChecks
{
    public static int Frames(int length, int perFrame, string name)
    {
        if (length % perFrame != 0)
        {
            Fail($"{name} has {length} entries, which is no whole number of frames of {perFrame} (N × R × Z).", name);
        }

        return length / perFrame;
    }

    public static void Length(int length, int frames, int perFrame, string layout, string name)
    {
        if (length != (long)frames * perFrame)
        {
            Fail($"{name} has {length} entries, but the observations hold {frames} frame(s), which need {perFrame} each ({layout}).", name);
        }
    }

    public static void OptionalLength(int length, int frames, int perFrame, string layout, string name)
    {
        if (length != 0)
        {
            Length(length, frames, perFrame, layout, name);
        }
    }

    public static void NoiseVariances(ReadOnlySpan<float> n0, int frames)
    {
        if (n0.Length != 1 && n0.Length != frames)
        {
            Fail($"n0 has {n0.Length} entries; give one, or one for each of the {frames} frame(s).", nameof(n0));
        }

        for (int frame = 0; frame < n0.Length; frame++)
        {
            if (n0[frame] is not (> 0 and <= float.MaxValue))
            {
                Fail($"n0[{frame}] is {n0[frame]}; a noise variance must be positive and finite.", nameof(n0));
            }
        }
    }

    public static void Priors(ReadOnlySpan<float> priorLlr, ReadOnlySpan<float> llr)
    {
        if (priorLlr.IsEmpty)
        {
            return;
        }

        if (priorLlr.Overlaps(llr))
        {
            Fail("priorLlr overlaps llr; give each its own memory.", nameof(priorLlr));
        }

        Magnitudes.FinitePeak(priorLlr, nameof(priorLlr));
    }

    public static float FinitePeak(ReadOnlySpan<ComplexF> values, string name)
    {
        Limits.Check(values.Length + 1L, int.MaxValue / 2, name, "Pass fewer frames a call.");
        return Magnitudes.FinitePeak(MemoryMarshal.Cast<ComplexF, float>(values), name, floatsPerEntry: 2);
    }

    [DoesNotReturn]
    private static void Fail(string message, string name) => throw new ArgumentException(message, name);
}
