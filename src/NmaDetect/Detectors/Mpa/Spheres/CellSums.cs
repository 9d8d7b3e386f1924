using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// (12) for all users of a resource. The η of its parts weigh the rows and columns of a <see cref="CellMatrix{TLane, TSemiring}"/>. The
/// sums of the rows are the answer to the outer part, and those of the columns are summed again for the other two.
/// </summary>
internal sealed class CellSums<TLane, TSemiring>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    private readonly PartSums<TLane, TSemiring> _outer, _middle, _inner;
    private readonly CellMatrix<TLane, TSemiring> _matrix;
    private readonly Row<Column<TLane>> _columns;

    /// <summary>A sum for each middle hypothesis, not yet added across its lanes.</summary>
    private readonly Row<TLane> _byMiddle;

    public CellSums(Workspace workspace, Split[] splits, int codewords)
    {
        _outer = new(workspace, [.. splits.Select(split => split.Outer)], codewords);
        _middle = new(workspace, [.. splits.Select(split => split.Middle)], codewords);
        _inner = new(workspace, [.. splits.Select(split => split.Inner)], codewords);
        _matrix = new(workspace, splits);
        _columns = _matrix.Columns;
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
        _matrix.Sum(split, list, outer);
        TLane total = SumColumns(split, middle, inner, _inner.SumsOf(split.Inner, answers));
        DeepWeights<TLane, TSemiring>.Totals(_matrix.ByRow, split.Rows, _outer.SumsOf(split.Outer, answers));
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
                CellMatrix<TLane, TSemiring>.AddBothWays(four[0].Sum, weights.A, weight, ref sums.A, ref sum);
                if (typeof(TSemiring) != typeof(SumProduct) && Tile > 1)
                {
                    // The type is tested in place, so that the JIT drops these before it inlines them.
                    CellMatrix<TLane, TSemiring>.AddBothWays(four[1].Sum, weights.B, weight, ref sums.B, ref sum);
                    CellMatrix<TLane, TSemiring>.AddBothWays(four[2].Sum, weights.C, weight, ref sums.C, ref sum);
                    CellMatrix<TLane, TSemiring>.AddBothWays(four[3].Sum, weights.D, weight, ref sums.D, ref sum);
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
