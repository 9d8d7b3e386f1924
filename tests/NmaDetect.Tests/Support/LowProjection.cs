namespace NmaDetect.Tests.Support;

internal static class LowProjection
{
    /// <summary>A random codebook whose codewords share the given number of points on each edge, in no pattern.</summary>
    public static Codebook Random(Random random, FactorGraph graph, int codewords, Func<int, int> pointsOn, int antennas = 1, int slots = 1)
    {
        var values = Enumerable.Range(0, graph.Edges).SelectMany(edge =>
        {
            ComplexF[][] points = [.. RandomModels.Gaussians(random, pointsOn(edge) * antennas * slots).Chunk(antennas * slots)];
            ComplexF[][] shared = [.. Enumerable.Range(0, codewords).Select(codeword => points[codeword % points.Length])];
            random.Shuffle(shared);
            return shared.SelectMany(point => point);
        });
        return new Codebook(graph, codewords, antennas, slots, [.. values]).Scaled(1 / Math.Sqrt(2 * antennas));
    }

    /// <summary>M = 16 on the 4 × 6 graph: each resource of a user carries two bits of the label, as the competition's codeword.</summary>
    public static Codebook Product()
    {
        var four = Codebooks.Competition();
        var values = from edge in Enumerable.Range(0, four.Graph.Edges)
                     from codeword in Enumerable.Range(0, 16)
                     select four.Codeword(edge, edge % 2 == 0 ? codeword / 4 : codeword % 4)[0];
        return new(four.Graph, 16, 1, 1, [.. values]);
    }
}
