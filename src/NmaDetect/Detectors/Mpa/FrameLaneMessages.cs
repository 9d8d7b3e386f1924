using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The users' side of the MPA with a frame in each lane. A message is a row of M weights, whose largest is One.</summary>
/// <param name="state">The memory.</param>
/// <param name="allowsPlainBeliefs">Whether the kernel can take beliefs as plain weights.</param>
internal sealed class FrameLaneMessages<TLane, TSemiring, TCodewords>(FrameLaneState<TLane> state, bool allowsPlainBeliefs)
    : IMessages<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
{
    private readonly Grid<Socket, TCodewords, TLane> _received = state.Received.As<TCodewords, TLane>();
    private readonly Grid<Socket, TCodewords, TLane> _fresh = state.Fresh.As<TCodewords, TLane>();
    private readonly Row<int> _socketOf = state.Sockets.SocketOf;

    public Grid<Socket, Codeword, TLane> Received => state.Received;

    public Grid<Socket, Codeword, TLane> Fresh => state.Fresh;

    /// <summary>The product of just two messages fits a float. As a plain weight, it costs only one logarithm for each LLR.</summary>
    public bool HasPlainBeliefs
    {
        [MethodImpl(Compile.Inline)]
        get => allowsPlainBeliefs && state.UsersOnlyRelay;
    }

    [MethodImpl(Compile.Hot)]
    public void Start()
    {
        TLane.Step(DetectionPhase.Setup, "priors");
        state.Agreement.Start();
        TLane one = TLane.Of(TSemiring.One);
        foreach (ref ComplexLane<TLane> two in _received.All.As<ComplexLane<TLane>>())
        {
            two = new(one, one);
        }

        Row<TLane> logPriors = state.Block.Priors.All, priors = state.Priors.All;
        for (int index = 0; state.Block.HasPriors && index < priors.Length; index++)
        {
            priors[index] = Weights<TLane, TSemiring>.FromLog(logPriors[index]);
        }
    }

    [MethodImpl(Compile.Hot)]
    public Row<Row<TLane>> ToResources(in Layer layer) => state.UsersOnlyRelay ? state.Partners : Gather(layer);

    public void Rescale(in Layer layer) => Normalise(layer, _fresh);

    [MethodImpl(Compile.Hot)]
    public void Receive(in Layer layer) => Normalise(layer, _received);

    [MethodImpl(Compile.Hot)]
    public TLane UpdateBeliefs(uint frames)
    {
        bool stopsEarly = state.Plan.StopsEarly, takesAll = frames == state.Block.Occupied, isPlain = HasPlainBeliefs;
        TLane.Step(stopsEarly ? DetectionPhase.Iteration : DetectionPhase.Output, "beliefs");
        TLane takers = takesAll ? default : Lanes.OnesIn<TLane>(frames), movement = TLane.Of(0), leastBest = TLane.Of(1);
        Grid<User, TCodewords, TLane> beliefs = state.Block.Beliefs.As<TCodewords, TLane>();
        for (int user = 0; user < beliefs.Rows; user++)
        {
            Row<TLane> kept = beliefs[user], belief = (takesAll ? kept : state.Belief).Slice(0, beliefs.Columns);
            TLane best = isPlain ? PlainBelief(user, belief) : LogBelief(user, belief);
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

    public void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames) =>
        state.Block.WriteIteration(batch, iteration, frames);

    /// <summary>ε of (16), which here makes the largest weight One.</summary>
    [MethodImpl(Compile.Inline)]
    private void Normalise(in Layer layer, Grid<Socket, TCodewords, TLane> target)
    {
        TLane.Step(DetectionPhase.Iteration, "normalise messages");
        Grid<Socket, TCodewords, TLane> fresh = _fresh.Slice(layer.FirstSocket, layer.Sockets);
        target = target.Slice(layer.FirstSocket, layer.Sockets);
        for (int socket = 0; socket < fresh.Rows; socket++)
        {
            Fours<TLane, TSemiring, TCodewords>.Normalise(fresh[socket], target[socket]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private Row<Row<TLane>> Gather(in Layer layer)
    {
        Grid<Socket, TCodewords, TLane> products = state.Products.As<TCodewords, TLane>();
        for (int index = 0; index < layer.Sockets; index++)
        {
            int socket = layer.FirstSocket + index;
            state.Gathered[socket] = ProductOfOthers(state.Sockets.EdgeOf[socket], products[index]);
        }

        return state.Gathered;
    }

    /// <summary>(16) for one edge. A product of one factor is that factor, and any other is written to the given room.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<TLane> ProductOfOthers(int edge, Row<TLane> room)
    {
        int user = state.Graph.UserOf(edge);
        Row<TLane> product = state.Block.HasPriors ? state.Priors[user] : default;
        for (int other = state.Graph.FirstEdgeOf(user), end = state.Graph.FirstEdgeOf(user + 1); other < end; other++)
        {
            if (other != edge)
            {
                Row<TLane> message = _received[_socketOf[other]];
                product = product.IsEmpty ? message : Multiply(product, message, room);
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
        for (int codeword = 0; codeword < _received.Columns; codeword++)
        {
            product[codeword] = TSemiring.Times(left[codeword], right[codeword]);
        }

        TLane largest = Fours<TLane, TSemiring, TCodewords>.Normalise(product, product);
        if (TSemiring.IsLinear)
        {
            state.Agreement.Observe(largest);
        }

        return product;
    }

    /// <summary>(17) as a logarithm, and its largest entry. The prior stays a logarithm, so no floor touches it.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane LogBelief(int user, Row<TLane> belief)
    {
        TLane best = default;
        Row<TLane> before = state.Block.Priors[user];
        for (int edge = state.Graph.FirstEdgeOf(user), end = state.Graph.FirstEdgeOf(user + 1); edge < end; edge += 2, before = belief)
        {
            // Two floored weights still have a normal product, so they can share a logarithm.
            Row<TLane> first = _received[_socketOf[edge]], second = edge + 1 < end ? _received[_socketOf[edge + 1]] : default;
            best = TLane.Of(Log2Domain.Impossible);
            for (int codeword = 0; codeword < _received.Columns; codeword++)
            {
                TLane weight = second.IsEmpty ? first[codeword] : TSemiring.Times(first[codeword], second[codeword]);
                best = TLane.Max(best, belief[codeword] = before[codeword] + Weights<TLane, TSemiring>.ToLog(weight));
            }
        }

        return best;
    }

    /// <summary>(17) as plain weights, for a user that only relays, and the largest product.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane PlainBelief(int user, Row<TLane> belief)
    {
        Row<TLane> first = _received[_socketOf[2 * user]], second = _received[_socketOf[(2 * user) + 1]];
        TLane best = TLane.Of(TSemiring.Zero);
        for (int codeword = 0; codeword < _received.Columns; codeword++)
        {
            best = TLane.Max(best, belief[codeword] = TSemiring.Times(first[codeword], second[codeword]));
        }

        for (int codeword = 0; !TSemiring.IsLinear && codeword < _received.Columns; codeword++)
        {
            belief[codeword] = Log2Domain.Weight(belief[codeword] - best);
        }

        return best;
    }
}
