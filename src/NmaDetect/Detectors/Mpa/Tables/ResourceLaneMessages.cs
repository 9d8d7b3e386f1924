using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The users' side of the MPA on one frame, with a resource in each lane. Messages change lanes on their way to and from the users. The
/// schedule is flooding, and all lanes move and stop together.
/// </summary>
internal sealed class ResourceLaneMessages<TLane, TSemiring, TCodewords, TPoints>(
    LoneFrame<TLane> lone, VariableNodeState<TLane> state, LaneExchange<TLane> exchange)
    : IMessages<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
    where TPoints : IAxis
{
    private readonly VariableNodes<TLane, TSemiring, TCodewords, TPoints> _users = new(state);

    /// <summary>Whether the resources have answered yet. Their δ stay <see cref="Fresh"/> until they are needed somewhere.</summary>
    private bool _hasAnswers;

    /// <summary>Only damping reads these, so they are kept only for it.</summary>
    public Grid<Socket, Codeword, TLane> Received => exchange.Received;

    public Grid<Socket, Codeword, TLane> Fresh => exchange.Fresh;

    /// <summary>Whether each δ is the η of another resource as it stands.</summary>
    private bool SkipsUsers
    {
        [MethodImpl(Compile.Inline)]
        get => exchange.ToPartners is not null && !state.HasPriors;
    }

    [MethodImpl(Compile.Hot)]
    public void Start()
    {
        _hasAnswers = false;
        _users.Start();
        TableMessages<TLane, TSemiring, TPoints>.SetToOne(SkipsUsers ? exchange.Heard : state.Received);
        if (state.Plan.Damping > 0)
        {
            TableMessages<TLane, TSemiring, TPoints>.SetToOne(Received);
        }
    }

    [MethodImpl(Compile.Hot)]
    public Row<Row<TLane>> ToResources(in Layer layer)
    {
        if (SkipsUsers)
        {
            Deliver(exchange.ToPartners!, exchange.Heard);
        }
        else
        {
            Deliver(exchange.ToUsers, state.Received);
            exchange.ToResources.Carry<TSemiring, TPoints>(_users.ToResources(state.Sockets.Layers[0]), exchange.Heard);
        }

        return exchange.HeardRows;
    }

    [MethodImpl(Compile.Hot)]
    public void Rescale(in Layer layer) => TableMessages<TLane, TSemiring, TPoints>.Normalise(layer, Fresh, Fresh);

    [MethodImpl(Compile.Hot)]
    public void Receive(in Layer layer)
    {
        _hasAnswers = true;
        if (state.Plan.Damping > 0)
        {
            TableMessages<TLane, TSemiring, TPoints>.Normalise(layer, Fresh, Received);
        }
    }

    [MethodImpl(Compile.Hot)]
    public TLane UpdateBeliefs(uint frames)
    {
        Deliver(exchange.ToUsers, state.Received);
        return TLane.MaxAcross(_users.UpdateBeliefs(state.Occupied));
    }

    public void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames) => lone.WriteIteration(batch, frame, iteration);

    [MethodImpl(Compile.Inline)]
    private void Deliver(Routes<TLane> routes, Grid<Socket, Codeword, TLane> targets)
    {
        if (_hasAnswers)
        {
            routes.Deliver<TSemiring, TPoints>(exchange.FreshRows, targets, state.Agreement);
        }
    }
}
