using NmaDetect.Detectors.Common;

namespace NmaDetect;

/// <summary>
/// The noise variances of a call, per complex sample, and what they vary over. The noise is independent from sample to sample, and the
/// slots of an antenna share its variance.
/// </summary>
public readonly ref struct NoiseVariances
{
    internal NoiseVariances(ReadOnlySpan<float> values, NoiseLayout layout)
    {
        Values = values;
        Layout = layout;
    }

    internal ReadOnlySpan<float> Values { get; }

    internal NoiseLayout Layout { get; }

    /// <summary>One variance for all frames, or one for each.</summary>
    /// <param name="n0">1 or F values.</param>
    public static NoiseVariances PerFrame(ReadOnlySpan<float> n0) => new(n0, NoiseLayout.PerFrame);

    /// <summary>A variance for each resource.</summary>
    /// <param name="n0">[N] for all frames, or [F, N].</param>
    public static NoiseVariances PerResource(ReadOnlySpan<float> n0) => new(n0, NoiseLayout.PerResource);

    /// <summary>A variance for each receive antenna on each resource.</summary>
    /// <param name="n0">[N, R] for all frames, or [F, N, R].</param>
    public static NoiseVariances PerAntenna(ReadOnlySpan<float> n0) => new(n0, NoiseLayout.PerAntenna);
}
