using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>A <see cref="CellList{TLane}"/> times a vector from either side, in one pass of two FMAs a cell.</summary>
internal sealed class CellMatrix<TLane, TSemiring>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    /// <summary>For sums of logarithms: those of the weights against the largest term of each row and column.</summary>
    private readonly Row<TLane> _rowShares;
    private readonly Row<Column<TLane>> _columnShares;

    public CellMatrix(Workspace workspace, Split[] splits)
    {
        Columns = workspace.Scratch<Column<TLane>>(splits.Max(split => split.Columns) + Split.Unroll);
        ByRow = workspace.Scratch<TLane>(splits.Max(split => Split.Padded(split.Rows)) + TLane.Count);
        bool sumsLogarithms = typeof(TSemiring) == typeof(SumProduct);
        _rowShares = workspace.Scratch<TLane>(sumsLogarithms ? ByRow.Length : 0);
        _columnShares = workspace.Scratch<Column<TLane>>(sumsLogarithms ? Columns.Length : 0);
    }

    /// <summary>The caller sets the weight of each column, and its sum to the floor.</summary>
    public Row<Column<TLane>> Columns { get; }

    /// <summary>Receives the sum of each row, not yet added across its lanes.</summary>
    public Row<TLane> ByRow { get; }

    /// <summary>A cell goes into the sum of its row with its column's weight, and into that of its column with its row's.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddBothWays(TLane likelihood, TLane rowWeight, TLane columnWeight, ref TLane rowSum, ref TLane columnSum)
    {
        rowSum = TSemiring.TimesPlus(likelihood, columnWeight, rowSum);
        columnSum = TSemiring.TimesPlus(likelihood, rowWeight, columnSum);
    }

    /// <param name="split">The resource.</param>
    /// <param name="list">Its likelihoods. As logarithms that add up, they must not be full.</param>
    /// <param name="outer">The weight of each row, across the lanes.</param>
    [MethodImpl(Compile.Inline)]
    public void Sum(in Split split, in CellList<TLane> list, Row<TLane> outer)
    {
        if (typeof(TSemiring) == typeof(SumProduct))
        {
            // The largest terms first. A cell then costs two exponentials, and not two Jacobian logarithms.
            CellMatrix<TLane, MaxLog>.SumListedCells(split, list, outer, Columns, ByRow);
            SumShares(split, list, outer);
        }
        else if (list.IsFull)
        {
            SumAllCells(split, list, outer);
        }
        else
        {
            SumListedCells(split, list, outer, Columns, ByRow);
        }
    }

    /// <summary>
    /// All rows in one loop, since the end of a row cannot be predicted. A row's sum is stored after each four, and the next row
    /// starts by multiplying it with Zero.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void SumListedCells(
        in Split split, in CellList<TLane> list, Row<TLane> outer, Row<Column<TLane>> columns, Row<TLane> byRow)
    {
        TLane floor = DeepWeights<TLane, TSemiring>.Floor, rowSum = floor;
        foreach (ref Column<TLane> spare in columns.Slice(split.Columns, Split.Unroll - 1))
        {
            spare.Weight = spare.Sum = floor;
        }

        foreach (ref Quad<TLane> empty in byRow.Slice(0, Split.Padded(split.Rows)).As<Quad<TLane>>())
        {
            empty.A = empty.B = empty.C = empty.D = floor;
        }

        Cursor<Quad<TLane>> likelihoods = list.Weights.Walk();
        foreach (ref readonly Place place in list.Places.Slice(0, list.Count))
        {
            ref Column<TLane> a = ref columns.At(place.Columns.A), b = ref columns.At(place.Columns.B);
            ref Column<TLane> c = ref columns.At(place.Columns.C), d = ref columns.At(place.Columns.D);
            ref Quad<TLane> four = ref likelihoods.Next();
            likelihoods.Prefetch();
            nint row = (nint)place.Row;
            TLane weight = outer.Spread(row), sum = floor;
            AddBothWays(four.A, weight, a.Weight, ref sum, ref a.Sum);
            AddBothWays(four.B, weight, b.Weight, ref sum, ref b.Sum);
            AddBothWays(four.C, weight, c.Weight, ref sum, ref c.Sum);
            AddBothWays(four.D, weight, d.Weight, ref sum, ref d.Sum);
            byRow[row] = rowSum = TSemiring.TimesPlus(rowSum, TLane.Of(place.Carry), sum);
        }
    }

    /// <summary>Four rows at a time, whose weights and sums stay in registers.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumAllCells(in Split split, in CellList<TLane> list, Row<TLane> outer)
    {
        TLane floor = DeepWeights<TLane, TSemiring>.Floor;
        Cursor<Quad<TLane>> likelihoods = list.Weights.Walk();
        (int step, int columns) = (1 << split.MiddleBits, split.Columns);
        int run = split.Middle.Hypotheses == step ? columns : split.Middle.Hypotheses;
        for (int row = 0, last = split.Rows - 1; row <= last; row += Split.Unroll)
        {
            // The rows that fill up the last four have likelihoods at the floor, so any weight will do for them.
            (int second, int third, int fourth) = (Math.Min(row + 1, last), Math.Min(row + 2, last), Math.Min(row + 3, last));
            Quad<TLane> weights = new(outer.Spread(row), outer.Spread(second), outer.Spread(third), outer.Spread(fourth));
            Quad<TLane> sums = new(floor, floor, floor, floor);
            for (int first = 0; first < columns; first += Math.Max(run, step))
            {
                foreach (ref Column<TLane> column in Columns.Slice(first, run))
                {
                    ref Quad<TLane> four = ref likelihoods.Next();
                    TLane weight = column.Weight, sum = column.Sum;
                    AddBothWays(four.A, weights.A, weight, ref sums.A, ref sum);
                    AddBothWays(four.B, weights.B, weight, ref sums.B, ref sum);
                    AddBothWays(four.C, weights.C, weight, ref sums.C, ref sum);
                    AddBothWays(four.D, weights.D, weight, ref sums.D, ref sum);
                    column.Sum = sum;
                }
            }

            ByRow.From(row).As<Quad<TLane>>()[0] = sums;
        }
    }

    /// <summary>Turns the largest term of each row and column into the logarithm of its sum.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumShares(in Split split, in CellList<TLane> list, Row<TLane> outer)
    {
        (Row<Column<TLane>> columns, Row<Column<TLane>> columnShares) = (Columns, _columnShares);
        (Row<TLane> byRow, Row<TLane> rowShares) = (ByRow.Slice(0, split.Rows), _rowShares.Slice(0, split.Rows));
        columnShares.Slice(0, split.Columns + Split.Unroll - 1).Span.Clear();
        rowShares.Span.Clear();
        Cursor<TLane> likelihoods = list.Weights.As<TLane>().Walk();
        Row<Place> places = list.Places;
        for (int index = 0; index < list.Count; index++)
        {
            nint row = (nint)places[index].Row;
            TLane weight = outer.Spread(row), largest = byRow[row], shares = rowShares[row];
            foreach (uint offset in places.Slice(index, 1).As<uint>().Slice(0, Split.Unroll))
            {
                TLane likelihood = likelihoods.Next();
                ref Column<TLane> column = ref columns.At(offset);
                shares += Log2Domain.Weight(likelihood + column.Weight - largest);
                columnShares.At(offset).Sum += Log2Domain.Weight(likelihood + weight - column.Sum);
            }

            rowShares[row] = shares;
        }

        // A sum has at least the share of its largest term, unless it has no terms.
        for (int row = 0; row < byRow.Length; row++)
        {
            byRow[row] += TLane.Log2(TLane.Max(rowShares[row], TLane.Of(1)));
        }

        for (int first = 0; first < split.Columns; first += 1 << split.MiddleBits)
        {
            for (int column = first; column < first + split.Middle.Hypotheses; column++)
            {
                columns[column].Sum += TLane.Log2(TLane.Max(columnShares[column].Sum, TLane.Of(1)));
            }
        }
    }
}
