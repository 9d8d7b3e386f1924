using NmaDetect.Detectors.Common;

namespace NmaDetect.Simulation.Files;

/// <summary>Frames in the layouts that a <see cref="Detector"/> takes, last index fastest.</summary>
public sealed class FrameBlock
{
    internal FrameBlock()
    {
    }

    /// <summary>F, the number of frames.</summary>
    public int Frames { get; internal init; }

    /// <summary>H, as [F, edges, R, T].</summary>
    public ComplexF[] Gains { get; internal init; } = [];

    /// <summary>Y, as [F, N, R, Z].</summary>
    public ComplexF[] Observations { get; internal init; } = [];

    /// <summary>The noise variance per complex sample: one value, or one per frame.</summary>
    /// <exception cref="InputException">The file has one for each resource or antenna, which only <see cref="Noise"/> can give.</exception>
    public float[] N0 => NoiseLayout == NoiseLayout.PerFrame ? Variances : throw new InputException(
        "The file's n0 has a value for each resource or antenna, which FrameBlock.N0 cannot hold. Pass FrameBlock.Noise to Detect.");

    /// <summary>The noise variances, whatever they vary over.</summary>
    public NoiseVariances Noise => new(Variances, NoiseLayout);

    /// <summary>Prior LLRs as [F, K, b]; empty when there are none.</summary>
    public float[] PriorLlr { get; internal init; } = [];

    /// <summary>The values of <see cref="Noise"/>: those of one frame for all, or those of each.</summary>
    internal float[] Variances { get; init; } = [];

    internal NoiseLayout NoiseLayout { get; init; }
}
