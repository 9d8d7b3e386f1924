using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The MPA one frame at a time, with lanes across the codewords.</summary>
internal sealed class CodewordLaneMpa<TLane, TRule>(
    Propagation plan, FrameBeliefs<TLane> beliefs, MessagePassing<TLane, TRule, Extrinsic<TLane>> messagePassing, IFrameMpa spheres) : Kernel
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
{
    private readonly bool _pairs = Tune.Get("P", 0) > 0;

    public override int Iterations => plan.Iterations;

    public override string Method => messagePassing.Method;

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            Detect(batch, frame);
        }
    }

    /// <summary>Writes the outputs of one frame.</summary>
    [MethodImpl(Compile.Hot)]
    public void Detect(in FrameBatch batch, int frame)
    {
        beliefs.ReadPriors(batch, frame);
        if (_pairs)
        {
            messagePassing.Run(batch, frame, frames: 1);
        }
        else
        {
            spheres.Run(batch, frame);
        }

        beliefs.Write<TRule>(batch, frame);
    }
}
