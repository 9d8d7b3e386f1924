using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The memory of an MPA with a frame in each lane. Its runs on plain weights and on logarithms take turns in it.</summary>
internal sealed class FrameLaneState<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public FrameLaneState(KernelSetup setup, Propagation plan)
    {
        (Workspace workspace, int codewords) = (setup.Workspace, setup.Codebook.Codewords);
        (Graph, Plan, Sockets, Block, Agreement) = (setup.Graph, plan, new(setup, plan), new(setup), new(workspace));
        Settling = new(workspace, plan, Graph.Users, codewords);
        Received = new(workspace, Graph.Edges, codewords);
        Fresh = new(workspace, Graph.Edges, codewords);
        Products = new(workspace, plan.IsLayered ? Graph.MaxUsersPerResource : Graph.Edges, codewords);
        Priors = new(workspace, Graph.Users, codewords);
        Belief = workspace.Scratch<TLane>(codewords);
        Gathered = workspace.Scratch<Row<TLane>>(Graph.Edges);
        if (Graph.MaxResourcesPerUser == 2 && Graph.Edges == 2 * Graph.Users)
        {
            Partners = workspace.Copy<Row<TLane>>(
                [.. Enumerable.Range(0, Graph.Edges).Select(socket => Received[Sockets.SocketOf[Sockets.EdgeOf[socket] ^ 1]])]);
        }
    }

    public FactorGraph Graph { get; }

    public Propagation Plan { get; }

    public Sockets Sockets { get; }

    public LaneBlock<TLane> Block { get; }

    public Agreement<TLane> Agreement { get; }

    public Settling<TLane> Settling { get; }

    /// <summary>See <see cref="IMessages{TLane, TMessage}"/>.</summary>
    public Grid<Socket, Codeword, TLane> Received { get; }

    public Grid<Socket, Codeword, TLane> Fresh { get; }

    /// <summary>Room for each η of a layer.</summary>
    public Grid<Socket, Codeword, TLane> Products { get; }

    /// <summary>The priors in the form of the messages.</summary>
    public Grid<User, Codeword, TLane> Priors { get; }

    /// <summary>Room for one belief.</summary>
    public Row<TLane> Belief { get; }

    /// <summary>Where each socket's η is: among the products, or in place if it has only one factor.</summary>
    public Row<Row<TLane>> Gathered { get; }

    /// <summary>If every user has two resources, the δ on each socket's other edge. Otherwise empty.</summary>
    public Row<Row<TLane>> Partners { get; }

    /// <summary>Whether each user has two resources and no prior, and so just hands each the other's message.</summary>
    public bool UsersOnlyRelay
    {
        [MethodImpl(Compile.Inline)]
        get => !Partners.IsEmpty && !Block.HasPriors;
    }
}
