using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// Arithmetic on a row of M weights, four codewords at a time and in registers. Every special case of a small M is here: a binary
/// codebook fills only half of each four, and with M = 4 as a constant the loops over fours vanish.
/// </summary>
/// <typeparam name="TLane">The lanes, each with a problem of its own.</typeparam>
/// <typeparam name="TSemiring">The form of the weights.</typeparam>
/// <typeparam name="TCodewords"><see cref="Count2"/>, <see cref="Count4"/>, or <see cref="Codeword"/> for any larger M.</typeparam>
internal static class Fours<TLane, TSemiring, TCodewords>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
{
    // The type is tested in place, and not in a property: the JIT then drops the other half before it inlines anything in it.
    [MethodImpl(Compile.Inline)]
    public static Quad<T> Load<T>(Row<T> row, nint first)
        where T : unmanaged
    {
        row = row.From(first);
        return typeof(TCodewords) == typeof(Count2) ? new(row[0], row[1], default, default) : new(row[0], row[1], row[2], row[3]);
    }

    [MethodImpl(Compile.Inline)]
    public static void Store(in Quad<TLane> weights, Row<TLane> row, nint first)
    {
        row = row.From(first);
        row[0] = weights.A;
        row[1] = weights.B;
        if (typeof(TCodewords) != typeof(Count2))
        {
            row[2] = weights.C;
            row[3] = weights.D;
        }
    }

    /// <summary>Moves on to the next four, if a row of M has one.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool Advance(ref int first, int codewords) => typeof(TCodewords) == typeof(Codeword) && (first += 4) < codewords;

    /// <summary>Replaces lanes of four weights by those that they pick from the first four of a row.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Pick(Row<TLane> row, TLane picks, ref Quad<TLane> weights)
    {
        weights.A = TLane.Pick(row[0], picks, weights.A);
        weights.B = TLane.Pick(row[1], picks, weights.B);
        if (typeof(TCodewords) != typeof(Count2))
        {
            weights.C = TLane.Pick(row[2], picks, weights.C);
            weights.D = TLane.Pick(row[3], picks, weights.D);
        }
    }

    /// <summary>The sum of the products of two rows.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Dot(Row<TLane> left, Row<TLane> right)
    {
        TLane sum = Dot(Load(left, 0), Load(right, 0));
        for (int first = 0; Advance(ref first, right.Length);)
        {
            sum = TSemiring.Plus(sum, Dot(Load(left, first), Load(right, first)));
        }

        return sum;
    }

    /// <summary>Scales weights so that the largest is One, and returns what it was. The two rows may be the same.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Normalise(Row<TLane> weights, Row<TLane> normalised)
    {
        Quad<TLane> head = Load(weights, 0);
        TLane largest = Largest(head);
        for (int first = 0; Advance(ref first, weights.Length);)
        {
            largest = TLane.Max(largest, Largest(Load(weights, first)));
        }

        Scale(TSemiring.IsLinear ? TLane.Reciprocal(largest) : TLane.Of(0) - largest, head, weights, normalised);
        return largest;
    }

    /// <summary>products[i, m] = left[i] times right[m].</summary>
    [MethodImpl(Compile.Inline)]
    public static void Outer(Row<TLane> left, Row<TLane> right, Row<TLane> products)
    {
        Quad<TLane> head = Load(right, 0);
        foreach (TLane factor in left)
        {
            Scale(factor, head, right, products);
            products = products.From(TCodewords.Of(right.Length));
        }
    }

    /// <summary>sums[m] = one + four[m].</summary>
    [MethodImpl(Compile.Inline)]
    public static void StoreSums(ComplexLane<TLane> one, in Quad<ComplexLane<TLane>> four, Row<ComplexLane<TLane>> sums)
    {
        sums[0] = one + four.A;
        sums[1] = one + four.B;
        if (typeof(TCodewords) != typeof(Count2))
        {
            sums[2] = one + four.C;
            sums[3] = one + four.D;
        }
    }

    /// <summary>Sets or adds to entries[m] the distance |one + four[m]|², and returns the least of those entries and another.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane StoreDistances(ComplexLane<TLane> one, in Quad<ComplexLane<TLane>> four, Row<TLane> entries, bool adds, TLane least)
    {
        least = StoreDistance(one + four.A, ref entries[0], adds, least);
        least = StoreDistance(one + four.B, ref entries[1], adds, least);
        if (typeof(TCodewords) != typeof(Count2))
        {
            least = StoreDistance(one + four.C, ref entries[2], adds, least);
            least = StoreDistance(one + four.D, ref entries[3], adds, least);
        }

        return least;
    }

    /// <summary>Sums each row of a tile of 4 × 4 likelihoods under the weights of the columns.</summary>
    /// <returns>The sum of the whole tile, under the weights of its rows too. Those of the rows, times <paramref name="weight"/>, are
    /// added to <paramref name="totals"/>.</returns>
    [MethodImpl(Compile.Inline)]
    public static TLane SumRows(
        Matrix<TLane> tile, TLane weight, in Quad<TLane> rowWeights, in Quad<TLane> columnWeights, ref Quad<TLane> totals)
    {
        TLane sum = TSemiring.Times(AddTo(ref totals.A, weight, DotRow(tile, 0, columnWeights)), rowWeights.A);
        sum = TSemiring.TimesPlus(AddTo(ref totals.B, weight, DotRow(tile, 1, columnWeights)), rowWeights.B, sum);
        if (typeof(TCodewords) != typeof(Count2))
        {
            sum = TSemiring.TimesPlus(AddTo(ref totals.C, weight, DotRow(tile, 2, columnWeights)), rowWeights.C, sum);
            sum = TSemiring.TimesPlus(AddTo(ref totals.D, weight, DotRow(tile, 3, columnWeights)), rowWeights.D, sum);
        }

        return sum;
    }

