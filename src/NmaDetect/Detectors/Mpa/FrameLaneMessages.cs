using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The users' side of the MPA with a frame in each lane, where the users read each δ in place.</summary>
internal sealed class FrameLaneMessages<TLane, TSemiring, TCodewords, TPoints>(
    LaneBlock<TLane> block, VariableNodeState<TLane> state, Grid<Socket, Codeword, TLane> fresh)
    : TableMessages<TLane, TSemiring, TPoints>(state.Received, fresh)
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
    where TPoints : IAxis
{
    private readonly VariableNodes<TLane, TSemiring, TCodewords, TPoints> _users = new(state);

    [MethodImpl(Compile.Hot)]
    public override void Start()
    {
        Forget();
        _users.Start();
    }

    [MethodImpl(Compile.Hot)]
    public override Row<Row<TLane>> ToResources(in Layer layer) => _users.ToResources(layer);

    [MethodImpl(Compile.Hot)]
    public override TLane UpdateBeliefs(uint frames) => _users.UpdateBeliefs(frames);

    public override void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames) =>
        block.WriteIteration(batch, iteration, frames);
}
