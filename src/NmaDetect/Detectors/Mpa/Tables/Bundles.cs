using NmaDetect.Detectors.Mpa.Passing;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// One frame's graph folded into lanes. A bundle is as many nodes of one kind as a vector has lanes, which all take the same steps:
/// resources of one degree, or users of one degree whose codewords share points in the same way.
/// </summary>
internal sealed class Bundles
{
    public Bundles(Codebook codebook, int lanes)
    {
        (FactorGraph graph, TablePoints points) = (codebook.Graph, TablePoints.Of(codebook));
        Resources = [.. Enumerable.Range(0, graph.Resources)
            .Where(resource => !graph.EdgesOn(resource).IsEmpty)
            .GroupBy(resource => graph.EdgesOn(resource).Length)
            .SelectMany(alike => alike.Chunk(lanes))];
        Users = [.. Enumerable.Range(0, graph.Users).GroupBy(ShapeOf).SelectMany(alike => alike.Chunk(lanes))];
        ResourceEdges = [.. Resources.SelectMany(bundle => Enumerable.Range(0, DegreeOfResources(bundle))
            .Select(position => Array.ConvertAll(bundle, resource => graph.EdgesOn(resource)[position])))];
        UserEdges = [.. Users.SelectMany(bundle => Enumerable.Range(0, DegreeOfUsers(bundle))
            .Select(position => Array.ConvertAll(bundle, user => graph.FirstEdgeOf(user) + position)))];
        ResourceGraph = new(Resources.Length, [.. Enumerable.Range(0, graph.MaxUsersPerResource).Select(position =>
            Enumerable.Range(0, Resources.Length).Where(bundle => position < DegreeOfResources(Resources[bundle])).ToArray())]);
        UserGraph = new(graph.MaxResourcesPerUser, [.. Users.Select(bundle => Enumerable.Range(0, DegreeOfUsers(bundle)).ToArray())]);

        int DegreeOfResources(int[] bundle) => graph.EdgesOn(bundle[0]).Length;

        int DegreeOfUsers(int[] bundle) => graph.ResourcesOf(bundle[0]).Length;

        string ShapeOf(int user) => string.Join(';', graph.EdgesOf(user)
            .Select(edge => points.AreCodewords ? "" : string.Join(',', points.PointOf(edge).ToArray())));
    }

    /// <summary>The resource in each lane of each bundle.</summary>
    public int[][] Resources { get; }

    /// <summary>The user in each lane of each bundle.</summary>
    public int[][] Users { get; }

    /// <summary>A graph with a resource for each bundle of them. Its users only give those their degrees.</summary>
    public FactorGraph ResourceGraph { get; }

    /// <summary>A graph with a user for each bundle of them. Its resources only give those their degrees.</summary>
    public FactorGraph UserGraph { get; }

    /// <summary>For each socket of <see cref="ResourceGraph"/>, the frame's edge in each lane.</summary>
    public int[][] ResourceEdges { get; }

    /// <summary>For each edge of <see cref="UserGraph"/>, the frame's edge in each lane.</summary>
    public int[][] UserEdges { get; }

    /// <summary>The same for each of its sockets.</summary>
    public int[][] UserEdgesBySocket(Sockets sockets) => [.. sockets.EdgeOf.Span.ToArray().Select(edge => UserEdges[edge])];
}
