using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// (12) for all users of a resource, as a sparse matrix of likelihoods times a vector from either side, at two FMAs a cell. The sums of
/// the rows are the answer to the outer part. Those of the columns are summed again for the other two.
/// </summary>
internal sealed class CellSums<TLane, TSemiring>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    private readonly PartSums<TLane, TSemiring> _outer, _middle, _inner;
    private readonly Row<Column<TLane>> _columns;

    /// <summary>A sum for each outer or middle hypothesis, not yet added across its lanes.</summary>
    private readonly Row<TLane> _byRow, _byMiddle;

    public CellSums(Workspace workspace, Split[] splits, int codewords)
    {
        _outer = new(workspace, [.. splits.Select(split => split.Outer)], codewords);
        _middle = new(workspace, [.. splits.Select(split => split.Middle)], codewords);
        _inner = new(workspace, [.. splits.Select(split => split.Inner)], codewords);
        _columns = workspace.Scratch<Column<TLane>>(splits.Max(split => split.Columns) + Split.Unroll);
        _byRow = workspace.Scratch<TLane>(splits.Max(split => Split.Padded(split.Rows)) + TLane.Count);
        _byMiddle = workspace.Scratch<TLane>(splits.Max(split => split.Middle.Hypotheses) + TLane.Count + Split.Unroll);
    }

    /// <summary>
    /// The middle hypotheses that a loop takes at once, which a vector's padding fills up. Eight Jacobian logarithms are too many.
    /// </summary>
    private static int Tile
    {
        [MethodImpl(Compile.Inline)]
        get => TLane.Count == 1 || typeof(TSemiring) == typeof(SumProduct) ? 1 : Split.Unroll;
    }

    /// <summary>Writes δ for each socket of a resource, and returns the weight of all its hypotheses, spread over the lanes.</summary>
    /// <param name="split">The resource.</param>
    /// <param name="list">Its likelihoods.</param>
    /// <param name="heard">η by point, for each socket.</param>
    /// <param name="answers">Receives δ by point.</param>
    [MethodImpl(Compile.Hot)]
    public TLane Sum(in Split split, in CellList<TLane> list, Grid<Socket, Codeword, TLane> heard, Grid<Socket, Codeword, TLane> answers)
    {
        Row<TLane> outer = _outer.Weigh(split.Outer, heard), middle = _middle.Weigh(split.Middle, heard);
        Row<TLane> inner = _inner.Weigh(split.Inner, heard).Slice(0, split.InnerVectors);
        WeighColumns(split, middle, inner);
        if (list.IsFull)
        {
            SumAllCells(split, list, outer);
        }
        else
        {
            SumListedCells(split, list, outer);
        }

        TLane total = SumColumns(split, middle, inner, _inner.SumsOf(split.Inner, answers));
        DeepWeights<TLane, TSemiring>.Totals(_byRow, split.Rows, _outer.SumsOf(split.Outer, answers));
        DeepWeights<TLane, TSemiring>.Totals(_byMiddle, split.Middle.Hypotheses, _middle.SumsOf(split.Middle, answers));
        _outer.Answer(split.Outer, heard, answers);
        _middle.Answer(split.Middle, heard, answers);
        _inner.Answer(split.Inner, heard, answers);
        return total;
    }

    /// <summary>A <see cref="Tile"/> of weights, each in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    private static Quad<TLane> Four(Row<TLane> weights, nint first) => Tile == 1
        ? new(weights.Spread(first), default, default, default)
        : new(weights.Spread(first), weights.Spread(first + 1), weights.Spread(first + 2), weights.Spread(first + 3));

    [MethodImpl(Compile.Inline)]
    private static void Start(ref Column<TLane> column, TLane inner, TLane middle, TLane floor)
    {
        column.Weight = TSemiring.IsLinear ? TLane.MultiplyAdd(inner, middle, floor) : inner + middle;
        column.Sum = floor;
    }

    /// <summary>A cell goes into the sum of its row with its column's weight, and into that of its column with its row's.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddBothWays(TLane likelihood, TLane rowWeight, TLane columnWeight, ref TLane rowSum, ref TLane columnSum)
    {
        rowSum = TSemiring.TimesPlus(likelihood, columnWeight, rowSum);
        columnSum = TSemiring.TimesPlus(likelihood, rowWeight, columnSum);
    }

    /// <summary>Eight Jacobian logarithms in one method would leave the JIT no registers.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane AddTwoApart(
        in TLane first, ref Column<TLane> a, in TLane second, ref Column<TLane> b, Row<TLane> outer, nint row, TLane rowSum)
    {
        TLane weight = outer.Spread(row);
        AddBothWays(first, weight, a.Weight, ref rowSum, ref a.Sum);
        AddBothWays(second, weight, b.Weight, ref rowSum, ref b.Sum);
        return rowSum;
    }

    [MethodImpl(Compile.Hot)]
    private void WeighColumns(in Split split, Row<TLane> middle, Row<TLane> inner)
    {
        TLane floor = DeepWeights<TLane, TSemiring>.Floor;
        for (nint first = 0, end = split.Middle.Hypotheses; first < end; first += Tile)
        {
            Quad<TLane> weights = Four(middle, first);
            Cursor<Column<TLane>> columns = _columns.From(first).Every(1 << split.MiddleBits, inner.Length).Walk();
            foreach (TLane weight in inner)
            {
                Row<Column<TLane>> four = columns.Next(Tile);
                Start(ref four[0], weight, weights.A, floor);
                if (Tile > 1)
                {
                    Start(ref four[1], weight, weights.B, floor);
                    Start(ref four[2], weight, weights.C, floor);
                    Start(ref four[3], weight, weights.D, floor);
                }
            }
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
                foreach (ref Column<TLane> column in _columns.Slice(first, run))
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

            _byRow.From(row).As<Quad<TLane>>()[0] = sums;
        }
    }

    /// <summary>
    /// All rows in one loop, since the end of a row cannot be predicted. A row's sum is stored after each four, and the next row
    /// starts by multiplying it with Zero.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void SumListedCells(in Split split, in CellList<TLane> list, Row<TLane> outer)
    {
        (Row<Column<TLane>> columns, Row<TLane> byRow) = (_columns, _byRow);
        TLane floor = DeepWeights<TLane, TSemiring>.Floor, rowSum = floor;
        foreach (ref Column<TLane> spare in _columns.Slice(split.Columns, Split.Unroll - 1))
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
            if (typeof(TSemiring) == typeof(SumProduct))
            {
                sum = AddTwoApart(four.C, ref c, four.D, ref d, outer, row, AddTwoApart(four.A, ref a, four.B, ref b, outer, row, sum));
            }
            else
            {
                AddBothWays(four.A, weight, a.Weight, ref sum, ref a.Sum);
                AddBothWays(four.B, weight, b.Weight, ref sum, ref b.Sum);
                AddBothWays(four.C, weight, c.Weight, ref sum, ref c.Sum);
                AddBothWays(four.D, weight, d.Weight, ref sum, ref d.Sum);
            }

            byRow[row] = rowSum = TSemiring.TimesPlus(rowSum, TLane.Of(place.Carry), sum);
        }
    }

    /// <summary>
    /// Sums the columns over the middle hypotheses for the inner part, and over the inner vectors for the middle part. Returns the sum
    /// over both.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private TLane SumColumns(in Split split, Row<TLane> middle, Row<TLane> inner, Row<TLane> innerSums)
    {
        TLane floor = DeepWeights<TLane, TSemiring>.Floor, total = floor;
        for (nint first = 0, end = split.Middle.Hypotheses; first < end; first += Tile)
        {
            Quad<TLane> weights = Four(middle, first), sums = new(floor, floor, floor, floor);
            Cursor<Column<TLane>> columns = _columns.From(first).Every(1 << split.MiddleBits, inner.Length).Walk();
            for (nint vector = 0; vector < inner.Length; vector++)
            {
                Row<Column<TLane>> four = columns.Next(Tile);
                TLane weight = inner[vector], sum = floor;
                AddBothWays(four[0].Sum, weights.A, weight, ref sums.A, ref sum);
                if (Tile > 1)
                {
                    AddBothWays(four[1].Sum, weights.B, weight, ref sums.B, ref sum);
                    AddBothWays(four[2].Sum, weights.C, weight, ref sums.C, ref sum);
                    AddBothWays(four[3].Sum, weights.D, weight, ref sums.D, ref sum);
                }

                innerSums[vector] = first == 0 ? sum : TSemiring.Plus(innerSums[vector], sum);
            }

            _byMiddle.From(first).As<Quad<TLane>>()[0] = sums;
        }

        for (nint vector = 0; vector < inner.Length; vector++)
        {
            total = TSemiring.TimesPlus(innerSums[vector], inner[vector], total);
        }

        return total;
    }
}
