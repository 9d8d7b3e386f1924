using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// The users' side of the MPA on one frame, with a resource in each lane. Messages change lanes on their way to and from the users. The
/// schedule is flooding, and all lanes move and stop together.
/// </summary>
internal sealed class ResourceLaneMessages<TLane, TSemiring, TCodewords, TPoints>(
    LoneFrame<TLane> lone, VariableNodeState<TLane> state, LaneExchange<TLane> exchange)
    : TableMessages<TLane, TSemiring, TPoints>(exchange.Received, exchange.Fresh)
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
    public override Row<Row<TLane>> ToResources(in Layer layer)
    {
        if (state.UsersOnlyRelay)
        {
            exchange.ToPartners!.Carry<TSemiring, TPoints>(exchange.ReceivedRows, exchange.Heard);
        }
        else
        {
            exchange.ToUsers.Carry<TSemiring, TPoints>(exchange.ReceivedRows, state.Received);
            exchange.ToResources.Carry<TSemiring, TPoints>(_users.ToResources(state.Sockets.Layers[0]), exchange.Heard);
        }

        return exchange.HeardRows;
    }

    [MethodImpl(Compile.Hot)]
    public override TLane UpdateBeliefs(uint frames)
    {
        exchange.ToUsers.Carry<TSemiring, TPoints>(exchange.ReceivedRows, state.Received);
        return TLane.MaxAcross(_users.UpdateBeliefs(state.Occupied));
    }

    public override void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames) =>
        lone.WriteIteration(batch, frame, iteration);
}
