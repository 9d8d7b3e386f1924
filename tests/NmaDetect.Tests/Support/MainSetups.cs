namespace NmaDetect.Tests.Support;

/// <summary>The main set-ups of the two AMP papers: 24 users on 16 subcarriers.</summary>
internal static class MainSetups
{
    public static FactorGraph Graph { get; } = Graphs.Distributed(24, 16);

    public static Codebook Codebook(string scheme) => scheme == "sm"
        ? Codebooks.SpatialModulation(Graph, 4, 4, Spreading.Rotated)
        : Codebooks.StcGsm(Graph, 6, 2, Spreading.Rotated);
}
