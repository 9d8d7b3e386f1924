using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>Fills the <see cref="CellList{TLane}"/> of the resource whose terms are in hand.</summary>
internal sealed class CellWeights<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private const float Far = PartTerms<TLane>.Far;

    private readonly PartSignals<TLane> _signals;
    private readonly PartTerms<TLane> _terms;
    private readonly CellSearch<TLane> _search;
    private readonly Row<Quad<TLane>> _exp2;

    /// <summary>A sphere that reaches this share of the mean distance holds so many cells that taking all of them costs less.</summary>
    private readonly float _fullShare;

    public CellWeights(Workspace workspace, SphereLayout layout, PartSignals<TLane> signals, PartTerms<TLane> terms)
    {
        (_signals, _terms) = (signals, terms);
        _search = new(workspace, terms, layout.Splits);
        _exp2 = workspace.Copy([Polynomials.Exp2Coefficients<TLane>()]);
        _fullShare = FullShare(signals.Coordinates / 2, layout.FullBytes);
    }

    /// <summary>A hypothesis that this leaves out of the list weighs under 2^-radius of the best.</summary>
    [MethodImpl(Compile.Hot)]
    public void Fill<TSemiring>(in Split split, float radius, ref CellList<TLane> list)
        where TSemiring : ISemiring
    {
        float reach = radius + (_signals.Coordinates / 2 * Log2Domain.BitsPerNat);
        list.IsFull = _terms.AreExact && typeof(TSemiring) != typeof(SumProduct) && reach >= _fullShare * _terms.Mean;
        if (list.IsFull)
        {
            TLane.Step(DetectionPhase.Setup, "likelihood table");
            list.Count = Split.Padded(split.Rows) / Split.Unroll * split.InnerVectors * split.Middle.Hypotheses;
            WeighDistances<TSemiring>(list, AllDistances(split, list));
            return;
        }

        float rounding = _terms.Largest * (_signals.Coordinates + 8) / (1 << 22);
        Row<Quad<uint>> cells = _search.Search(split, radius + rounding, out TLane least);
        TLane.Step(DetectionPhase.Setup, "likelihood table");
        list.Count = cells.Length;
        WritePlaces<TSemiring>(cells, split.ColumnBits, list.Places);
        if (_terms.AreExact)
        {
            DistancesFromTerms(split, cells, list.Weights);
        }
        else
        {
            least = DistancesFromSignals(split, cells.As<int>(), list.Weights.As<TLane>());
        }

        WeighDistances<TSemiring>(list, least);
    }

    [MethodImpl(Compile.Hot)]
    private static void WritePlaces<TSemiring>(Row<Quad<uint>> cells, int columnBits, Row<Place> places)
        where TSemiring : ISemiring
    {
        ReadOnlySpan<float> carries = [TSemiring.Zero, TSemiring.One];
        (uint mask, uint last) = ((1u << columnBits) - 1, uint.MaxValue);
        Cursor<Place> next = places.Walk();
        foreach (ref readonly Quad<uint> four in cells)
        {
            ref Place place = ref next.Next();
            uint row = four.A >> columnBits;
            place.Columns.A = Row<Column<TLane>>.OffsetOf(four.A & mask);
            place.Columns.B = Row<Column<TLane>>.OffsetOf(four.B & mask);
            place.Columns.C = Row<Column<TLane>>.OffsetOf(four.C & mask);
            place.Columns.D = Row<Column<TLane>>.OffsetOf(four.D & mask);
            place.Carry = carries[row == last ? 1 : 0];
            place.Row = last = row;
        }
    }

    /// <summary>
    /// The distances of a resource are roughly Gamma distributed, with one degree for each sample. This is a quantile of that over its
    /// mean, by the approximation of Wilson and Hilferty. Full tables pay from a lower quantile on while a frame's stay in the cache.
    /// </summary>
    private static float FullShare(int samples, long tableBytes)
    {
        const int CacheBytes = 384 << 10;
        float deviations = tableBytes <= CacheBytes ? 1.1f : 0.8f;
        return MathF.Pow(1 - (1f / (9 * samples)) - (deviations / (3 * MathF.Sqrt(samples))), 3);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane Distance(Line<float> outer, Line<float> middle, Line<TLane> inner, int coordinates)
    {
        TLane reals = TLane.Of(0), imaginaries = reals;
        Cursor<float> first = outer.Walk(), second = middle.Walk();
        Cursor<TLane> third = inner.Walk();
        for (; coordinates > 0; coordinates -= 2)
        {
            TLane real = TLane.Of(first.Next()) + TLane.Of(second.Next()) + third.Next();
            TLane imaginary = TLane.Of(first.Next()) + TLane.Of(second.Next()) + third.Next();
            reals = TLane.MultiplyAdd(real, real, reals);
            imaginaries = TLane.MultiplyAdd(imaginary, imaginary, imaginaries);
        }

        return (reals + imaginaries) * TLane.Of(0.5f);
    }

    /// <summary>Puts the distances of all cells in the place of their weights, and returns the least.</summary>
    [MethodImpl(Compile.Hot)]
    private TLane AllDistances(in Split split, in CellList<TLane> list)
    {
        (Grid<Hypothesis, Hypothesis, float> outerMiddle, Row<TLane> byColumn) = (_terms.OuterMiddle, _terms.ByColumn);
        Grid<Hypothesis, Hypothesis, TLane> outerInner = _terms.OuterInner.As<Hypothesis, TLane>();
        TLane least = TLane.Of(Far);
        Cursor<Quad<TLane>> distances = list.Weights.Walk();
        for (int row = 0; row < outerInner.Rows; row += Split.Unroll)
        {
            Row<float> a = outerMiddle[row], b = outerMiddle[row + 1], c = outerMiddle[row + 2], d = outerMiddle[row + 3];
            for (int vector = 0; vector < outerInner.Columns; vector++)
            {
                Line<TLane> byRow = outerInner.Slice(row, Split.Unroll).Column(vector);
                Quad<TLane> rest = new(byRow[0], byRow[1], byRow[2], byRow[3]);
                Cursor<TLane> columns = byColumn.From(vector << split.MiddleBits).Walk();
                for (nint middle = 0, end = split.Middle.Hypotheses; middle < end; middle++)
                {
                    TLane term = columns.Next();
                    ref Quad<TLane> four = ref distances.Next();
                    TLane upper = TLane.Min(four.A = term + rest.A + TLane.Of(a[middle]), four.B = term + rest.B + TLane.Of(b[middle]));
                    TLane lower = TLane.Min(four.C = term + rest.C + TLane.Of(c[middle]), four.D = term + rest.D + TLane.Of(d[middle]));
                    least = TLane.Min(least, TLane.Min(upper, lower));
                }
            }
        }

        return Lanes.MinAcross(least);
    }

    /// <summary>
    /// The same for the cells of a sphere, from the signals. Those cancel before they are squared, so a distance is as exact at a high
    /// SNR as the samples are.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private TLane DistancesFromSignals(in Split split, Row<int> cells, Row<TLane> weights)
    {
        Grid<Sample, Hypothesis, TLane> inner = _signals.Inner.As<Hypothesis, TLane>();
        (Grid<Sample, Hypothesis, float> outer, Grid<Sample, Hypothesis, float> middle) = (_signals.Outer, _signals.Middle);
        (int columnBits, int middleBits, int columns) = (split.ColumnBits, split.MiddleBits, split.Columns);
        (TLane least, int coordinates) = (TLane.Of(Far), _signals.Coordinates);
        Cursor<TLane> distances = weights.Walk();
        foreach (int cell in cells)
        {
            (TLane distance, int column) = (TLane.Of(Far), cell & ((1 << columnBits) - 1));
            if (column < columns)
            {
                // The lanes that pad the inner part are known by their energy, in the first spare row.
                Line<TLane> vector = inner.Column(column >> middleBits);
                distance = Distance(outer.Column(cell >> columnBits), middle.Column(column & ((1 << middleBits) - 1)), vector, coordinates);
                distance = TLane.IfGreater(TLane.Of(Far), vector[coordinates], distance, TLane.Of(Far));
            }

            least = TLane.Min(least, distances.Next() = distance);
        }

        return Lanes.MinAcross(least);
    }

    [MethodImpl(Compile.Hot)]
    private void WeighDistances<TSemiring>(in CellList<TLane> list, TLane least)
        where TSemiring : ISemiring
    {
        Quad<TLane> exp2 = _exp2[0];
        foreach (ref Quad<TLane> four in list.Weights.Slice(0, list.Count))
        {
            four.A = DeepWeights<TLane, TSemiring>.FromLog(least - four.A, exp2);
            four.B = DeepWeights<TLane, TSemiring>.FromLog(least - four.B, exp2);
            four.C = DeepWeights<TLane, TSemiring>.FromLog(least - four.C, exp2);
            four.D = DeepWeights<TLane, TSemiring>.FromLog(least - four.D, exp2);
        }
    }

    /// <summary>The same from the terms, where those are exact.</summary>
    [MethodImpl(Compile.Hot)]
    private void DistancesFromTerms(in Split split, Row<Quad<uint>> listed, Row<Quad<TLane>> distances)
    {
        (Row<TLane> byColumn, Row<TLane> outerInner) = (_terms.ByColumn, _terms.OuterInnerVectors);
        (int columnBits, int middleBits, nint innerVectors) = (split.ColumnBits, split.MiddleBits, split.InnerVectors);
        (uint columnMask, nint middleMask) = ((1u << columnBits) - 1, (1 << middleBits) - 1);
        Grid<Hypothesis, Hypothesis, float> outerMiddle = _terms.OuterMiddle;
        Cursor<Quad<TLane>> weights = distances.Walk();
        foreach (ref readonly Quad<uint> cells in listed)
        {
            nint row = (nint)(cells.A >> columnBits);
            Row<float> byMiddle = outerMiddle[row];
            Row<TLane> byInner = outerInner.From(row * innerVectors);
            ref Quad<TLane> four = ref weights.Next();
            four.A = Sum((nint)(cells.A & columnMask), byColumn, byInner, byMiddle, middleBits, middleMask);
            four.B = Sum((nint)(cells.B & columnMask), byColumn, byInner, byMiddle, middleBits, middleMask);
            four.C = Sum((nint)(cells.C & columnMask), byColumn, byInner, byMiddle, middleBits, middleMask);
            four.D = Sum((nint)(cells.D & columnMask), byColumn, byInner, byMiddle, middleBits, middleMask);
        }

        [MethodImpl(Compile.Inline)]
        static TLane Sum(nint column, Row<TLane> byColumn, Row<TLane> byInner, Row<float> byMiddle, int bits, nint mask) =>
            byColumn[column] + byInner[column >> bits] + TLane.Of(byMiddle[column & mask]);
    }
}
