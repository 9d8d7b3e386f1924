using System.Numerics;

namespace NmaDetect.Schemes;

/// <summary>The spreading value of every edge of a graph.</summary>
internal static class Signatures
{
    /// <param name="graph">Which user sends on which resource.</param>
    /// <param name="spreading">Whether the users of a resource get different phases.</param>
    /// <param name="constellation">The symbols that are spread.</param>
    public static Complex[] Of(FactorGraph graph, Spreading spreading, Constellation constellation)
    {
        Complex[] values = Signs(graph);
        if (spreading == Spreading.Real)
        {
            return values;
        }

        if (spreading != Spreading.Rotated)
        {
            throw new ArgumentOutOfRangeException(nameof(spreading), $"{spreading} is neither Real nor Rotated.");
        }

        Complex[] phases = Rotations.For(constellation, graph.MaxUsersPerResource);
        for (int resource = 0; resource < graph.Resources; resource++)
        {
            ReadOnlySpan<int> edges = graph.EdgesOn(resource);
            for (int rank = 0; rank < edges.Length; rank++)
            {
                values[edges[rank]] *= phases[(rank + resource) % edges.Length];
            }
        }

        return values;
    }

    /// <summary>±1/√d. Users on the very same resources take successive Walsh rows, which tell them apart even in flat fading.</summary>
    private static Complex[] Signs(FactorGraph graph)
    {
        Complex[] values = new Complex[graph.Edges];
        Dictionary<string, int> twins = [];
        for (int user = 0; user < graph.Users; user++)
        {
            int[] own = graph.ResourcesOf(user).ToArray();
            string key = string.Join(' ', own);
            int row = twins[key] = twins.GetValueOrDefault(key, -1) + 1;
            for (int chip = 0; chip < own.Length; chip++)
            {
                values[graph.FirstEdgeOf(user) + chip] = (int.IsEvenInteger(int.PopCount(row & chip)) ? 1 : -1) / Math.Sqrt(own.Length);
            }
        }

        return values;
    }
}
