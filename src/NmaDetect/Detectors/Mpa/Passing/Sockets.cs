using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>The edges, numbered resource by resource, so that the messages of a resource lie together.</summary>
internal readonly struct Socket : IAxis;

/// <summary>A resource that has users. Its sockets follow each other, by rising user.</summary>
internal readonly record struct FunctionNode(int Resource, int Degree, int FirstSocket);

/// <summary>Function nodes that all hear from their users before any of them answers, and the run of their sockets.</summary>
internal readonly record struct Layer(Row<FunctionNode> Nodes, int FirstSocket, int Sockets);

/// <summary>The factor graph as the MPA walks it.</summary>
internal sealed class Sockets
{
    public Sockets(KernelSetup setup, Propagation plan)
        : this(setup.Graph, setup.Workspace, plan)
    {
    }

    public Sockets(FactorGraph graph, Workspace workspace, Propagation plan)
    {
        int[] edges = [.. Enumerable.Range(0, graph.Edges).OrderBy(graph.ResourceOf)];
        EdgeOf = workspace.Copy<int>(edges);
        SocketOf = workspace.Copy<int>([.. Enumerable.Range(0, graph.Edges).OrderBy(socket => edges[socket])]);
        Nodes = workspace.Copy<FunctionNode>([.. Enumerable.Range(0, graph.Resources)
            .Where(resource => !graph.EdgesOn(resource).IsEmpty)
            .Select(resource => new FunctionNode(resource, graph.EdgesOn(resource).Length, SocketOf[graph.EdgesOn(resource)[0]]))]);
        Layers = workspace.Copy<Layer>(
            plan.IsLayered ? [.. Enumerable.Range(0, Nodes.Length).Select(Alone)] : [new(Nodes, 0, graph.Edges)]);
    }

    public Row<int> EdgeOf { get; }

    public Row<int> SocketOf { get; }

    public Row<FunctionNode> Nodes { get; }

    /// <summary>The schedule. Flooding is one layer of all nodes, and the layered schedule has one for each.</summary>
    public Row<Layer> Layers { get; }

    private Layer Alone(int node) => new(Nodes.Slice(node, 1), Nodes[node].FirstSocket, Nodes[node].Degree);
}