    /// <summary>Sums each column of such a tile under the weights of the rows, and adds it, times a weight, to its total.</summary>
    [MethodImpl(Compile.Inline)]
    public static void SumColumns(Matrix<TLane> tile, TLane weight, in Quad<TLane> rowWeights, ref Quad<TLane> totals)
    {
        AddTo(ref totals.A, weight, DotColumn(tile, 0, rowWeights));
        AddTo(ref totals.B, weight, DotColumn(tile, 1, rowWeights));
        if (typeof(TCodewords) != typeof(Count2))
        {
            AddTo(ref totals.C, weight, DotColumn(tile, 2, rowWeights));
            AddTo(ref totals.D, weight, DotColumn(tile, 3, rowWeights));
        }
    }

    /// <summary>
    /// For M = 4, the weights of the codewords whose bit of value <paramref name="place"/> is 0 over those where it is 1, each side
    /// against its own best log-weight. The larger of two is then 1, which halves the exponentials.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static TLane OddsOfBit(Row<TLane> logWeights, int place, TLane bestZero, TLane bestOne)
    {
        TLane restZero = Log2Domain.Weight(TLane.Min(logWeights[0], logWeights[3 - place]) - bestZero);
        TLane restOne = Log2Domain.Weight(TLane.Min(logWeights[place], logWeights[3]) - bestOne);
        return (TLane.Of(1) + restZero) / (TLane.Of(1) + restOne);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane StoreDistance(ComplexLane<TLane> residual, ref TLane entry, bool adds, TLane least)
    {
        TLane rest = adds ? TLane.MultiplyAdd(residual.Imaginary, residual.Imaginary, entry) : residual.Imaginary * residual.Imaginary;
        return TLane.Min(least, entry = TLane.MultiplyAdd(residual.Real, residual.Real, rest));
    }

    [MethodImpl(Compile.Inline)]
    private static TLane AddTo(ref TLane total, TLane weight, TLane sum)
    {
        total = TSemiring.TimesPlus(sum, weight, total);
        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static TLane DotRow(Matrix<TLane> tile, nint row, in Quad<TLane> weights) => Dot(tile, row, 0, down: 0, across: 1, weights);

    [MethodImpl(Compile.Inline)]
    private static TLane DotColumn(Matrix<TLane> tile, nint column, in Quad<TLane> weights) =>
        Dot(tile, 0, column, down: 1, across: 0, weights);

    /// <summary>The weighted sum of a tile's entries from one place on, in steps down and across. Each is read where it is used.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane Dot(Matrix<TLane> tile, nint row, nint column, nint down, nint across, in Quad<TLane> weights)
    {
        TLane sum = typeof(TSemiring) == typeof(LinearSumProduct) ? weights.A * tile[row][column] : Lanes.Add(weights.A, tile, row, column);
        sum = TimesPlus(weights.B, tile, row + down, column + across, sum);
        if (typeof(TCodewords) != typeof(Count2))
        {
            sum = TimesPlus(weights.C, tile, row + (2 * down), column + (2 * across), sum);
            sum = TimesPlus(weights.D, tile, row + (3 * down), column + (3 * across), sum);
        }

        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static TLane TimesPlus(TLane weight, Matrix<TLane> tile, nint row, nint column, TLane addend) =>
        typeof(TSemiring) == typeof(LinearSumProduct)
            ? Lanes.MultiplyAdd(weight, tile, row, column, addend)
            : TSemiring.Plus(Lanes.Add(weight, tile, row, column), addend);

    [MethodImpl(Compile.Inline)]
    private static TLane Dot(in Quad<TLane> left, in Quad<TLane> right)
    {
        TLane sum = TSemiring.TimesPlus(left.B, right.B, TSemiring.Times(left.A, right.A));
        return typeof(TCodewords) == typeof(Count2) ? sum : TSemiring.TimesPlus(left.D, right.D, TSemiring.TimesPlus(left.C, right.C, sum));
    }

    [MethodImpl(Compile.Inline)]
    private static TLane Largest(in Quad<TLane> four) =>
        typeof(TCodewords) == typeof(Count2) ? TLane.Max(four.A, four.B) : TLane.Max(TLane.Max(four.A, four.B), TLane.Max(four.C, four.D));

    /// <summary>The first four of the weights are in registers already.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Scale(TLane factor, in Quad<TLane> head, Row<TLane> weights, Row<TLane> products)
    {
        StoreScaled(factor, head, products);
        for (int first = 0; Advance(ref first, weights.Length);)
        {
            StoreScaled(factor, Load(weights, first), products.From(first));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void StoreScaled(TLane factor, in Quad<TLane> weights, Row<TLane> products)
    {
        products[0] = Weights<TLane, TSemiring>.FlooredProduct(factor, weights.A);
        products[1] = Weights<TLane, TSemiring>.FlooredProduct(factor, weights.B);
        if (typeof(TCodewords) != typeof(Count2))
        {
            products[2] = Weights<TLane, TSemiring>.FlooredProduct(factor, weights.C);
            products[3] = Weights<TLane, TSemiring>.FlooredProduct(factor, weights.D);
        }
    }
}
