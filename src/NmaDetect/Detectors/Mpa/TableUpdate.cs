using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// (12) as a tensor contraction, on plain weights or by max-log. Under three FMAs for each entry of a resource's table of likelihoods
/// give the messages to all its users. Each lane has a table of its own.
/// </summary>
internal sealed class TableUpdate<TLane, TSemiring, TPoints>(LikelihoodTables<TLane, TPoints> tables, Agreement<TLane> agreement)
    : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TPoints : IAxis
{
    public string Name => tables.Name;

    [MethodImpl(Compile.Hot)]
    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first) => tables.Build<TSemiring>();

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
            TLane.Step(DetectionPhase.Iteration, "resource update");
            Row<Row<TLane>> heard = fromUsers.Slice(node.FirstSocket, node.Degree);
            Grid<Socket, TPoints, TLane> answers = toUsers.As<TPoints, TLane>().Slice(node.FirstSocket, node.Degree);
            if (node.Degree == 3)
            {
                SumLastTwo(tables[node.Resource], heard[0], answers[0], heard.From(1), answers.Slice(1, 2));
            }
            else
            {
                SumAnyDegree(tables[node.Resource], heard, answers);
            }

            if (TSemiring.IsLinear)
            {
                // The product of the two messages on any edge adds up to the weight of all the resource's hypotheses.
                TLane.Step(DetectionPhase.Iteration, "normalise messages");
                TLane total = Fours<TLane, TSemiring, TPoints>.Dot(heard[0], answers[0]);
                agreement.Observe(total * TLane.Of(LikelihoodTables<TLane, TPoints>.InverseTop));
            }
        }
    }

    /// <summary>
    /// Takes a table as [hypotheses of the earlier users, points, points], in tiles of 4 × 4. Their columns and their rows are summed
    /// in a pass each, so that the weights and sums of a pass stay in registers.
    /// </summary>
    /// <param name="table">The likelihoods.</param>
    /// <param name="joint">The product of the earlier users' η, for each of their hypotheses.</param>
    /// <param name="remainder">Receives the table with the last two users summed out.</param>
    /// <param name="heard">η of those two.</param>
    /// <param name="answers">Receives their δ.</param>
    [MethodImpl(Compile.Inline)]
    private static void SumLastTwo(
        Row<TLane> table, Row<TLane> joint, Row<TLane> remainder, Row<Row<TLane>> heard, Grid<Socket, TPoints, TLane> answers)
    {
        int points = answers.Columns, row = 0;
        Grid<Hypothesis, TPoints, TPoints, TLane> squares = new(table, joint.Length, points, points);
        do
        {
            Quad<TLane> rowWeights = Fours<TLane, TSemiring, TPoints>.Load(heard[0], row);
            int column = 0;
            do
            {
                Quad<TLane> columnSums = SumsSoFar(answers[1], column, isFirst: row == 0);
                SumColumns(squares.WalkBlocks(row, column), joint, rowWeights, ref columnSums);
                Fours<TLane, TSemiring, TPoints>.Store(columnSums, answers[1], column);

                Quad<TLane> columnWeights = Fours<TLane, TSemiring, TPoints>.Load(heard[1], column);
                Quad<TLane> rowSums = SumsSoFar(answers[0], row, isFirst: column == 0);
                SumRows(squares.WalkBlocks(row, column), joint, rowWeights, columnWeights, ref rowSums, remainder, row + column == 0);
                Fours<TLane, TSemiring, TPoints>.Store(rowSums, answers[0], row);
            }
            while (Fours<TLane, TSemiring, TPoints>.Advance(ref column, points));
        }
        while (Fours<TLane, TSemiring, TPoints>.Advance(ref row, points));
    }

    [MethodImpl(Compile.Inline)]
    private static Quad<TLane> SumsSoFar(Row<TLane> answer, int first, bool isFirst)
    {
        TLane zero = TLane.Of(TSemiring.Zero);
        return isFirst ? new(zero, zero, zero, zero) : Fours<TLane, TSemiring, TPoints>.Load(answer, first);
    }

    [MethodImpl(Compile.Inline)]
    private static void SumColumns(BlockCursor<TLane> tiles, Row<TLane> joint, in Quad<TLane> rowWeights, ref Quad<TLane> sums)
    {
        Cursor<TLane> weights = joint.Walk();
        int left = joint.Length;
        do
        {
            Fours<TLane, TSemiring, TPoints>.SumColumns(tiles.Next(), weights.Next(), rowWeights, ref sums);
        }
        while (--left != 0);
    }

    /// <summary>It also sets or adds to the remainder the sum of each whole tile.</summary>
    [MethodImpl(Compile.Inline)]
    private static void SumRows(
        BlockCursor<TLane> tiles, Row<TLane> joint, in Quad<TLane> rowWeights, in Quad<TLane> columnWeights, ref Quad<TLane> sums,
        Row<TLane> remainder, bool isFirst)
    {
        Cursor<TLane> weights = joint.Walk(), remainders = remainder.Walk();
        int left = joint.Length;
        do
        {
            TLane sum = Fours<TLane, TSemiring, TPoints>.SumRows(tiles.Next(), weights.Next(), rowWeights, columnWeights, ref sums);
            ref TLane total = ref remainders.Next();
            total = isFirst ? sum : TSemiring.Plus(total, sum);
        }
        while (--left != 0);
    }

    /// <summary>Each pass gives the last two users' messages, and the table of the earlier users with those two summed out.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumAnyDegree(Row<TLane> table, Row<Row<TLane>> heard, Grid<Socket, TPoints, TLane> answers)
    {
        tables.MultiplyMessages<TSemiring>(heard.Slice(0, Math.Max(heard.Length - 2, 0)));
        for (int earlier = heard.Length - 2; earlier >= 0; earlier -= 2)
        {
            SumLastTwo(table, tables.Joint[earlier], tables.Remainders[earlier], heard.From(earlier), answers.Slice(earlier, 2));
            table = tables.Remainders[earlier];
        }

        if (heard.Length % 2 == 1)
        {
            table.Span.CopyTo(answers[0].Span);
        }
    }
}
