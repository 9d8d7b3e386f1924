using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>Turns a message over an edge's <see cref="TablePoints"/> into one over its user's codewords, and back.</summary>
internal sealed class PointMaps
{
    private readonly Grid<Edge, Codeword, int> _pointOf;

    // For each point of each edge: its codewords, and their points on the user's other edge if it has just two.
    private readonly Grid<Edge, Entry, Row<int>> _codewordsOf, _partnersOf;

    /// <param name="workspace">The memory.</param>
    /// <param name="points">The points of the codebook.</param>
    /// <param name="graph">The graph that the users walk.</param>
    /// <param name="edges">For each of its edges, one of the codebook with the same points.</param>
    public PointMaps(Workspace workspace, TablePoints points, FactorGraph graph, int[] edges)
    {
        int[][] pointOf = [.. edges.Select(edge => points.PointOf(edge).ToArray())];
        _pointOf = new(workspace.Copy<int>([.. pointOf.SelectMany(own => own)]), edges.Length, pointOf[0].Length);
        _codewordsOf = ByPoint((edge, codeword) => codeword);
        _partnersOf = ByPoint((edge, codeword) => pointOf[PartnerOf(edge)][codeword]);

        int PartnerOf(int edge) => graph.FirstEdgeOf(graph.UserOf(edge)) + graph.FirstEdgeOf(graph.UserOf(edge) + 1) - 1 - edge;

        Grid<Edge, Entry, Row<int>> ByPoint(Func<int, int, int> itemOf)
        {
            Grid<Edge, Entry, Row<int>> lists = new(workspace.Zeroed<Row<int>>(edges.Length * points.Count), edges.Length, points.Count);
            Row<int> room = workspace.Zeroed<int>(_pointOf.All.Length);
            for (int edge = 0; edge < edges.Length; edge++)
            {
                foreach (IGrouping<int, int> sharing in Enumerable.Range(0, _pointOf.Columns).GroupBy(codeword => pointOf[edge][codeword]))
                {
                    int[] items = [.. sharing.Select(codeword => itemOf(edge, codeword))];
                    items.CopyTo(room.Span);
                    lists[edge, sharing.Key] = room.Slice(0, items.Length);
                    room = room.From(items.Length);
                }
            }

            return lists;
        }
    }

    /// <summary>The points of an edge.</summary>
    public int Points => _codewordsOf.Columns;

    /// <summary>Gives each codeword the weight of its point.</summary>
    [MethodImpl(Compile.Hot)]
    public Row<TLane> Spread<TLane>(int edge, Row<TLane> ofPoints, Row<TLane> ofCodewords)
        where TLane : unmanaged, ILane<TLane>
    {
        Cursor<Two<TLane>> weights = ofCodewords.As<Two<TLane>>().Walk();
        foreach (Two<int> points in _pointOf[edge].As<Two<int>>())
        {
            ref Two<TLane> two = ref weights.Next();
            two.A = ofPoints[points.A];
            two.B = ofPoints[points.B];
        }

        return ofCodewords;
    }

    /// <summary>Gives each point the sum of the weights of its codewords.</summary>
    [MethodImpl(Compile.Inline)]
    public void Collect<TLane, TSemiring>(int edge, Row<TLane> ofCodewords, Row<TLane> ofPoints)
        where TLane : unmanaged, ILane<TLane>
        where TSemiring : ISemiring => Sum<TLane, TSemiring>(_codewordsOf[edge], ofCodewords, ofPoints);

    /// <summary>For a user with two edges, <see cref="Spread"/> on the other edge and then <see cref="Collect"/>, in one step.</summary>
    [MethodImpl(Compile.Inline)]
    public void Relay<TLane, TSemiring>(int edge, Row<TLane> ofPartner, Row<TLane> ofPoints)
        where TLane : unmanaged, ILane<TLane>
        where TSemiring : ISemiring => Sum<TLane, TSemiring>(_partnersOf[edge], ofPartner, ofPoints);

    [MethodImpl(Compile.Inline)]
    private static void Sum<TLane, TSemiring>(Row<Row<int>> lists, Row<TLane> weights, Row<TLane> sums)
        where TLane : unmanaged, ILane<TLane>
        where TSemiring : ISemiring
    {
        Cursor<TLane> next = sums.Walk();
        foreach (Row<int> list in lists)
        {
            TLane sum = TLane.Of(TSemiring.Zero);
            foreach (int index in list)
            {
                sum = TSemiring.Plus(sum, weights[index]);
            }

            next.Next() = sum;
        }
    }
}
