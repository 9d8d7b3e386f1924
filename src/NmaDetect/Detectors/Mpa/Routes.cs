using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// Carries messages from one arrangement of a frame's edges in lanes to another. A route brings a target all the lanes that it takes
/// from one source.
/// </summary>
internal sealed class Routes<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    // For each target, the number of its routes. For each route, its source and what each lane picks from that.
    private readonly Row<int> _counts, _sources;
    private readonly Row<TLane> _picks;

    /// <param name="workspace">The memory.</param>
    /// <param name="sources">The edge in each lane of each source.</param>
    /// <param name="targets">The edge whose message each lane of each target takes.</param>
    public Routes(Workspace workspace, int[][] sources, int[][] targets)
    {
        Dictionary<int, (int Source, int Lane)> places = sources
            .SelectMany((edges, source) => edges.Select((edge, lane) => KeyValuePair.Create(edge, (source, lane)))).ToDictionary();
        int[][] sourcesOf = [.. targets.Select(edges => edges.Select(edge => places[edge].Source).Distinct().ToArray())];
        _counts = workspace.Copy<int>([.. sourcesOf.Select(own => own.Length)]);
        _sources = workspace.Copy<int>([.. sourcesOf.SelectMany(own => own)]);
        _picks = workspace.Copy<int>([.. targets.SelectMany((edges, target) => sourcesOf[target].SelectMany(source => Picks(edges, source)))])
            .As<TLane>();

        IEnumerable<int> Picks(int[] edges, int source) => Enumerable.Range(0, TLane.Count)
            .Select(lane => lane < edges.Length && places[edges[lane]].Source == source ? places[edges[lane]].Lane : -1);
    }

    /// <summary>Fills the targets. A lane without an edge gets a message of all One.</summary>
    [MethodImpl(Compile.Hot)]
    public void Carry<TSemiring, TPoints>(Row<Row<TLane>> sources, Grid<Socket, Codeword, TLane> targets)
        where TSemiring : ISemiring
        where TPoints : IAxis
    {
        Grid<Socket, TPoints, TLane> messages = targets.As<TPoints, TLane>();
        TLane one = TLane.Of(TSemiring.One);
        int first = 0;
        do
        {
            Cursor<int> routes = _sources.Walk();
            Cursor<TLane> picks = _picks.Walk();
            for (int target = 0; target < messages.Rows; target++)
            {
                Quad<TLane> four = new(one, one, one, one);
                for (int left = _counts[target]; left != 0; left--)
                {
                    Fours<TLane, TSemiring, TPoints>.Pick(sources[routes.Next()].From(first), picks.Next(), ref four);
                }

                Fours<TLane, TSemiring, TPoints>.Store(four, messages[target], first);
            }
        }
        while (Fours<TLane, TSemiring, TPoints>.Advance(ref first, messages.Columns));
    }
}
