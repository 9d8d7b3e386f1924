using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>
/// (16) as a logarithm: a user's belief less the resource's own message. It is worked out where it is read, which saves storing it.
/// </summary>
internal readonly record struct Extrinsic<TLane>(Row<TLane> Belief, Row<TLane> Message)
    where TLane : unmanaged, ILane<TLane>
{
    public TLane this[nint vector]
    {
        [MethodImpl(Compile.Inline)]
        get => Belief[vector] - Message[vector];
    }

    /// <summary>The largest entry of a row of so many vectors, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane Largest(int vectors)
    {
        TLane best = this[0];
        for (int vector = 1; vector < vectors; vector++)
        {
            best = TLane.Max(best, this[vector]);
        }

        return TLane.MaxAcross(best);
    }

    /// <summary>The entry of one codeword, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane Spread(nint codeword) => Belief.Spread(codeword) - Message.Spread(codeword);
}

/// <summary>
/// The users' side of the MPA for one frame, with lanes across the codewords. Messages are logarithms, so a belief can be kept as a
/// running sum of them.
/// </summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TRow">The vectors in a row of M codewords.</typeparam>
internal sealed class CodewordLaneMessages<TLane, TRow> : IMessages<TLane, Extrinsic<TLane>>, IFixedPoint
    where TLane : unmanaged, ILane<TLane>
    where TRow : IAxis
{
    private readonly FrameBeliefs<TLane> _frame;
    private readonly Settling<TLane>? _settling;
    private readonly Row<Extrinsic<TLane>> _extrinsics;
    private bool _hasMoved;

    public CodewordLaneMessages(KernelSetup setup, Propagation plan, Sockets sockets, FrameBeliefs<TLane> frame)
    {
        (FactorGraph graph, Workspace workspace, int vectors) = (setup.Graph, setup.Workspace, frame.Beliefs.Columns);
        (_frame, _settling) = (frame, plan.StopsEarly ? new(workspace, plan, graph.Users, vectors) : null);
        Received = new(workspace, graph.Edges, vectors);
        Fresh = new(workspace, graph.Edges, vectors);
        _extrinsics = workspace.Copy<Extrinsic<TLane>>([.. Enumerable.Range(0, graph.Edges)
            .Select(socket => new Extrinsic<TLane>(frame.Beliefs[graph.UserOf(sockets.EdgeOf[socket])], Received[socket]))]);
    }

    /// <summary>A δ that moves by fewer bits than this has not moved. Each run sets it.</summary>
    public float Stillness { get; set; }

    public Grid<Socket, Codeword, TLane> Received { get; }

    public Grid<Socket, Codeword, TLane> Fresh { get; }

    [MethodImpl(Compile.Hot)]
    public void Start()
    {
        _frame.StartAtPriors();
        Received.All.Span.Clear();
    }

    [MethodImpl(Compile.Hot)]
    public Row<Extrinsic<TLane>> ToResources(in Layer layer) => _extrinsics;

    /// <summary>The scale of a logarithm is a constant, which damping leaves a constant.</summary>
    public void Rescale(in Layer layer)
    {
    }

    /// <summary>A belief follows each change of a message, and so is (17) at all times.</summary>
    [MethodImpl(Compile.Hot)]
    public void Receive(in Layer layer)
    {
        Grid<Socket, TRow, TLane> fresh = Fresh.As<TRow, TLane>().Slice(layer.FirstSocket, layer.Sockets);
        Row<Extrinsic<TLane>> users = _extrinsics.Slice(layer.FirstSocket, layer.Sockets);
        TLane movement = TLane.Of(0);
        for (int socket = 0; socket < users.Length; socket++)
        {
            Row<TLane> belief = users[socket].Belief, received = users[socket].Message, message = fresh[socket];
            for (int vector = 0; vector < fresh.Columns; vector++)
            {
                TLane now = message[vector], change = now - received[vector];
                belief[vector] += change;
                received[vector] = now;
                movement = TLane.LargerSize(movement, change);
            }
        }

        _hasMoved |= TLane.AtLeast(movement, TLane.Of(Stillness)) != 0;
    }

    public bool IsReached()
    {
        (bool isStill, _hasMoved) = (!_hasMoved, false);
        return isStill;
    }

    [MethodImpl(Compile.Hot)]
    public TLane UpdateBeliefs(uint frames) => _settling is null ? default : _settling.Movement(_frame.Beliefs);

    public void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames) =>
        _frame.WriteIteration(batch, frame, iteration);
}
