using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Spheres;
using NmaDetect.Detectors.Mpa.Tables;

namespace NmaDetect.Detectors.Mpa;

/// <summary>Which way of updating a resource serves which model.</summary>
internal static class MpaChoice
{
    /// <summary>Up to this many hypotheses, one frame alone would spend far more on its messages than on its sums.</summary>
    private const int SmallTable = 256;

    /// <summary>
    /// A table costs its hypotheses times its samples, with the sums as four more samples, and its faded codewords twice. Up to this
    /// cost it beats a sphere, whose fixed costs a block of frames cannot share.
    /// </summary>
    private const int CheapTable = 13_000;

    /// <summary>Tables and gains of one frame, in floats. Sixteen frames of them take 48 MiB.</summary>
    private const long BlockFloats = 3 << 18;

    /// <summary>With fewer codewords than this, pair terms leave lanes idle.</summary>
    private const int CodewordsForPairs = 8;

    /// <summary>From this many samples for each user that interferes, the bound on the pair terms skips most codewords.</summary>
    private const int SamplesPerInterferer = 4;

    /// <summary>From this many samples on, the Gram matrices pay for their extra steps.</summary>
    private const int SamplesForGrams = 12;

    /// <summary>Whether the MPA is best off with whole likelihood tables and frames in lanes.</summary>
    public static bool PrefersTables(KernelSetup setup)
    {
        (FactorGraph graph, Codebook codebook) = (setup.Graph, setup.Codebook);
        TablePoints points = TablePoints.Of(codebook);
        double floats = 2L * graph.Edges * ((setup.ReceiveAntennas * codebook.TransmitAntennas) + codebook.Codewords)
            + Enumerable.Range(0, graph.Resources).Sum(resource => points.Hypotheses(graph.EdgesOn(resource).Length));
        double hypotheses = points.Hypotheses(graph.MaxUsersPerResource);
        double faded = (double)graph.MaxUsersPerResource * points.Count * codebook.TransmitAntennas * setup.Samples;
        return floats <= BlockFloats && (hypotheses <= SmallTable || (hypotheses * (setup.Samples + 4)) + (2 * faded) <= CheapTable);
    }

    /// <summary>
    /// Whether pair terms can beat spheres on a frame whose SNR is low enough for plain weights. They do if they can skip, or if so wide
    /// a sphere would be too large to keep.
    /// </summary>
    public static bool PairsCanPay(KernelSetup setup, SphereLayout spheres) =>
        setup.Codebook.Codewords >= CodewordsForPairs && !spheres.SharesPoints
        && (setup.Samples >= SamplesPerInterferer * (setup.Graph.MaxUsersPerResource - 1) || !spheres.KeepsAllCells);

    /// <summary>
    /// Whether a sphere's terms come cheaper from the Gram matrices than from the faded codewords, where each costs an FMA for every real
    /// sample.
    /// </summary>
    public static bool GramsPay(KernelSetup setup, SphereLayout spheres, int lanes) =>
        !spheres.SharesPoints && setup.Codebook.Codewords >= Math.Max(lanes, Split.Unroll) && setup.Samples >= SamplesForGrams;
}
