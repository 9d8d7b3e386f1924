using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>The messages of one frame in the lanes of its resources, and their routes to and from the lanes of its users.</summary>
internal sealed class LaneExchange<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public LaneExchange(Workspace workspace, Bundles bundles, VariableNodeState<TLane> users)
    {
        (int[][] atResources, int[][] atUsers) = (bundles.ResourceEdges, bundles.UserEdgesBySocket(users.Sockets));
        (Received, Fresh, Heard) = (Messages(), Messages(), Messages());
        (FreshRows, HeardRows) = (Rows(Fresh), Rows(Heard));
        ToUsers = new(workspace, atResources, atUsers);
        ToResources = new(workspace, atUsers, atResources);
        if (!users.Partners.IsEmpty && users.Maps is null)
        {
            ToPartners = new(workspace, atResources, [.. atResources.Select(edges => Array.ConvertAll(edges, edge => edge ^ 1))]);
        }

        Grid<Socket, Codeword, TLane> Messages() => new(workspace, atResources.Length, users.Received.Columns);

        Row<Row<TLane>> Rows(Grid<Socket, Codeword, TLane> messages) =>
            workspace.Copy<Row<TLane>>([.. Enumerable.Range(0, messages.Rows).Select(socket => messages[socket])]);
    }

    /// <summary>See <see cref="IMessages{TLane, TMessage}"/>.</summary>
    public Grid<Socket, Codeword, TLane> Received { get; }

    public Grid<Socket, Codeword, TLane> Fresh { get; }

    /// <summary>η.</summary>
    public Grid<Socket, Codeword, TLane> Heard { get; }

    public Row<Row<TLane>> FreshRows { get; }

    public Row<Row<TLane>> HeardRows { get; }

    public Routes<TLane> ToUsers { get; }

    public Routes<TLane> ToResources { get; }

    /// <summary>From each edge straight to its user's other one, if every user has two and their points are the codewords.</summary>
    public Routes<TLane>? ToPartners { get; }
}
