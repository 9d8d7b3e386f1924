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
    public float[] N0 { get; internal init; } = [];

    /// <summary>Prior LLRs as [F, K, b]; empty when there are none.</summary>
    public float[] PriorLlr { get; internal init; } = [];
}
