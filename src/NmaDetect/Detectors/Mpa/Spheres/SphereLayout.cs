using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>How a model's spheres lie in memory, worked out before any of it is taken.</summary>
internal sealed class SphereLayout
{
    /// <summary>What the lists may take, beside the room for one full table.</summary>
    private const long PoolBytes = 40 << 20;

    public SphereLayout(KernelSetup setup, Sockets sockets, int lanes)
    {
        (Codebook codebook, Projections projections) = (setup.Codebook, Projections = Projections.Of(setup.Codebook));
        int[] counts = [.. sockets.EdgeOf.Span.ToArray().Select(edge => projections.CodewordOf(edge).Length)];
        Row<int> points = setup.Workspace.Copy<int>(counts);
        SharesPoints = counts.Any(count => count < codebook.Codewords);
        Splits = [.. sockets.Nodes.Span.ToArray()
            .Select(node => Split.Cheapest(points.Slice(node.FirstSocket, node.Degree), node.FirstSocket, setup.Samples, lanes))];
        LargestPart = Splits.Max(split => Math.Max(split.Rows, Math.Max(split.Middle.Hypotheses, split.Inner.Hypotheses)));

        long all = Splits.Sum(split => split.Fours), longest = Splits.Max(split => split.Fours);
        long bytesPerFour = (Split.Unroll * sizeof(float) * lanes) + Unsafe.SizeOf<Place>();
        Capacity = Math.Min(all, longest + (PoolBytes / bytesPerFour));
        KeepsAllCells = Capacity == all;
        LastStart = KeepsAllCells ? all : Capacity - longest;
        FullBytes = all * Split.Unroll * sizeof(float) * lanes;

        // In floats: the signals of the parts, the terms and the search, and for each edge its codewords, gains and messages.
        long signals = (12L * (setup.Samples + 2) * (LargestPart + (3 * lanes))) + ((long)codebook.Codewords * codebook.Codewords);
        long search = (3 * longest * Split.Unroll) + (8L * lanes * Splits.Max(split => split.Columns + (split.Rows * split.InnerVectors)));
        long perEdge = ((3 * codebook.TransmitAntennas * codebook.Slots) + 8L) * (codebook.Codewords + (2 * lanes))
            + (2L * setup.ReceiveAntennas * (codebook.TransmitAntennas + codebook.Slots));
        MostBytes = (Capacity * bytesPerFour) + (sizeof(float) * (signals + search + (perEdge * counts.Length))) + (1 << 20);
    }

    public Projections Projections { get; }

    /// <summary>Whether any two codewords share a point.</summary>
    public bool SharesPoints { get; }

    /// <summary>One for each resource that has users.</summary>
    public Split[] Splits { get; }

    /// <summary>The most hypotheses of any part.</summary>
    public int LargestPart { get; }

    /// <summary>The pool of all lists, in fours of cells.</summary>
    public long Capacity { get; }

    /// <summary>A list that starts no further into the pool has room to be of any length.</summary>
    public long LastStart { get; }

    /// <summary>Whether the pool holds the full tables of a frame, which take <see cref="FullBytes"/>.</summary>
    public bool KeepsAllCells { get; }

    public long FullBytes { get; }

    /// <summary>A bound on the workspace of an MPA on these spheres.</summary>
    public long MostBytes { get; }
}
