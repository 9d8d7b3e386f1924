using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// Weights of at most One in a semiring's form, with lanes across hypotheses. Plain ones reach down to the end of a float's range, so
/// every product must be added to something above that floor within an FMA. Then none becomes a denormal.
/// </summary>
internal static class DeepWeights<TLane, TSemiring>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    private const float FloorBits = -124, PlainFloor = 1f / (1L << 62) / (1L << 62);

    /// <summary>What a sum starts from.</summary>
    public static TLane Floor
    {
        [MethodImpl(Compile.Inline)]
        get => TLane.Of(TSemiring.IsLinear ? PlainFloor : TSemiring.Zero);
    }

    [MethodImpl(Compile.Inline)]
    public static TLane FromLog(TLane logWeight, in Quad<TLane> exp2) =>
        TSemiring.IsLinear ? TLane.Exp2(TLane.Max(logWeight, TLane.Of(FloorBits)), exp2) : logWeight;

    [MethodImpl(Compile.Inline)]
    public static TLane Product(TLane left, TLane right) => TSemiring.IsLinear ? TLane.MultiplyAdd(left, right, Floor) : left + right;

    /// <summary>The sum of all lanes, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Total(TLane weights)
    {
        if (TSemiring.IsLinear)
        {
            return TLane.SumAcross(weights);
        }

        TLane best = TLane.MaxAcross(weights);
        return TSemiring.Sums ? best + TLane.Log2(TLane.SumAcross(Log2Domain.Weight(weights - best))) : best;
    }

    /// <summary>
    /// Sets float i of the totals to the sum over the lanes of vector i. The vectors are padded with the floor to a multiple of the lanes.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static void Totals(Row<TLane> vectors, int count, Row<TLane> totals)
    {
        for (int pad = count; (pad & (TLane.Count - 1)) != 0; pad++)
        {
            vectors[pad] = Floor;
        }

        for (int first = 0, next = 0; first < count; first += TLane.Count, next++)
        {
            Row<TLane> square = vectors.From(first);
            totals[next] = TLane.Count == 1 ? square[0] : typeof(TSemiring) == typeof(SumProduct) ? LogTotalsOf(square) : TotalsOf(square);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static TLane TotalsOf(Row<TLane> square)
    {
        TLane totals = Sum(square.Transposed(0));
        for (int lane = 4; lane < TLane.Count; lane += 4)
        {
            totals = TSemiring.Plus(totals, Sum(square.Transposed(lane)));
        }

        return totals;
    }

    /// <summary>Each vector against its largest lane, which takes one logarithm for all.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane LogTotalsOf(Row<TLane> square)
    {
        TLane largest = DeepWeights<TLane, MaxLog>.TotalsOf(square), shares = TLane.Of(0);
        for (int lane = 0; lane < TLane.Count; lane += 4)
        {
            Quad<TLane> four = square.Transposed(lane);
            shares += Log2Domain.Weight(four.A - largest) + Log2Domain.Weight(four.B - largest);
            shares += Log2Domain.Weight(four.C - largest) + Log2Domain.Weight(four.D - largest);
        }

        return largest + TLane.Log2(shares);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane Sum(in Quad<TLane> four) => TSemiring.Plus(TSemiring.Plus(four.A, four.B), TSemiring.Plus(four.C, four.D));
}
