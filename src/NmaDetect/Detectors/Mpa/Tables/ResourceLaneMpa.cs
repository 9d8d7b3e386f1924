using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The MPA on one frame, with a resource or a user in each lane. Every lane does the arithmetic of
/// <see cref="FrameLaneMpa{TLane, TRule}"/> in the same order, so the frame gets the same result to the last bit.
/// </summary>
/// <param name="lone">The frame's inputs and outputs.</param>
/// <param name="mpa">The iterations.</param>
/// <param name="mostFrames">See <see cref="MostFrames"/>.</param>
internal sealed class ResourceLaneMpa<TLane, TRule>(LoneFrame<TLane> lone, TableMpa<TLane, TRule> mpa, int mostFrames)
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
{
    /// <summary>Up to this many frames cost less one by one than in a block. They are fewer than the lanes.</summary>
    public int MostFrames => mostFrames;

    [MethodImpl(Compile.Hot)]
    public void Run(in FrameBatch batch, int frame)
    {
        lone.Load(batch, frame);
        mpa.Run(batch, frame, Lanes.Mask<TLane>(TLane.Count));
        if (mpa.HasPlainBeliefs)
        {
            lone.Write<LinearSumProduct>(batch, frame);
        }
        else
        {
            lone.Write<TRule>(batch, frame);
        }
    }
}
