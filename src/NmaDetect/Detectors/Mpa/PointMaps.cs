using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>Turns a message over an edge's <see cref="TablePoints"/> into one over its user's codewords, and back.</summary>
/// <param name="workspace">The memory.</param>
/// <param name="points">The points of the codebook.</param>
/// <param name="edges">For each edge that the users see, one of the codebook with the same points.</param>
internal sealed class PointMaps(Workspace workspace, TablePoints points, int[] edges)
{
    private readonly Grid<Edge, Codeword, int> _pointOf =
        new(workspace.Copy<int>([.. edges.SelectMany(edge => points.PointOf(edge).ToArray())]), edges.Length, points.PointOf(0).Length);

    /// <summary>The points of an edge.</summary>
    public int Points => points.Count;

    /// <summary>Gives each codeword the weight of its point.</summary>
    [MethodImpl(Compile.Hot)]
    public Row<TLane> Spread<TLane>(int edge, Row<TLane> ofPoints, Row<TLane> ofCodewords)
        where TLane : unmanaged, ILane<TLane>
    {
        Cursor<TLane> weights = ofCodewords.Walk();
        foreach (int point in _pointOf[edge])
        {
            weights.Next() = ofPoints[point];
        }

        return ofCodewords;
    }

    /// <summary>Gives each point the sum of the weights of its codewords.</summary>
    [MethodImpl(Compile.Hot)]
    public void Collect<TLane, TSemiring>(int edge, Row<TLane> ofCodewords, Row<TLane> ofPoints)
        where TLane : unmanaged, ILane<TLane>
        where TSemiring : ISemiring
    {
        foreach (ref TLane sum in ofPoints)
        {
            sum = TLane.Of(TSemiring.Zero);
        }

        Cursor<TLane> weights = ofCodewords.Walk();
        foreach (int point in _pointOf[edge])
        {
            ref TLane sum = ref ofPoints[point];
            sum = TSemiring.Plus(sum, weights.Next());
        }
    }
}
