using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>What a kernel is built from. It takes all its memory from the workspace, in its constructor.</summary>
internal sealed record KernelSetup(Codebook Codebook, int ReceiveAntennas, DetectorOptions Options, Workspace Workspace)
{
    public FactorGraph Graph => Codebook.Graph;

    /// <summary>R × Z, the complex samples that a resource observes.</summary>
    public int Samples => ReceiveAntennas * Codebook.Slots;

    /// <summary>
    /// Kernels work with codewords times this and gains times <see cref="FrameScale.Gain"/>, so that a codebook of any size
    /// gives numbers near 1.
    /// </summary>
    public float CodewordScale => Codebook.Peak > 0 ? (float)Math.Min(1.0 / Codebook.Peak, float.MaxValue) : 1;
}

/// <summary>One algorithm on one lane type. The public call has checked all that it is given.</summary>
internal abstract class Kernel
{
    /// <summary>The iterations that a frame gets at most.</summary>
    public abstract int Iterations { get; }

    /// <summary>How it works on this model, in a few words for the user.</summary>
    public abstract string Method { get; }

    /// <summary>It is fastest on a multiple of this many frames.</summary>
    public virtual int FramesAtOnce => 1;

    /// <summary>How far it lets a sample stand above the root of its noise variance.</summary>
    public virtual float LargestSample => FrameBatch.LargestSample;

    /// <summary>Fills the outputs of every frame, without allocating. A frame's result must not depend on the other frames.</summary>
    public abstract void Run(in FrameBatch batch);
}
