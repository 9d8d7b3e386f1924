using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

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

    /// <summary>Lists the cells, and returns the least distance in every lane.</summary>
    /// <param name="split">The resource whose terms are in hand.</param>
    /// <param name="radius">In bits.</param>
    /// <param name="list">Has room for every cell.</param>
    [MethodImpl(Compile.Hot)]
    public TLane Search(in Split split, float radius, ref CellList<TLane> list)
    {
        TLane.Step(DetectionPhase.Setup, "search of the sphere");
        TLane least = TLane.Of(float.MaxValue);
        for (int row = 0; row < split.Rows; row += Split.Unroll)
        {
            SearchFourRows(row, _nearest.From(row / Split.Unroll * split.Blocks));
        }

        foreach (TLane inRow in _nearestInRow.Slice(0, split.Rows))
        {
            least = TLane.Min(least, inRow);
        }

        least = Lanes.MinAcross(least);
        list.Count = List(split, least + TLane.Of(radius), list.Cells.As<int>()) / Split.Unroll;
        return least;
    }

    /// <summary>Lowers the least distances of four rows by one inner hypothesis.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Lower(ref Quad<TLane> least, TLane innerMiddle, Row<float> a, Row<float> b, Row<float> c, Row<float> d, nint inner)
    {
        least.A = TLane.Min(least.A, innerMiddle + TLane.Of(a[inner]));
        least.B = TLane.Min(least.B, innerMiddle + TLane.Of(b[inner]));
        least.C = TLane.Min(least.C, innerMiddle + TLane.Of(c[inner]));
        least.D = TLane.Min(least.D, innerMiddle + TLane.Of(d[inner]));
    }

    /// <summary>Lanes run across middle hypotheses here, so that the least of a cell's inner ones takes no move across lanes.</summary>
    [MethodImpl(Compile.Hot)]
    private void SearchFourRows(int row, Row<Quad<TLane>> nearest)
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
                Quad<TLane> least = new(term + TLane.Of(a[inner]), term + TLane.Of(b[inner]), term + TLane.Of(c[inner]), term + TLane.Of(d[inner]));
                if (TLane.Count > 1)
                {
                    Lower(ref least, column.Next(), a, b, c, d, inner + 1);
                    Lower(ref least, column.Next(), a, b, c, d, inner + 2);
                    Lower(ref least, column.Next(), a, b, c, d, inner + 3);
                }

                for (int lane = 4; lane < TLane.Count; lane += 4)
                {
                    Lower(ref least, column.Next(), a, b, c, d, inner + lane);
                    Lower(ref least, column.Next(), a, b, c, d, inner + lane + 1);
                    Lower(ref least, column.Next(), a, b, c, d, inner + lane + 2);
                    Lower(ref least, column.Next(), a, b, c, d, inner + lane + 3);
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
    private int List(in Split split, TLane limit, Row<int> cells)
    {
        (int step, int perVector, int blocks) = (1 << split.MiddleBits, split.MiddleVectors * TLane.Count, split.Blocks);
        nint count = 0;
        for (int row = 0; row < split.Rows; row++)
        {
            if (TLane.AtLeast(limit, _nearestInRow[row]) == 0)
            {
                continue;
            }

            Row<TLane> fourRows = _nearest.From(row / Split.Unroll * blocks).As<TLane>();
            Cursor<TLane> distances = fourRows.From(row % Split.Unroll).Every(Split.Unroll, blocks).Walk();
            int first = row << split.ColumnBits, spare = first + split.Columns;

            // Where the columns' numbers have no gaps, a row is one run.
            int run = perVector == step ? split.Columns : perVector;
            for (; first < spare; first += Math.Max(run, step))
            {
                for (int cell = first, end = first + run; cell < end; cell += TLane.Count)
                {
                    count = cells.AppendAtLeast(count, limit, distances.Next(), cell);
                }
            }

            // Padding goes to different columns, so that no sum waits for another.
            cells[count] = spare;
            cells[count + 1] = spare + 1;
            cells[count + 2] = spare + 2;
            count = Split.Padded((int)count);
        }

        return (int)count;
    }
}
