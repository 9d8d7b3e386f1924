using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Pairs;

/// <summary>
/// The sum of (12) for a member: over the candidates of all other members, of their weights times every pair term. No table of M^d
/// entries exists; the last two members make a matrix product, at one FMA a hypothesis. Lanes run across the target's codewords, one
/// vector at a time, so no sum goes across lanes.
/// </summary>
internal sealed class PairSums<TLane, TSemiring, TRow>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TRow : IAxis
{
    private const int Nobody = -1;

    /// <summary>For each member whose codeword is fixed, the later members' weights given the codewords so far, with their dummy.</summary>
    private readonly Grid<Position, Position, CodewordVector, TLane> _given;

    public PairSums(Workspace workspace, int vectors, int largestDegree)
    {
        _given = new(workspace.Zeroed<TLane>(largestDegree * largestDegree * (vectors + 1)), largestDegree, largestDegree, vectors + 1);
        _given.All.Span.Fill(TLane.Of(TSemiring.Zero));
    }

    /// <summary>Writes a row of sums for each member.</summary>
    [MethodImpl(Compile.Inline)]
    public void SumForAll(in Factor<TLane, TRow> factor, Grid<Socket, TRow, TLane> sums)
    {
        if (factor.Members.Length == 2)
        {
            SumForTwo(factor.Members, sums);
            return;
        }

        for (int vector = 0; vector < sums.Columns; vector++)
        {
            if (factor.Members.Length == 3)
            {
                SumForThree(factor.Members, sums, vector);
            }
            else
            {
                SumForAnyDegree(factor, sums, vector);
            }
        }
    }

    /// <summary>The member after a position, leaving out the target.</summary>
    private static int Next(int position, int target) => position + 1 == target ? position + 2 : position + 1;

    /// <summary>Adds w(a) · P(a, x) · inner for one codeword a.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane AddTerm(TLane weight, TLane term, TLane inner, TLane sum) =>
        TSemiring.TimesPlus(TSemiring.Times(inner, term), weight, sum);

    [MethodImpl(Compile.Inline)]
    private static TLane AddFourTerms(in Quad<TLane> weights, in Quad<TLane> terms, in Quad<TLane> inner, TLane sum)
    {
        sum = AddTerm(weights.A, terms.A, inner.A, sum);
        sum = AddTerm(weights.B, terms.B, inner.B, sum);
        sum = AddTerm(weights.C, terms.C, inner.C, sum);
        return AddTerm(weights.D, terms.D, inner.D, sum);
    }

    /// <summary>With eight Jacobian logarithms in one method, the JIT has too many variables to keep any in registers.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane AddFourTermsApart(in Quad<TLane> weights, in Quad<TLane> terms, in Quad<TLane> inner, TLane sum) =>
        AddFourTerms(weights, terms, inner, sum);

