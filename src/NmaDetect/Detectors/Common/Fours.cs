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

    /// <summary>Scales weights so that the largest is about One, and returns what it was. The two rows may be the same.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Normalise(Row<TLane> weights, Row<TLane> normalised) => Normalise(Load(weights, 0), weights, normalised);

    /// <summary>The same with the first four weights in registers, and not read from their row.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Normalise(in Quad<TLane> head, Row<TLane> weights, Row<TLane> normalised)
    {
        TLane largest = Largest(head);
        for (int first = 0; Advance(ref first, weights.Length);)
        {
            largest = TLane.Max(largest, Largest(Load(weights, first)));
        }

        Scale(TSemiring.IsLinear ? TLane.RoughReciprocal(largest) : TLane.Of(0) - largest, head, weights, normalised);
        return largest;
    }

    /// <summary>products[m] = left[m] times right[m], and returns the largest. The products may replace either row.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Multiply(Row<TLane> left, Row<TLane> right, Row<TLane> products)
    {
        TLane largest = MultiplyFour(left, right, products, 0);
        for (int first = 0; Advance(ref first, right.Length);)
        {
            largest = TLane.Max(largest, MultiplyFour(left, right, products, first));
        }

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
        sums.Set(0, one + four.A);
        sums.Set(1, one + four.B);
        if (typeof(TCodewords) != typeof(Count2))
        {
            sums.Set(2, one + four.C);
            sums.Set(3, one + four.D);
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

    /// <summary>entries[m] = top − |one + four[m]|², or the bottom if that is more.</summary>
    [MethodImpl(Compile.Inline)]
    public static void StoreHeights(ComplexLane<TLane> one, in Quad<ComplexLane<TLane>> four, Row<TLane> entries, TLane top, TLane bottom)
    {
        entries.Set(0, Height(one + four.A, top, bottom));
        entries.Set(1, Height(one + four.B, top, bottom));
        if (typeof(TCodewords) != typeof(Count2))
        {
            entries.Set(2, Height(one + four.C, top, bottom));
            entries.Set(3, Height(one + four.D, top, bottom));
        }
    }

    /// <summary>
    /// Sums a tile of 2 × 4 likelihoods three ways. With weights for its rows, for its columns, and one for the whole tile, each sum
    /// has all weights but its own. The weights of the rows stay in memory, so that all else fits sixteen registers.
    /// </summary>
    /// <returns>The sum for the whole tile. Those for the rows and columns are added to <paramref name="rows"/> and
    /// <paramref name="columns"/>.</returns>
    /// <remarks>If all weights are One, <paramref name="isBare"/> leaves out products with them, and changes no bit.</remarks>
    [MethodImpl(Compile.Inline)]
    public static TLane SumTile(
        Matrix<TLane> tile, TLane weight, Row<TLane> rowWeights, in Quad<TLane> columnWeights,
        ref Two<TLane> rows, ref Quad<TLane> columns, bool isBare)
    {
        TLane rowWeight = rowWeights[0], sum = SumRow(tile[0], Both(weight, rowWeight, isBare), columnWeights, ref columns, isBare);
        rows.A = TimesPlus(sum, weight, rows.A, isBare);

        // Four columns of a longer row may lack its largest weight, and their sum may then be too small for one more factor.
        TLane total = isBare ? sum
            : typeof(TCodewords) == typeof(Codeword) ? Weights<TLane, TSemiring>.FlooredProduct(sum, rowWeight)
            : TSemiring.Times(sum, rowWeight);
        rowWeight = rowWeights[1];
        sum = SumRow(tile[1], Both(weight, rowWeight, isBare), columnWeights, ref columns, isBare);
        rows.B = TimesPlus(sum, weight, rows.B, isBare);
        return TimesPlus(sum, rowWeight, total, isBare);
    }

    /// <summary>Adds four entries, times a factor, to the sums of their columns, and returns their own weighted sum.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane SumRow(Row<TLane> entries, TLane factor, in Quad<TLane> columnWeights, ref Quad<TLane> columns, bool isBare)
    {
        // Many CPUs add and multiply in separate units, so a bare row of plain weights keeps the products of its own sum.
        bool onlyAdds = isBare && typeof(TSemiring) != typeof(LinearSumProduct);
        TLane entry = entries[0];
        columns.A = TimesPlus(entry, factor, columns.A, isBare);
        TLane sum = isBare ? entry : TSemiring.Times(entry, columnWeights.A);
        entry = entries[1];
        columns.B = TimesPlus(entry, factor, columns.B, isBare);
        sum = TimesPlus(entry, columnWeights.B, sum, onlyAdds);
        if (typeof(TCodewords) != typeof(Count2))
        {
            entry = entries[2];
            columns.C = TimesPlus(entry, factor, columns.C, isBare);
            sum = TimesPlus(entry, columnWeights.C, sum, onlyAdds);
            entry = entries[3];
            sum = TimesPlus(entry, columnWeights.D, sum, onlyAdds);
            columns.D = TimesPlus(entry, factor, columns.D, isBare);
        }

        return sum;
    }

    /// <summary>Adds four weights to those of a row.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Add(in Quad<TLane> weights, Row<TLane> row)
    {
        row.Set(0, TSemiring.Plus(weights.A, row[0]));
        row.Set(1, TSemiring.Plus(weights.B, row[1]));
        if (typeof(TCodewords) != typeof(Count2))
        {
            row.Set(2, TSemiring.Plus(weights.C, row[2]));
            row.Set(3, TSemiring.Plus(weights.D, row[3]));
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
    private static TLane Height(ComplexLane<TLane> residual, TLane top, TLane bottom)
    {
        TLane rest = TLane.SubtractProduct(residual.Imaginary, residual.Imaginary, top);
        return TLane.Max(TLane.SubtractProduct(residual.Real, residual.Real, rest), bottom);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane StoreDistance(ComplexLane<TLane> residual, ref TLane entry, bool adds, TLane least)
    {
        TLane rest = adds ? TLane.MultiplyAdd(residual.Imaginary, residual.Imaginary, entry) : residual.Imaginary * residual.Imaginary;
        return TLane.Min(least, entry = TLane.MultiplyAdd(residual.Real, residual.Real, rest));
    }

    [MethodImpl(Compile.Inline)]
    private static TLane Both(TLane weight, TLane other, bool areOne) =>
        areOne ? weight : Weights<TLane, TSemiring>.FlooredProduct(weight, other);

    [MethodImpl(Compile.Inline)]
    private static TLane TimesPlus(TLane left, TLane weight, TLane addend, bool weightIsOne) =>
        weightIsOne ? TSemiring.Plus(left, addend) : TSemiring.TimesPlus(left, weight, addend);

    [MethodImpl(Compile.Inline)]
    private static TLane MultiplyFour(Row<TLane> left, Row<TLane> right, Row<TLane> products, nint first)
    {
        Quad<TLane> four = Load(left, first), factors = Load(right, first);
        four.A = Weights<TLane, TSemiring>.FlooredProduct(four.A, factors.A);
        four.B = Weights<TLane, TSemiring>.FlooredProduct(four.B, factors.B);
        if (typeof(TCodewords) != typeof(Count2))
        {
            four.C = Weights<TLane, TSemiring>.FlooredProduct(four.C, factors.C);
            four.D = Weights<TLane, TSemiring>.FlooredProduct(four.D, factors.D);
        }

        Store(four, products, first);
        return Largest(four);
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
        products.Set(0, Weights<TLane, TSemiring>.FlooredProduct(factor, weights.A));
        products.Set(1, Weights<TLane, TSemiring>.FlooredProduct(factor, weights.B));
        if (typeof(TCodewords) != typeof(Count2))
        {
            products.Set(2, Weights<TLane, TSemiring>.FlooredProduct(factor, weights.C));
            products.Set(3, Weights<TLane, TSemiring>.FlooredProduct(factor, weights.D));
        }
    }
}
