using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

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
        Row<TLane> zeros = workspace.Copy<TLane>([.. Enumerable.Repeat(TLane.Of(TSemiring.Zero), largestDegree * largestDegree * (vectors + 1))]);
        _given = new(zeros, largestDegree, largestDegree, vectors + 1);
    }

    /// <summary>Writes a row of sums for each member.</summary>
    [MethodImpl(Compile.Inline)]
    public void SumForAll(in Factor<TLane, TRow> factor, Grid<Socket, TRow, TLane> sums)
    {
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
    private static TLane AddTerm(Row<TLane> weights, Line<TLane> terms, nint codeword, TLane inner, TLane sum) =>
        TSemiring.TimesPlus(TSemiring.Times(inner, terms[codeword]), weights, codeword, sum);

    [MethodImpl(Compile.Inline)]
    private static TLane AddFourTerms(Row<TLane> weights, Line<TLane> terms, in Quad<int> codewords, in Quad<TLane> inner, TLane sum)
    {
        sum = AddTerm(weights, terms, codewords.A, inner.A, sum);
        sum = AddTerm(weights, terms, codewords.B, inner.B, sum);
        sum = AddTerm(weights, terms, codewords.C, inner.C, sum);
        return AddTerm(weights, terms, codewords.D, inner.D, sum);
    }

    /// <summary>With eight Jacobian logarithms in one method, the JIT has too many variables to keep any in registers.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane AddFourTermsApart(Row<TLane> weights, Line<TLane> terms, in Quad<int> codewords, in Quad<TLane> inner, TLane sum) =>
        AddFourTerms(weights, terms, codewords, inner, sum);

    [MethodImpl(Compile.Hot)]
    private static void SumForThree(Row<Member<TLane, TRow>> members, Grid<Socket, TRow, TLane> sums, nint vector)
    {
        vector = sums.Columns == 1 ? 0 : vector;
        for (int position = 0; position < 3; position++)
        {
            ref Member<TLane, TRow> target = ref members[position], outer = ref members[target.Outer], inner = ref members[target.Inner];
            sums[position, vector] = SumOverTwo(target, outer, outer.Weights, inner, inner.Weights, vector);
        }
    }

    /// <summary>Σ_b w(b) · P(b, x).</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane SumOverOne(in Member<TLane, TRow> target, in Member<TLane, TRow> inner, nint vector)
    {
        TLane sum = TLane.Of(TSemiring.Zero);
        Line<TLane> terms = target.InnerTable.Column(vector);
        foreach (int candidate in inner.Listed)
        {
            sum = TSemiring.TimesPlus(terms[candidate], inner.Weights, candidate, sum);
        }

        return sum;
    }

    /// <summary>Σ_a w(a) · P(a, x) · Σ_b P(a, b) · w(b) · P(b, x), for four codewords a at a time.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane SumOverTwo(
        in Member<TLane, TRow> target, in Member<TLane, TRow> outer, Row<TLane> outerWeights,
        in Member<TLane, TRow> inner, Row<TLane> innerWeights, nint vector)
    {
        TLane zero = TLane.Of(TSemiring.Zero), sum = zero;
        foreach (ref readonly Quad<int> four in outer.Candidates.As<Quad<int>>().Slice(0, (outer.CandidateCount + 3) >> 2))
        {
            Grid<Codeword, TRow, TLane> between = target.BetweenTable;
            Row<TLane> a = between[four.A], b = between[four.B], c = between[four.C], d = between[four.D];
            Line<TLane> innerTerms = target.InnerTable.Column(vector);
            Quad<TLane> sums = new(zero, zero, zero, zero);
            foreach (nint codeword in inner.Listed)
            {
                TLane weighted = TSemiring.Times(innerTerms[codeword], innerWeights.Spread(codeword));
                sums.A = TSemiring.TimesPlus(weighted, a, codeword, sums.A);
                sums.B = TSemiring.TimesPlus(weighted, b, codeword, sums.B);
                sums.C = TSemiring.TimesPlus(weighted, c, codeword, sums.C);
                sums.D = TSemiring.TimesPlus(weighted, d, codeword, sums.D);
            }

            sum = typeof(TSemiring) == typeof(SumProduct)
                ? AddFourTermsApart(outerWeights, target.OuterTable.Column(vector), four, new(sums.A, sums.B, sums.C, sums.D), sum)
                : AddFourTerms(outerWeights, target.OuterTable.Column(vector), four, sums, sum);
        }

        return sum;
    }

    [MethodImpl(Compile.Hot)]
    private void SumForAnyDegree(in Factor<TLane, TRow> factor, Grid<Socket, TRow, TLane> sums, nint vector)
    {
        Row<Member<TLane, TRow>> members = factor.Members;
        for (int target = 0; target < members.Length; target++)
        {
            sums[target, vector] = members.Length switch
            {
                1 => TLane.Of(TSemiring.One),
                2 => SumOverOne(members[target], members[1 - target], vector),
                _ => SumOverMany(factor, target, Nobody, vector),
            };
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
        foreach (int candidate in members[first].Listed)
        {
            for (int later = next; later < members.Length; later = Next(later, target))
            {
                Multiply(WeightsOf(members, later, lastFixed), factor.Table(first, later)[candidate], given[later]);
            }

            TLane inner = Next(afterNext, target) < members.Length
                ? SumOverMany(factor, target, first, vector)
                : SumOverTwo(members[target], members[next], given[next], members[afterNext], given[afterNext], vector);
            sum = AddTerm(weights, terms, candidate, inner, sum);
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
