using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The users of an MPA on tables, with a problem of its own in each lane. A message is a row of weights, one for each of its edge's
/// <see cref="TablePoints"/>, whose largest is about One.
/// </summary>
internal readonly struct VariableNodes<TLane, TSemiring, TCodewords, TPoints>(VariableNodeState<TLane> state)
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
    where TPoints : IAxis
{
    private readonly Grid<Socket, TPoints, TLane> _received = state.Received.As<TPoints, TLane>();
    private readonly Grid<User, TCodewords, TLane> _beliefs = state.Beliefs.As<TCodewords, TLane>();
    private readonly Row<int> _socketOf = state.Sockets.SocketOf;

    /// <summary>A fixed length on both axes is the same length, so the JIT can drop all that handles points.</summary>
    private bool HasMaps
    {
        [MethodImpl(Compile.Inline)]
        get => (typeof(TCodewords) != typeof(TPoints) || typeof(TCodewords) == typeof(Codeword)) && state.Maps is not null;
    }

    [MethodImpl(Compile.Inline)]
    public void Start()
    {
        TLane.Step(DetectionPhase.Setup, "priors");
        state.Agreement.Start();
        Row<TLane> logPriors = state.LogPriors.All, priors = state.Priors.All;
        for (int index = 0; state.HasPriors && index < priors.Length; index++)
        {
            priors[index] = Weights<TLane, TSemiring>.FromLog(logPriors[index]);
        }
    }

    /// <summary>See <see cref="IMessages{TLane, TMessage}.ToResources"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public Row<Row<TLane>> ToResources(in Layer layer) =>
        !state.UsersOnlyRelay ? Gather(layer) : HasMaps ? RelayOverPoints(layer) : state.Partners;

    /// <summary>See <see cref="IMessages{TLane, TMessage}.UpdateBeliefs"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public TLane UpdateBeliefs(uint frames)
    {
        if (state.HasPriors && state.Likelihoods.Rows > 0)
        {
            UpdateLikelihoods(frames);
        }

        bool stopsEarly = state.Plan.StopsEarly, takesAll = frames == state.Occupied, isPlain = state.HasPlainBeliefs;
        TLane.Step(stopsEarly ? DetectionPhase.Iteration : DetectionPhase.Output, "beliefs");
        TLane takers = takesAll ? default : Lanes.OnesIn<TLane>(frames), movement = TLane.Of(0), leastBest = TLane.Of(1);
        Grid<User, TCodewords, TLane> beliefs = _beliefs;
        for (int user = 0; user < beliefs.Rows; user++)
        {
            Row<TLane> kept = beliefs[user], belief = (takesAll ? kept : state.Belief).Slice(0, beliefs.Columns);
            TLane best = isPlain ? PlainBelief(user, belief) : LogBelief(user, state.LogPriors[user], belief);
            leastBest = TLane.Min(leastBest, best);
            for (int codeword = 0; !takesAll && codeword < beliefs.Columns; codeword++)
            {
                kept[codeword] = TLane.IfGreater(takers, TLane.Of(0), belief[codeword], kept[codeword]);
            }

            movement = stopsEarly ? state.Settling.Movement(user, belief, best, movement) : movement;
        }

        state.Agreement.Observe(isPlain ? leastBest : Log2Domain.Weight(leastBest));
        state.Agreement.Judge(frames);
        return movement;
    }

    /// <summary>(17) without the priors, for the frames whose bits are set.</summary>
    [MethodImpl(Compile.Hot)]
    private void UpdateLikelihoods(uint frames)
    {
        TLane.Step(state.Plan.StopsEarly ? DetectionPhase.Iteration : DetectionPhase.Output, "likelihoods");
        bool takesAll = frames == state.Occupied;
        TLane takers = Lanes.OnesIn<TLane>(frames);
        for (int user = 0; user < state.Likelihoods.Rows; user++)
        {
            Row<TLane> kept = state.Likelihoods[user], fresh = takesAll ? kept : state.Belief;
            fresh.Span.Clear();
            LogBelief(user, fresh, fresh);
            for (int codeword = 0; !takesAll && codeword < kept.Length; codeword++)
            {
                kept[codeword] = TLane.IfGreater(takers, TLane.Of(0), fresh[codeword], kept[codeword]);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private Row<Row<TLane>> Gather(in Layer layer)
    {
        Grid<Socket, TPoints, TLane> products = state.Products.As<TPoints, TLane>();
        for (int index = 0; index < layer.Sockets; index++)
        {
            int socket = layer.FirstSocket + index, edge = state.Sockets.EdgeOf[socket];
            Row<TLane> product = ProductOfOthers(edge, HasMaps ? state.Belief : products[index]);
            state.Gathered[socket] = HasMaps ? OverPoints(edge, product, products[index]) : product;
        }

        return state.Gathered;
    }

    [MethodImpl(Compile.Hot)]
    private Row<Row<TLane>> RelayOverPoints(in Layer layer)
    {
        Grid<Socket, TPoints, TLane> sums = state.Products.As<TPoints, TLane>();
        for (int index = 0; index < layer.Sockets; index++)
        {
            int socket = layer.FirstSocket + index;
            state.Maps!.Relay<TLane, TSemiring>(state.Sockets.EdgeOf[socket], state.Partners[socket], sums[index]);
            state.Gathered[socket] = sums[index];
        }

        for (int index = 0; index < layer.Sockets; index++)
        {
            Fours<TLane, TSemiring, TPoints>.Normalise(sums[index], sums[index]);
        }

        return state.Gathered;
    }

    /// <summary>The δ on an edge, for each codeword. It stays until the same room, 0 or 1, is asked for again.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<TLane> Heard(int edge, int room) =>
        HasMaps ? state.Maps!.Spread(edge, _received[_socketOf[edge]], state.Spread[room]) : _received[_socketOf[edge]];

    /// <summary>The likelihood cannot tell the codewords of one point apart, so (12) needs only the sum of their weights.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<TLane> OverPoints(int edge, Row<TLane> ofCodewords, Row<TLane> ofPoints)
    {
        state.Maps!.Collect<TLane, TSemiring>(edge, ofCodewords, ofPoints);
        Fours<TLane, TSemiring, TPoints>.Normalise(ofPoints, ofPoints);
        return ofPoints;
    }

    /// <summary>(16) for one edge. A product of one factor is that factor, and any other is written to the given room.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<TLane> ProductOfOthers(int edge, Row<TLane> room)
    {
        int user = state.Graph.UserOf(edge);
        Row<TLane> product = state.HasPriors ? state.Priors[user] : default;
        for (int other = state.Graph.FirstEdgeOf(user), end = state.Graph.FirstEdgeOf(user + 1); other < end; other++)
        {
            if (other != edge)
            {
                product = product.IsEmpty ? Heard(other, room: 0) : Multiply(product, Heard(other, room: 1), room);
            }
        }

        for (int codeword = 0; product.IsEmpty && codeword < room.Length; codeword++)
        {
            room[codeword] = TLane.Of(TSemiring.One);
        }

        return product.IsEmpty ? room : product;
    }

    [MethodImpl(Compile.Inline)]
    private Row<TLane> Multiply(Row<TLane> left, Row<TLane> right, Row<TLane> product)
    {
        Fours<TLane, TSemiring, TCodewords>.Multiply(left, right, product);
        TLane largest = Fours<TLane, TSemiring, TCodewords>.Normalise(product, product);
        if (TSemiring.IsLinear)
        {
            state.Agreement.Observe(largest);
        }

        return product;
    }

    /// <summary>(17) as a logarithm, and its largest entry. The prior stays a logarithm, so no floor touches it.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane LogBelief(int user, Row<TLane> logPrior, Row<TLane> belief)
    {
        TLane best = default;
        Row<TLane> before = logPrior;
        for (int edge = state.Graph.FirstEdgeOf(user), end = state.Graph.FirstEdgeOf(user + 1); edge < end; edge += 2, before = belief)
        {
            // Two weights share a logarithm. The floor of their product matters no more than their own.
            Row<TLane> first = Heard(edge, room: 0), second = edge + 1 < end ? Heard(edge + 1, room: 1) : default;
            best = TLane.Of(Log2Domain.Impossible);
            for (int codeword = 0; codeword < _beliefs.Columns; codeword++)
            {
                TLane weight = second.IsEmpty
                    ? first[codeword]
                    : Weights<TLane, TSemiring>.FlooredProduct(first[codeword], second[codeword]);
                best = TLane.Max(best, belief[codeword] = before[codeword] + Weights<TLane, TSemiring>.ToLog(weight));
            }
        }

        return best;
    }

    /// <summary>(17) as plain weights, for a user that only relays, and the largest product.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane PlainBelief(int user, Row<TLane> belief)
    {
        Row<TLane> first = Heard(2 * user, room: 0), second = Heard((2 * user) + 1, room: 1);
        TLane best = Fours<TLane, TSemiring, TCodewords>.Multiply(first, second, belief);
        for (int codeword = 0; !TSemiring.IsLinear && codeword < _beliefs.Columns; codeword++)
        {
            belief[codeword] = Log2Domain.Weight(belief[codeword] - best);
        }

        return best;
    }
}
