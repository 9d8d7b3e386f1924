using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// Carries messages from one arrangement of a frame's edges in lanes to another. A route brings a target all the lanes that it takes
/// from one source.
/// </summary>
internal sealed class Routes<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Those of each target.</summary>
    private readonly Row<Row<Route>> _routes;

    /// <param name="workspace">The memory.</param>
    /// <param name="sources">The edge in each lane of each source.</param>
    /// <param name="targets">The edge whose message each lane of each target takes.</param>
    public Routes(Workspace workspace, int[][] sources, int[][] targets)
    {
        Dictionary<int, (int Source, int Lane)> places = sources
            .SelectMany((edges, source) => edges.Select((edge, lane) => KeyValuePair.Create(edge, (source, lane)))).ToDictionary();
        _routes = workspace.Copy<Row<Route>>([.. targets.Select(edges => RoutesFrom([.. edges.Select(edge => places[edge])]))]);

        Row<Route> RoutesFrom((int Source, int Lane)[] origins) => workspace.Copy<Route>(
            [.. origins.Select(origin => origin.Source).Distinct().Select(source => new Route(Picks(origins, source), source))]);
    }

    /// <summary>Fills the targets. A lane without an edge gets a message of all One.</summary>
    [MethodImpl(Compile.Hot)]
    public void Carry<TSemiring, TPoints>(Row<Row<TLane>> sources, Grid<Socket, Codeword, TLane> targets)
        where TSemiring : ISemiring
        where TPoints : IAxis
    {
        Grid<Socket, TPoints, TLane> messages = targets.As<TPoints, TLane>();
        for (int target = 0; target < messages.Rows; target++)
        {
            Quad<TLane> head = Fetch<TSemiring, TPoints>(sources, target, TLane.Of(TSemiring.One), messages[target]);
            Fours<TLane, TSemiring, TPoints>.Store(head, messages[target], 0);
        }
    }

    /// <summary>The same for fresh δ, which it normalises on the way.</summary>
    [MethodImpl(Compile.Hot)]
    public void Deliver<TSemiring, TPoints>(Row<Row<TLane>> sources, Grid<Socket, Codeword, TLane> targets, Agreement<TLane> agreement)
        where TSemiring : ISemiring
        where TPoints : IAxis
    {
        Grid<Socket, TPoints, TLane> messages = targets.As<TPoints, TLane>();
        TLane top = TLane.Of(TSemiring.IsLinear ? LikelihoodTables<TLane, TPoints>.Top : TSemiring.One), least = top;
        for (int target = 0; target < messages.Rows; target++)
        {
            Row<TLane> message = messages[target];
            Quad<TLane> head = Fetch<TSemiring, TPoints>(sources, target, top, message);
            least = TLane.Min(least, Fours<TLane, TSemiring, TPoints>.Normalise(head, message, message));
        }

        TableMessages<TLane, TSemiring, TPoints>.Report(least, agreement);
    }

    private static TLane Picks((int Source, int Lane)[] origins, int source)
    {
        TLane picks = default;
        for (int lane = 0; lane < TLane.Count; lane++)
        {
            int pick = lane < origins.Length && origins[lane].Source == source ? origins[lane].Lane : -1;
            picks.Lane(lane) = BitConverter.Int32BitsToSingle(pick);
        }

        return picks;
    }

    /// <summary>Returns the first four weights of a target, and writes any others to its message.</summary>
    [MethodImpl(Compile.Inline)]
    private Quad<TLane> Fetch<TSemiring, TPoints>(Row<Row<TLane>> sources, int target, TLane filler, Row<TLane> message)
        where TSemiring : ISemiring
        where TPoints : IAxis
    {
        for (int first = 0; Fours<TLane, TSemiring, TPoints>.Advance(ref first, message.Length);)
        {
            Fours<TLane, TSemiring, TPoints>.Store(FetchFour<TSemiring, TPoints>(sources, target, first, filler), message, first);
        }

        return FetchFour<TSemiring, TPoints>(sources, target, 0, filler);
    }

    [MethodImpl(Compile.Inline)]
    private Quad<TLane> FetchFour<TSemiring, TPoints>(Row<Row<TLane>> sources, int target, int first, TLane filler)
        where TSemiring : ISemiring
        where TPoints : IAxis
    {
        Quad<TLane> four = new(filler, filler, filler, filler);
        foreach (ref readonly Route route in _routes[target])
        {
            Fours<TLane, TSemiring, TPoints>.Pick(sources[route.Source].From(first), route.Picks, ref four);
        }

        return four;
    }

    /// <summary>A source, and what each lane of the target <see cref="ILane{TSelf}.Pick">picks</see> from it.</summary>
    private readonly struct Route(TLane picks, int source)
    {
        public readonly TLane Picks = picks;
        public readonly nint Source = source;
    }
}