    [MethodImpl(Compile.Hot)]
    private static void SumForTwo(Row<Member<TLane, TRow>> members, Grid<Socket, TRow, TLane> sums)
    {
        Cursor<TLane> next = sums.All.Walk();
        foreach (ref Member<TLane, TRow> target in members)
        {
            for (int vector = 0; vector < sums.Columns; vector++)
            {
                TLane sum = SumOverOne(target.Inner, vector);
                next.Next() = sum;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void SumForThree(Row<Member<TLane, TRow>> members, Grid<Socket, TRow, TLane> sums, nint vector)
    {
        vector = sums.Columns == 1 ? 0 : vector;
        Cursor<TLane> column = sums.Column(vector).Walk();
        foreach (ref Member<TLane, TRow> target in members)
        {
            TLane sum = SumOverTwo(target, target.Outer.Weights, target.Inner.Weights, vector);
            column.Next() = sum;
        }
    }

    /// <summary>Σ_b w(b) · P(b, x).</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane SumOverOne(in Neighbour<TLane, TRow> other, nint vector)
    {
        TLane sum = TLane.Of(TSemiring.Zero);
        Line<TLane> terms = other.Terms.Column(vector);
        Row<TLane> weights = other.Weights;
        foreach (nint candidate in other.Candidates.Listed)
        {
            sum = TSemiring.TimesPlus(terms[candidate], weights, candidate, sum);
        }

        return sum;
    }

    /// <summary>Σ_a w(a) · P(a, x) · Σ_b P(a, b) · w(b) · P(b, x), for four codewords a at a time.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane SumOverTwo(in Member<TLane, TRow> target, Row<TLane> outerWeights, Row<TLane> innerWeights, nint vector)
    {
        TLane sum = TLane.Of(TSemiring.Zero);
        Cursor<Quad<int>> fours = target.Outer.Candidates.Room.As<Quad<int>>().Walk();
        int left = target.Outer.Candidates.Count;
        do
        {
            ref Quad<int> four = ref fours.Next();
            (nint a, nint b, nint c, nint d) = (four.A, four.B, four.C, four.D);
            Line<TLane> column = target.Outer.Terms.Column(vector);
            Quad<TLane> weights = new(outerWeights.Spread(a), outerWeights.Spread(b), outerWeights.Spread(c), outerWeights.Spread(d));
            Quad<TLane> terms = new(column[a], column[b], column[c], column[d]);
            Grid<Codeword, TRow, TLane> between = target.Between;
            Quad<TLane> inner = SumOverInner(target.Inner, innerWeights, vector, between[a], between[b], between[c], between[d]);
            sum = typeof(TSemiring) == typeof(SumProduct)
                ? AddFourTermsApart(weights, terms, new(inner.A, inner.B, inner.C, inner.D), sum)
                : AddFourTerms(weights, terms, inner, sum);
        }
        while ((left -= 4) > 0);

        return sum;
    }

    /// <summary>Four Jacobian logarithms and the loops of <see cref="SumOverMany"/> are too many variables for one method too.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane SumOverTwoApart(in Member<TLane, TRow> target, Row<TLane> outerWeights, Row<TLane> innerWeights, nint vector) =>
        SumOverTwo(target, outerWeights, innerWeights, vector);

    /// <summary>Σ_b P(a, b) · w(b) · P(b, x), for the rows P(a, ·) of four codewords.</summary>
    [MethodImpl(Compile.Inline)]
    private static Quad<TLane> SumOverInner(
        in Neighbour<TLane, TRow> inner, Row<TLane> weights, nint vector, Row<TLane> a, Row<TLane> b, Row<TLane> c, Row<TLane> d)
    {
        TLane zero = TLane.Of(TSemiring.Zero);
        Quad<TLane> sums = new(zero, zero, zero, zero);
        Line<TLane> terms = inner.Terms.Column(vector);
        foreach (nint codeword in inner.Candidates.Listed)
        {
            TLane weighted = TSemiring.Times(terms[codeword], weights.Spread(codeword));
            sums.A = TSemiring.TimesPlus(weighted, a, codeword, sums.A);
            sums.B = TSemiring.TimesPlus(weighted, b, codeword, sums.B);
            sums.C = TSemiring.TimesPlus(weighted, c, codeword, sums.C);
            sums.D = TSemiring.TimesPlus(weighted, d, codeword, sums.D);
        }

        return sums;
    }

    [MethodImpl(Compile.Hot)]
    private void SumForAnyDegree(in Factor<TLane, TRow> factor, Grid<Socket, TRow, TLane> sums, nint vector)
    {
        for (int target = 0; target < sums.Rows; target++)
        {
            sums[target, vector] = sums.Rows == 1 ? TLane.Of(TSemiring.One) : SumOverMany(factor, target, Nobody, vector);
        }
    }

    /// <summary>Sums over three or more members, by fixing the codeword of the first of them at each of its candidates.</summary>
    /// <param name="factor">The resource.</param>
    /// <param name="target">The member that the message is for.</param>
    /// <param name="lastFixed">The last member whose codeword is fixed already, or <see cref="Nobody"/>.</param>
    /// <param name="vector">Which of the target's codewords are in the lanes.</param>
    [MethodImpl(Compile.Hot)]
    private TLane SumOverMany(in Factor<TLane, TRow> factor, int target, int lastFixed, nint vector)
    {
        Row<Member<TLane, TRow>> members = factor.Members;
        int first = Next(lastFixed, target), next = Next(first, target), afterNext = Next(next, target);
        Grid<Position, CodewordVector, TLane> given = _given[first];
        Row<TLane> weights = WeightsOf(members, first, lastFixed);
        Line<TLane> terms = factor.Table(first, target).Column(vector);
        TLane sum = TLane.Of(TSemiring.Zero);
        foreach (int candidate in members[first].Candidates.Listed)
        {
            for (int later = next; later < members.Length; later = Next(later, target))
            {
                Multiply(WeightsOf(members, later, lastFixed), factor.Table(first, later)[candidate], given[later]);
            }

            TLane inner = Next(afterNext, target) < members.Length ? SumOverMany(factor, target, first, vector)
                : typeof(TSemiring) == typeof(SumProduct) ? SumOverTwoApart(members[target], given[next], given[afterNext], vector)
                : SumOverTwo(members[target], given[next], given[afterNext], vector);
            sum = AddTerm(weights.Spread(candidate), terms[candidate], inner, sum);
        }

        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static void Multiply(Row<TLane> weights, Row<TLane> terms, Row<TLane> products)
    {
        for (int vector = 0; vector < TRow.Of(terms.Length); vector++)
        {
            products[vector] = TSemiring.Times(weights[vector], terms[vector]);
        }
    }

    [MethodImpl(Compile.Inline)]
    private Row<TLane> WeightsOf(Row<Member<TLane, TRow>> members, int position, int lastFixed) =>
        lastFixed == Nobody ? members[position].Weights : _given[lastFixed][position];
}
