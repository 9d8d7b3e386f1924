using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// Finds the cells that hold a hypothesis within a radius of the likeliest, at an addition and a minimum for each hypothesis.
/// </summary>
internal sealed class CellSearch<TLane>(Workspace workspace, PartTerms<TLane> terms, Split[] splits)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>The least distance in each cell of four rows, with lanes across the columns.</summary>
    private readonly Row<Quad<TLane>> _nearest =
        workspace.Scratch<Quad<TLane>>(splits.Max(split => Split.Padded(split.Rows) * split.Blocks) / Split.Unroll);

    /// <summary>Lane by lane, the least of those in each row.</summary>
    private readonly Row<TLane> _nearestInRow = workspace.Scratch<TLane>(splits.Max(split => Split.Padded(split.Rows)));

    private readonly Row<Quad<uint>> _cells = workspace.Scratch<Quad<uint>>(splits.Max(split => split.Fours) + TLane.Count);

    /// <summary>Returns the numbers of the cells, which are good until the next search. Spare columns pad each row to fours.</summary>
    /// <param name="split">The resource whose terms are in hand.</param>
    /// <param name="radius">In bits.</param>
    /// <param name="best">The least distance, in every lane.</param>
    [MethodImpl(Compile.Hot)]
    public Row<Quad<uint>> Search(in Split split, float radius, out TLane best)
    {
        TLane.Step(DetectionPhase.Setup, "search of the sphere");
        for (int row = 0; row < split.Rows; row += Split.Unroll)
        {
            Row<Quad<TLane>> nearest = _nearest.From(row / Split.Unroll * split.Blocks);
            if (split.Rows == 1)
            {
                SearchRows<Count1>(row, nearest);
            }
            else
            {
                SearchRows<Count4>(row, nearest);
            }
        }

        best = LeastOf(_nearestInRow.Slice(0, Split.Padded(split.Rows)).As<Quad<TLane>>());
        return _cells.Slice(0, List(split, best + TLane.Of(radius)) / Split.Unroll);
    }

    [MethodImpl(Compile.Hot)]
    private static TLane LeastOf(Row<Quad<TLane>> fours)
    {
        TLane least = TLane.Of(float.MaxValue);
        foreach (ref readonly Quad<TLane> four in fours)
        {
            least = TLane.Min(least, TLane.Min(TLane.Min(four.A, four.B), TLane.Min(four.C, four.D)));
        }

        return Lanes.MinAcross(least);
    }

    /// <summary>Lowers the least distances of four rows by one inner hypothesis. Rows that are padding may be left.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Lower<TRows>(
        ref Quad<TLane> least, TLane innerMiddle, Row<float> a, Row<float> b, Row<float> c, Row<float> d, nint inner)
    {
        least.A = TLane.Min(least.A, innerMiddle + TLane.Of(a[inner]));
        if (typeof(TRows) == typeof(Count4))
        {
            least.B = TLane.Min(least.B, innerMiddle + TLane.Of(b[inner]));
            least.C = TLane.Min(least.C, innerMiddle + TLane.Of(c[inner]));
            least.D = TLane.Min(least.D, innerMiddle + TLane.Of(d[inner]));
        }
    }

    /// <summary>Lanes run across middle hypotheses here, so that the least of a cell's inner ones takes no move across lanes.</summary>
    [MethodImpl(Compile.Hot)]
    private void SearchRows<TRows>(int row, Row<Quad<TLane>> nearest)
    {
        Grid<Hypothesis, Hypothesis, TLane> innerMiddle = terms.InnerMiddle.As<Hypothesis, TLane>();
        Grid<Hypothesis, Hypothesis, TLane> outerMiddle = terms.OuterMiddle.As<Hypothesis, TLane>().Slice(row, Split.Unroll);
        Row<float> a = terms.OuterInner[row], b = terms.OuterInner[row + 1], c = terms.OuterInner[row + 2], d = terms.OuterInner[row + 3];
        TLane far = TLane.Of(float.MaxValue);
        Quad<TLane> inRows = new(far, far, far, far);
        for (nint vector = 0; vector < innerMiddle.Columns; vector++)
        {
            Quad<TLane> rest = new(outerMiddle[0, vector], outerMiddle[1, vector], outerMiddle[2, vector], outerMiddle[3, vector]);
            Cursor<TLane> column = innerMiddle.Column(vector).Walk();
            Cursor<Quad<TLane>> blocks = nearest.From(vector).Every(innerMiddle.Columns, innerMiddle.Rows / TLane.Count).Walk();
            for (nint inner = 0, end = innerMiddle.Rows; inner < end;)
            {
                TLane term = column.Next();
                Quad<TLane> least =
                    new(term + TLane.Of(a[inner]), term + TLane.Of(b[inner]), term + TLane.Of(c[inner]), term + TLane.Of(d[inner]));
                if (TLane.Count > 1)
                {
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + 1);
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + 2);
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + 3);
                }

                for (int lane = 4; lane < TLane.Count; lane += 4)
                {
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + lane);
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + lane + 1);
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + lane + 2);
                    Lower<TRows>(ref least, column.Next(), a, b, c, d, inner + lane + 3);
                }

                inner += TLane.Count;
                ref Quad<TLane> block = ref blocks.Next();
                inRows.A = TLane.Min(inRows.A, block.A = least.A + rest.A);
                inRows.B = TLane.Min(inRows.B, block.B = least.B + rest.B);
                inRows.C = TLane.Min(inRows.C, block.C = least.C + rest.C);
                inRows.D = TLane.Min(inRows.D, block.D = least.D + rest.D);
            }
        }

        _nearestInRow.From(row).As<Quad<TLane>>()[0] = inRows;
    }

    /// <summary>Lists the cells whose least distance is within a limit, and returns their number, with the padding.</summary>
    [MethodImpl(Compile.Hot)]
    private int List(in Split split, TLane limit)
    {
        (Row<int> cells, int step, int blocks) = (_cells.As<int>(), 1 << split.MiddleBits, split.Blocks);
        (int columns, int columnBits, int perVector) = (split.Columns, split.ColumnBits, split.MiddleVectors * TLane.Count);
        (Row<TLane> nearest, Row<TLane> nearestInRow) = (_nearest.As<TLane>(), _nearestInRow.Slice(0, split.Rows));

        // Where the columns' numbers have no gaps, a row is one run.
        (int run, step) = perVector == step ? (columns, columns) : (perVector, step);
        nint count = 0;
        for (int row = 0; row < nearestInRow.Length; row++)
        {
            if (TLane.AtLeast(limit, nearestInRow[row]) == 0)
            {
                continue;
            }

            int inFour = row & (Split.Unroll - 1), first = row << columnBits, spare = first + columns;
            Cursor<TLane> distances = nearest.From(((row - inFour) * blocks) + inFour).Every(Split.Unroll, blocks).Walk();
            do
            {
                int cell = first, end = first + run;
                do
                {
                    count = cells.AppendAtLeast(count, limit, distances.Next(), cell);
                }
                while ((cell += TLane.Count) < end);
            }
            while ((first += step) < spare);

            // Padding goes to different columns, so that no sum waits for another.
            cells[count] = spare;
            cells[count + 1] = spare + 1;
            cells[count + 2] = spare + 2;
            count = Split.Padded((int)count);
        }

        return (int)count;
    }
}
