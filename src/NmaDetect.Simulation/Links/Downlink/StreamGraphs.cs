namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>
/// The models that a downlink receiver hands to a detector. In each, the users are the 2L streams of a superuser, L from the first
/// antenna and then L from the second, and both antennas use the same codebook: the <i>layer</i>, of L streams on J tones.
/// </summary>
internal static class StreamGraphs
{
    /// <summary>J nodes, each with both observations of its tone as R = 2.</summary>
    public static Codebook Joint(Codebook layer) => Build(layer, 1, (_, tone) => [tone]);

    /// <summary>
    /// The virtual graph of (14): 2J nodes with one observation each. Node 2j + r is observation r of tone j, so that gains and
    /// observations lie in memory exactly as for <see cref="Joint"/>.
    /// </summary>
    public static Codebook Virtual(Codebook layer) => Build(layer, 2, (_, tone) => [2 * tone, (2 * tone) + 1]);

    /// <summary>Two separate copies of the layer, for after a linear filter: node 2j + a is the estimate of antenna a on tone j.</summary>
    public static Codebook Separated(Codebook layer) => Build(layer, 2, (antenna, tone) => [(2 * tone) + antenna]);

    private static Codebook Build(Codebook layer, int nodesPerTone, Func<int, int, int[]> nodesOf)
    {
        FactorGraph graph = layer.Graph;
        List<int>[] nodesOfStreams = [.. Enumerable.Range(0, 2 * graph.Users).Select(_ => new List<int>())];
        List<ComplexF> values = [];
        for (int index = 0; index < 2 * graph.Edges; index++)
        {
            (int antenna, int edge) = Math.DivRem(index, graph.Edges);
            foreach (int node in nodesOf(antenna, graph.ResourceOf(edge)))
            {
                nodesOfStreams[(antenna * graph.Users) + graph.UserOf(edge)].Add(node);
                values.AddRange(layer.ValuesOn(edge));
            }
        }

        return new(new(nodesPerTone * graph.Resources, nodesOfStreams), layer.Codewords, 1, 1, [.. values]);
    }
}
