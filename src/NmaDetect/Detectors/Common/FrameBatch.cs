using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>The factors that bring a frame to noise of variance 1: one for its observations and one for its gains.</summary>
internal readonly record struct FrameScale(float Observation, float Gain);

/// <summary>
/// The checked arguments of a detector's call, each with a row for each frame. Complex data is pairs of floats, and an optional
/// argument that was left out is empty.
/// </summary>
internal ref struct FrameBatch
{
    /// <summary>
    /// A float holds a sample to 2^-24 of its size, so a signal cannot stand further above its noise than that. Taking the noise
    /// as no weaker keeps every scaled sample below this value, and its fourth power finite.
    /// </summary>
    public const float LargestSample = 1 << 24;

    /// <summary>Priors are clamped to this many bits: as good as certain, and still far from <see cref="Log2Domain.Impossible"/>.</summary>
    public const float LargestPrior = 1e20f;

    public required ReadOnlySpan2D<float> Gains, Observations, PriorLlr;
    public required Span2D<float> Llr, Posteriors;
    public required Span2D<int> Symbols, SymbolsPerIteration;

    /// <summary>One value for all frames, or one for each.</summary>
    public required ReadOnlySpan<float> N0;

    /// <summary>The inverse of <see cref="KernelSetup.CodewordScale"/>.</summary>
    public required float CodewordPeak;

    /// <summary>The largest observation, or gain times <see cref="CodewordPeak"/>, in the whole call.</summary>
    public required double SignalPeak;

    /// <summary>Whether there are priors, and the LLRs must leave them out. The kernel then gives likelihoods beside its beliefs.</summary>
    public required bool WantsExtrinsic;

    public readonly int Frames => Observations.Height;

    public readonly bool HasPriors => PriorLlr.Height > 0;

    public readonly bool WantsHistory => SymbolsPerIteration.Height > 0;

    [MethodImpl(Compile.Hot)]
    public readonly FrameScale ScaleOf(int frame, float largestSample = LargestSample)
    {
        NoiseScale noise = default;
        return ScaleOf(frame, ref noise, largestSample);
    }

    [MethodImpl(Compile.Inline)]
    public readonly FrameScale ScaleOf(int frame, ref NoiseScale noise, float largestSample = LargestSample)
    {
        double scale = noise.Of(N0[N0.Length == 1 ? 0 : frame]);
        if (scale * SignalPeak > largestSample)
        {
            scale = Math.Min(scale, largestSample / PeakOf(frame));
        }

        return ScaleWith(scale);
    }

    /// <summary>The factors that go with one for the observations.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly FrameScale ScaleWith(double scale) => new((float)scale, (float)double.MinNative(scale * CodewordPeak, float.MaxValue));

    /// <summary>Whether all frames have the scale of the first.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly bool HasOneScale(ref NoiseScale noise, float largestSample) =>
        N0.Length == 1 && SignalPeak * noise.Of(N0[0]) <= largestSample;

    /// <summary><see cref="SignalPeak"/> of one frame.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly double PeakOf(int frame) =>
        Math.Max((double)Magnitudes.Peak(Gains.GetRowSpan(frame)) * CodewordPeak, Magnitudes.Peak(Observations.GetRowSpan(frame)));

    /// <summary>Some of the frames. <see cref="N0"/> stays whole.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly FrameBatch Slice(int first, int frames) => this with
    {
        Gains = Rows(Gains, first, frames),
        Observations = Rows(Observations, first, frames),
        PriorLlr = Rows(PriorLlr, first, frames),
        Llr = Rows(Llr, first, frames),
        Posteriors = Rows(Posteriors, first, frames),
        Symbols = Rows(Symbols, first, frames),
        SymbolsPerIteration = Rows(SymbolsPerIteration, first, frames),
    };

    [MethodImpl(Compile.Inline)]
    private static ReadOnlySpan2D<T> Rows<T>(ReadOnlySpan2D<T> all, int first, int count) =>
        all.IsEmpty ? all : ReadOnlySpan2D<T>.DangerousCreate(in all.DangerousGetReferenceAt(first, 0), count, all.Width, pitch: 0);

    [MethodImpl(Compile.Inline)]
    private static Span2D<T> Rows<T>(Span2D<T> all, int first, int count) =>
        all.IsEmpty ? all : Span2D<T>.DangerousCreate(ref all.DangerousGetReferenceAt(first, 0), count, all.Width, pitch: 0);
}
