namespace NmaDetect.Detectors.Common;

/// <summary>Refuses a model that a detector cannot finish, before any memory is taken, and names a detector that can.</summary>
internal static class Sizes
{
    /// <summary>The base-2 logarithm of M^d on the fullest resource.</summary>
    public static int HypothesisBits(KernelSetup setup) => setup.Codebook.BitsPerCodeword * setup.Graph.MaxUsersPerResource;

    public static bool FitsMpa(KernelSetup setup) => HypothesisBits(setup) <= Limits.HypothesisBits;

    public static bool FitsPairwise(KernelSetup setup) =>
        PairTerms(setup) * PairTableBytes(setup) <= Limits.WorkspaceBytes / 2 && PairTerms(setup) <= Limits.PairTerms;

    /// <summary>A bound on the workspace of an MPA's pair terms, with the Gram matrices and codewords that they come from.</summary>
    public static long PairBytes(KernelSetup setup)
    {
        (Codebook codebook, int users) = (setup.Codebook, setup.Graph.MaxUsersPerResource);
        long coordinates = 2 * codebook.TransmitAntennas, stack = (users * coordinates) + (2 * codebook.Slots) + 32;
        long perEdge = (coordinates * (stack + (3L * codebook.Slots * Math.Max(codebook.Codewords, 16)))) + (4 * codebook.Codewords) + 256;
        long floats = (setup.Graph.Edges * perEdge) + (setup.ReceiveAntennas * stack);
        return (PairTerms(setup) * PairTableBytes(setup)) + (sizeof(float) * floats);
    }

    public static void Check(DetectorKind kind, KernelSetup setup)
    {
        (FactorGraph graph, int codewords) = (setup.Graph, setup.Codebook.Codewords);
        string? excess = kind switch
        {
            DetectorKind.Ml or DetectorKind.Map when setup.Codebook.BitsPerCodeword * graph.Users > Limits.HypothesisBits =>
                $"would search {codewords}^{graph.Users} hypotheses, past the limit of 2^{Limits.HypothesisBits}",
            DetectorKind.Mpa or DetectorKind.MaxLog or DetectorKind.MpaLiteral or DetectorKind.MapLocal when !FitsMpa(setup) =>
                $"would sum {codewords}^{graph.MaxUsersPerResource} hypotheses on one resource, "
                + $"past the limit of 2^{Limits.HypothesisBits}",
            DetectorKind.Pairwise when !FitsPairwise(setup) =>
                $"would keep {PairTerms(setup)} pair terms of {codewords} × {codewords}, past the limit of {Limits.PairTerms} terms or "
                + $"{Limits.WorkspaceBytes >> 21} MiB",
            _ => null,
        };
        if (excess is not null)
        {
            string fitting = kind != DetectorKind.Pairwise && FitsMpa(setup) ? "mpa"
                : FitsPairwise(setup) ? "pairwise (with many antennas) or ep"
                : "ep";
            throw new NotSupportedException($"{kind.Name()} {excess}. Use {fitting}.");
        }
    }

    private static long PairTerms(KernelSetup setup) =>
        Enumerable.Range(0, setup.Graph.Resources).Select(resource => (long)setup.Graph.EdgesOn(resource).Length)
            .Sum(users => users * (users - 1) / 2);

    /// <summary>Both orientations and a few more rows, padded for the widest lanes.</summary>
    private static long PairTableBytes(KernelSetup setup) =>
        2L * sizeof(float) * (setup.Codebook.Codewords + 8) * Math.Max(setup.Codebook.Codewords, 16);
}
