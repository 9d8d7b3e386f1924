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
    private readonly Row<Column> _columns;

    /// <summary>A sum for each outer or middle hypothesis, not yet added across its lanes.</summary>
    private readonly Row<TLane> _byRow, _byMiddle;

    /// <summary>Zero and One: what a sum is multiplied with in a new row, and in the same one.</summary>
    private readonly Row<float> _carries;

    public CellSums(Workspace workspace, Split[] splits, int codewords)
    {
        _outer = new(workspace, [.. splits.Select(split => split.Outer)], codewords);
        _middle = new(workspace, [.. splits.Select(split => split.Middle)], codewords);
        _inner = new(workspace, [.. splits.Select(split => split.Inner)], codewords);
        _columns = workspace.Scratch<Column>(splits.Max(split => split.Columns) + Split.Unroll);
        _byRow = workspace.Scratch<TLane>(splits.Max(split => Split.Padded(split.Rows)) + TLane.Count);
        _byMiddle = workspace.Scratch<TLane>(splits.Max(split => split.Middle.Hypotheses) + TLane.Count);
        _carries = workspace.Copy([TSemiring.Zero, TSemiring.One]);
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

    /// <summary>A cell goes into the sum of its row with its column's weight, and into that of its column with its row's.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddBothWays(TLane likelihood, TLane rowWeight, TLane columnWeight, ref TLane rowSum, ref TLane columnSum)
    {
        rowSum = TSemiring.TimesPlus(likelihood, columnWeight, rowSum);
        columnSum = TSemiring.TimesPlus(likelihood, rowWeight, columnSum);
    }

    /// <summary>Eight Jacobian logarithms in one method would leave the JIT no registers.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane AddTwoApart(in TLane first, ref Column a, in TLane second, ref Column b, Row<TLane> outer, nint row, TLane rowSum)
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
        (int bits, int hypotheses) = (split.MiddleBits, split.Middle.Hypotheses);
        for (int vector = 0; vector < inner.Length; vector++)
        {
            TLane weights = inner[vector];
            Cursor<float> factors = middle.As<float>().Walk();
            foreach (ref Column column in _columns.Slice(vector << bits, hypotheses))
            {
                column.Weight = DeepWeights<TLane, TSemiring>.Product(weights, TLane.Of(factors.Next()));
                column.Sum = floor;
            }
        }

        foreach (ref Column spare in _columns.Slice(split.Columns, Split.Unroll - 1))
        {
            spare.Weight = spare.Sum = floor;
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
            Quad<TLane> sums = new(floor, floor, floor, floor), weights = new(
                outer.Spread(row), outer.Spread(Math.Min(row + 1, last)), outer.Spread(Math.Min(row + 2, last)), outer.Spread(Math.Min(row + 3, last)));
            for (int first = 0; first < columns; first += Math.Max(run, step))
            {
                foreach (ref Column column in _columns.Slice(first, run))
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
        (Row<Column> columns, Row<TLane> byRow, Row<float> carries, int bits) = (_columns, _byRow, _carries, split.ColumnBits);
        (TLane floor, uint mask, nint last) = (DeepWeights<TLane, TSemiring>.Floor, (1u << bits) - 1, -1);
        TLane rowSum = floor;
        foreach (ref TLane empty in byRow.Slice(0, split.Rows))
        {
            empty = floor;
        }

        Cursor<Quad<TLane>> likelihoods = list.Weights.Walk();
        foreach (ref readonly Quad<uint> cells in list.Cells.Slice(0, list.Count).As<Quad<uint>>())
        {
            nint row = (nint)(cells.A >> bits);
            ref Column a = ref columns[(nint)(cells.A & mask)], b = ref columns[(nint)(cells.B & mask)];
            ref Column c = ref columns[(nint)(cells.C & mask)], d = ref columns[(nint)(cells.D & mask)];
            ref Quad<TLane> four = ref likelihoods.Next();
            likelihoods.Prefetch();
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

            byRow[row] = rowSum = TSemiring.TimesPlus(rowSum, TLane.Of(carries[Unsafe.BitCast<bool, byte>(row == last)]), sum);
            last = row;
        }
    }

    /// <summary>Sums the columns over the middle hypotheses for the inner part, and over the inner vectors for the middle part.</summary>
    [MethodImpl(Compile.Hot)]
    private TLane SumColumns(in Split split, Row<TLane> middle, Row<TLane> inner, Row<TLane> innerSums)
    {
        TLane floor = DeepWeights<TLane, TSemiring>.Floor, all = floor;
        Row<TLane> middleSums = _byMiddle.Slice(0, split.Middle.Hypotheses);
        foreach (ref TLane sum in middleSums)
        {
            sum = floor;
        }

        for (int vector = 0, bits = split.MiddleBits; vector < inner.Length; vector++)
        {
            // The two totals take turns, so that neither waits for its last FMA.
            TLane weights = inner[vector], total = floor, other = floor;
            Cursor<Column> columns = _columns.From(vector << bits).Walk();
            Cursor<float> factors = middle.As<float>().Walk();
            foreach (ref TLane middleSum in middleSums)
            {
                TLane sum = columns.Next().Sum;
                middleSum = TSemiring.TimesPlus(sum, weights, middleSum);
                (total, other) = (other, TSemiring.TimesPlus(sum, TLane.Of(factors.Next()), total));
            }

            all = TSemiring.TimesPlus(innerSums[vector] = TSemiring.Plus(total, other), weights, all);
        }

        return all;
    }

    /// <summary>The product of the inner and middle η, and the sum over the rows of the likelihood times the outer η.</summary>
    private struct Column
    {
        public TLane Weight, Sum;
    }
}
