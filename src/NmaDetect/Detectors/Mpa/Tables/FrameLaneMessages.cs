using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>The users' side of the MPA with a frame in each lane, where the users read each δ in place.</summary>
internal sealed class FrameLaneMessages<TLane, TSemiring, TCodewords, TPoints>(
    LaneBlock<TLane> block, VariableNodeState<TLane> state, Grid<Socket, Codeword, TLane> fresh)
    : IMessages<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
    where TPoints : IAxis
{
    private readonly VariableNodes<TLane, TSemiring, TCodewords, TPoints> _users = new(state);

    public Grid<Socket, Codeword, TLane> Received { get; } = state.Received;

    public Grid<Socket, Codeword, TLane> Fresh => fresh;

    [MethodImpl(Compile.Hot)]
    public void Start()
    {
        TableMessages<TLane, TSemiring, TPoints>.SetToOne(Received);
        _users.Start();
    }

    [MethodImpl(Compile.Hot)]
    public Row<Row<TLane>> ToResources(in Layer layer) => _users.ToResources(layer);

    [MethodImpl(Compile.Hot)]
    public void Rescale(in Layer layer) => TableMessages<TLane, TSemiring, TPoints>.Normalise(layer, Fresh, Fresh);

    [MethodImpl(Compile.Hot)]
    public void Receive(in Layer layer)
    {
        TLane least = TableMessages<TLane, TSemiring, TPoints>.Normalise(layer, Fresh, Received);
        TableMessages<TLane, TSemiring, TPoints>.Report(least, state.Agreement);
    }

    [MethodImpl(Compile.Hot)]
    public TLane UpdateBeliefs(uint frames) => _users.UpdateBeliefs(frames);

    public void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames) =>
        block.WriteIteration(batch, iteration, frames);
}
