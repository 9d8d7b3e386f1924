using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// (12) as a tensor contraction, on plain weights or by max-log. Under three FMAs for each entry of a resource's table of likelihoods
/// give the messages to all its users. Each lane has a table of its own.
/// </summary>
internal sealed class TableUpdate<TLane, TSemiring, TPoints>(LikelihoodTables<TLane, TPoints> tables) : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TPoints : IAxis
{
    /// <summary>Whether every η is still all One, in tables whose last two users make a single tile.</summary>
    private bool _isBare;

    public string Name => tables.Name;

    [MethodImpl(Compile.Hot)]
    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
        tables.Build<TSemiring>();
        _isBare = !batch.HasPriors && tables.HasOneCodewordAPoint && first.Columns <= 4;
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        TLane.Step(DetectionPhase.Iteration, "resource update");
        if (_isBare)
        {
            _isBare = false;
            UpdateBare(layer, fromUsers[layer.FirstSocket][0], toUsers.As<TPoints, TLane>());
            return;
        }

        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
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
        }
    }

    /// <summary>
    /// Takes a table as [hypotheses of the earlier users, points, points], in tiles of 4 × 4.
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
        TLane zero = TLane.Of(TSemiring.Zero);
        do
        {
            Row<TLane> rowWeights = heard[0].From(row), rowSums = answers[0].From(row);
            Fours<TLane, TSemiring, TPoints>.Store(new(zero, zero, zero, zero), rowSums, 0);
            int column = 0;
            do
            {
                Quad<TLane> columnWeights = Fours<TLane, TSemiring, TPoints>.Load(heard[1], column);
                Quad<TLane> columnSums = row == 0 ? new(zero, zero, zero, zero) : Fours<TLane, TSemiring, TPoints>.Load(answers[1], column);
                BlockCursor<TLane> tiles = squares.WalkBlocks(row, column);
                Cursor<TLane> weights = joint.Walk(), remainders = remainder.Walk();
                int left = joint.Length;
                do
                {
                    TLane sum = Fours<TLane, TSemiring, TPoints>.SumTile(
                        tiles.Next(), weights.Next(), rowWeights, columnWeights, rowSums, ref columnSums);
                    ref TLane total = ref remainders.Next();
                    total = row + column == 0 ? sum : TSemiring.Plus(total, sum);
                }
                while (--left != 0);

                Fours<TLane, TSemiring, TPoints>.Store(columnSums, answers[1], column);
            }
            while (Fours<TLane, TSemiring, TPoints>.Advance(ref column, points));
        }
        while (Fours<TLane, TSemiring, TPoints>.Advance(ref row, points));
    }

    /// <summary><see cref="SumLastTwo"/> for one tile to each hypothesis of the earlier users, and no weights.</summary>
    [MethodImpl(Compile.Inline)]
    private static void SumLastTwoBare(Row<TLane> table, TLane one, Row<TLane> remainder, Grid<Socket, TPoints, TLane> answers)
    {
        TLane zero = TLane.Of(TSemiring.Zero);
        Quad<TLane> rowSums = new(zero, zero, zero, zero), columnSums = rowSums;
        Grid<Hypothesis, TPoints, TPoints, TLane> squares = new(table, remainder.Length, answers.Columns, answers.Columns);
        BlockCursor<TLane> tiles = squares.WalkBlocks(0, 0);
        foreach (ref TLane total in remainder)
        {
            total = Fours<TLane, TSemiring, TPoints>.SumBareTile(tiles.Next(), one, ref rowSums, ref columnSums);
        }

        Fours<TLane, TSemiring, TPoints>.Store(rowSums, answers[0], 0);
        Fours<TLane, TSemiring, TPoints>.Store(columnSums, answers[1], 0);
    }

    /// <summary>The first update without priors, which only adds.</summary>
    [MethodImpl(Compile.Hot)]
    private void UpdateBare(in Layer layer, TLane one, Grid<Socket, TPoints, TLane> toUsers)
    {
        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
            Row<TLane> table = tables[node.Resource];
            for (int earlier = node.Degree - 2; earlier >= 0; earlier -= 2)
            {
                Row<TLane> remainder = earlier == 1 ? toUsers[node.FirstSocket] : tables.Remainders[earlier];
                SumLastTwoBare(table, one, remainder, toUsers.Slice(node.FirstSocket + earlier, 2));
                table = remainder;
            }

            if (node.Degree == 1)
            {
                table.Span.CopyTo(toUsers[node.FirstSocket].Span);
            }
        }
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
