using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>The MPA with one frame in each lane. Frames too few to be worth a block of lanes may go one by one instead.</summary>
internal sealed class FrameLaneMpa<TLane, TRule>(LaneBlock<TLane> block, TableMpa<TLane, TRule> mpa, ResourceLaneMpa<TLane, TRule>? alone)
    : Kernel
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
{
    private readonly int _mostAlone = alone?.MostFrames ?? 0;

    public override int Iterations => mpa.Iterations;

    public override string Method => mpa.Method;

    public override int FramesAtOnce => TLane.Count;

    [MethodImpl(Compile.Hot)]
    public override void Run(in FrameBatch batch)
    {
        int first = 0;
        for (; batch.Frames - first > _mostAlone; first += TLane.Count)
        {
            block.Load(batch, first);
            mpa.Run(batch, first, block.Occupied);
            if (mpa.HasPlainBeliefs)
            {
                block.Write<LinearSumProduct>(batch);
            }
            else
            {
                block.Write<TRule>(batch);
            }
        }

        for (; first < batch.Frames; first++)
        {
            alone!.Run(batch, first);
        }
    }
}
