using NmaDetect.Detectors.Common;

namespace NmaDetect.Detectors.Mpa;

/// <summary>Which way of updating a resource serves which model.</summary>
internal static class MpaChoice
{
    /// <summary>Up to 2^8 hypotheses, the tables of a block of frames stay in the cache.</summary>
    private const int SmallTableBits = 8;

    /// <summary>Up to this many complex samples a resource, the pair terms are too large for plain weights or for skipping.</summary>
    private const int FewSamples = 4;

    /// <summary>Tables and gains of one frame, in floats. Sixteen frames of them take 48 MiB.</summary>
    private const long BlockFloats = 3 << 18;

    /// <summary>Whether the MPA is better off with whole likelihood tables and frames in lanes than with pair terms.</summary>
    public static bool PrefersTables(KernelSetup setup)
    {
        (FactorGraph graph, Codebook codebook) = (setup.Graph, setup.Codebook);
        TablePoints points = TablePoints.Of(codebook);
        double floats = 2L * graph.Edges * ((setup.ReceiveAntennas * codebook.TransmitAntennas) + codebook.Codewords)
            + Enumerable.Range(0, graph.Resources).Sum(resource => points.Hypotheses(graph.EdgesOn(resource).Length));
        return floats <= BlockFloats && (HasSmallTables(setup) || points.Count <= 4 || setup.Samples <= FewSamples);
    }

    public static bool HasSmallTables(KernelSetup setup) =>
        TablePoints.Of(setup.Codebook).Hypotheses(setup.Graph.MaxUsersPerResource) <= 1 << SmallTableBits;
}
