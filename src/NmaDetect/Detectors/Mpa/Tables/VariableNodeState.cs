using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The memory of <see cref="VariableNodes{TLane, TSemiring, TCodewords, TPoints}"/>. Runs on plain weights and on logarithms take turns
/// in it.
/// </summary>
internal sealed class VariableNodeState<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <param name="workspace">Where it lies.</param>
    /// <param name="graph">The graph that the lanes walk together.</param>
    /// <param name="plan">The iterations.</param>
    /// <param name="logPriors">See <see cref="LogPriors"/>.</param>
    /// <param name="beliefs">See <see cref="Beliefs"/>.</param>
    /// <param name="likelihoods">See <see cref="Likelihoods"/>.</param>
    /// <param name="maps">See <see cref="Maps"/>.</param>
    public VariableNodeState(
        Workspace workspace,
        FactorGraph graph,
        Propagation plan,
        Grid<User, Codeword, TLane> logPriors,
        Grid<User, Codeword, TLane> beliefs,
        Grid<User, Codeword, TLane> likelihoods,
        PointMaps? maps)
    {
        int codewords = beliefs.Columns, points = maps?.Points ?? codewords;
        (Graph, Plan, LogPriors, Beliefs, Likelihoods, Maps) = (graph, plan, logPriors, beliefs, likelihoods, maps);
        (Sockets, Agreement, Settling) = (new(graph, workspace, plan), new(workspace), new(workspace, plan, graph.Users, codewords));
        Received = new(workspace, graph.Edges, points);
        Products = new(workspace, plan.IsLayered ? graph.MaxUsersPerResource : graph.Edges, points);
        Priors = new(workspace, graph.Users, codewords);
        Belief = workspace.Scratch<TLane>(codewords);
        Spread = new(workspace, maps is null ? 0 : 2, codewords);
        Gathered = workspace.Scratch<Row<TLane>>(graph.Edges);
        if (graph.MaxResourcesPerUser == 2 && graph.Edges == 2 * graph.Users)
        {
            Partners = workspace.Copy<Row<TLane>>(
                [.. Enumerable.Range(0, graph.Edges).Select(socket => Received[Sockets.SocketOf[Sockets.EdgeOf[socket] ^ 1]])]);
        }
    }

    public FactorGraph Graph { get; }

    public Propagation Plan { get; }

    public Sockets Sockets { get; }

    public Agreement<TLane> Agreement { get; }

    public Settling<TLane> Settling { get; }

    /// <summary>Null if the points of the messages are the codewords.</summary>
    public PointMaps? Maps { get; }

    /// <summary>Whether the call has priors. The kernel sets it.</summary>
    public bool HasPriors { get; set; }

    /// <summary>The lanes in use, as a bit mask. The kernel sets it.</summary>
    public uint Occupied { get; set; }

    /// <summary>Base-2 log-priors, with each user's best at 0.</summary>
    public Grid<User, Codeword, TLane> LogPriors { get; }

    /// <summary>The priors in the form of the messages.</summary>
    public Grid<User, Codeword, TLane> Priors { get; }

    /// <summary>Receives the beliefs: as plain weights if <see cref="HasPlainBeliefs"/>, and otherwise as logarithms.</summary>
    public Grid<User, Codeword, TLane> Beliefs { get; }

    /// <summary>δ, over points.</summary>
    public Grid<Socket, Codeword, TLane> Received { get; }

    /// <summary>Room for each η of a layer, over points.</summary>
    public Grid<Socket, Codeword, TLane> Products { get; }

    /// <summary>Room for one belief, or one η, over codewords.</summary>
    public Row<TLane> Belief { get; }

    /// <summary>Room for two δ over codewords, if those are not the points.</summary>
    public Grid<Edge, Codeword, TLane> Spread { get; }

    /// <summary>Where each socket's η is: among the products, or in place if it has only one factor.</summary>
    public Row<Row<TLane>> Gathered { get; }

    /// <summary>If every user has two resources, the δ on each socket's other edge. Otherwise empty.</summary>
    public Row<Row<TLane>> Partners { get; }

    /// <summary>In a call with priors, receives the log-beliefs without them. It is empty unless the LLRs are extrinsic.</summary>
    public Grid<User, Codeword, TLane> Likelihoods { get; }

    /// <summary>Whether the kernel can take beliefs as plain weights.</summary>
    public bool AllowsPlainBeliefs { get; init; }

    /// <summary>The product of just two messages fits a float. As a plain weight, it costs only one logarithm for each LLR.</summary>
    public bool HasPlainBeliefs
    {
        [MethodImpl(Compile.Inline)]
        get => AllowsPlainBeliefs && UsersOnlyRelay;
    }

    /// <summary>Whether each user has two resources and no prior, and so just hands each the other's message.</summary>
    public bool UsersOnlyRelay
    {
        [MethodImpl(Compile.Inline)]
        get => !Partners.IsEmpty && !HasPriors;
    }
}
