using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// (12) as a tensor contraction, on plain weights or by max-log. Under three FMAs for each entry of a resource's table of likelihoods
/// give the messages to all its users. Each lane has a table of its own.
/// </summary>
internal sealed class TableUpdate<TLane, TSemiring, TPoints>(LikelihoodTables<TLane, TPoints> tables) : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TPoints : IAxis
{
    /// <summary>Whether every η is still all One.</summary>
    private bool _isBare;

    public string Name => tables.Name;

    [MethodImpl(Compile.Hot)]
    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
        tables.Build<TSemiring>();
        _isBare = !batch.HasPriors && tables.HasOneCodewordAPoint;
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        TLane.Step(DetectionPhase.Iteration, "resource update");
        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
            Row<Row<TLane>> heard = fromUsers.Slice(node.FirstSocket, node.Degree);
            Grid<Socket, TPoints, TLane> answers = toUsers.As<TPoints, TLane>().Slice(node.FirstSocket, node.Degree);
            if (node.Degree != 3)
            {
                SumAnyDegree(tables[node.Resource], heard, answers);
            }
            else if (_isBare)
            {
                SumThreeBare(tables[node.Resource], heard, answers);
            }
            else
            {
                // The first user's η is the joint weight, and its δ the remainder.
                SumLastTwo(tables[node.Resource], heard[0], answers[0], heard.From(1), answers.Slice(1, 2), isBare: false);
            }
        }

        _isBare = false;
    }

    [MethodImpl(Compile.Hot)]
    private static void SumThreeBare(Row<TLane> table, Row<Row<TLane>> heard, Grid<Socket, TPoints, TLane> answers) =>
        SumLastTwo(table, heard[0], answers[0], heard.From(1), answers.Slice(1, 2), isBare: true);

    /// <summary>Takes a table as [hypotheses of the earlier users, points, points], in strips of two rows and four columns.</summary>
    /// <param name="table">The likelihoods.</param>
    /// <param name="joint">The product of the earlier users' η, for each of their hypotheses.</param>
    /// <param name="remainder">Receives the table with the last two users summed out.</param>
    /// <param name="heard">η of those two.</param>
    /// <param name="answers">Receives their δ.</param>
    /// <param name="isBare">Whether all weights are One.</param>
    [MethodImpl(Compile.Inline)]
    private static void SumLastTwo(
        Row<TLane> table, Row<TLane> joint, Row<TLane> remainder, Row<Row<TLane>> heard, Grid<Socket, TPoints, TLane> answers, bool isBare)
    {
        int points = answers.Columns, column = 0;
        Grid<Hypothesis, TPoints, TPoints, TLane> squares = new(table, joint.Length, points, points);
        Row<TLane> rowWeights = heard[0];
        do
        {
            Quad<TLane> columnWeights = Fours<TLane, TSemiring, TPoints>.Load(heard[1], column);
            SumStrip(squares, 0, column, joint, rowWeights, columnWeights, remainder, answers, isBare);
            if (typeof(TPoints) == typeof(Count4))
            {
                SumStrip(squares, 2, column, joint, rowWeights, columnWeights, remainder, answers, isBare);
            }

            for (int row = 2; typeof(TPoints) == typeof(Codeword) && row < points; row += 2)
            {
                SumStrip(squares, row, column, joint, rowWeights, columnWeights, remainder, answers, isBare);
            }
        }
        while (Fours<TLane, TSemiring, TPoints>.Advance(ref column, points));
    }

    /// <summary>Sums the tiles at one place of all squares, and adds that to the sums of the strips before.</summary>
    [MethodImpl(Compile.Inline)]
    private static void SumStrip(
        Grid<Hypothesis, TPoints, TPoints, TLane> squares, int row, int column, Row<TLane> joint, Row<TLane> rowWeights,
        in Quad<TLane> columnWeights, Row<TLane> remainder, Grid<Socket, TPoints, TLane> answers, bool isBare)
    {
        TLane zero = TLane.Of(TSemiring.Zero), start = TLane.Of(Weights<TLane, TSemiring>.Negligible);
        Row<TLane> rowAnswers = answers[0].From(row), twoWeights = rowWeights.From(row);
        Two<TLane> rowSums = column == 0 ? new(start, start) : new(rowAnswers[0], rowAnswers[1]);
        Quad<TLane> columnSums = new(zero, zero, zero, zero);
        BlockCursor<TLane> tiles = squares.WalkBlocks(row, column);
        Cursor<TLane> weights = joint.Walk(), remainders = remainder.Walk();
        int left = joint.Length;
        do
        {
            TLane sum = Fours<TLane, TSemiring, TPoints>.SumTile(
                tiles.Next(), weights.Next(), twoWeights, columnWeights, ref rowSums, ref columnSums, isBare);
            ref TLane total = ref remainders.Next();
            total = row == 0 && column == 0 ? sum : TSemiring.Plus(sum, total);
        }
        while (--left != 0);

        rowAnswers.Set(0, rowSums.A);
        rowAnswers.Set(1, rowSums.B);
        if (row == 0)
        {
            Fours<TLane, TSemiring, TPoints>.Store(columnSums, answers[1], column);
        }
        else
        {
            Fours<TLane, TSemiring, TPoints>.Add(columnSums, answers[1].From(column));
        }
    }

    /// <summary>Takes a table as [points, points].</summary>
    [MethodImpl(Compile.Hot)]
    private static void SumOnlyTwo(Row<TLane> table, Row<Row<TLane>> heard, Grid<Socket, TPoints, TLane> answers)
    {
        int points = answers.Columns, column = 0;
        Grid<Hypothesis, Count1, TPoints, TLane> rows = new(table, points, 1, points);
        TLane zero = TLane.Of(TSemiring.Zero);
        do
        {
            Quad<TLane> columnWeights = Fours<TLane, TSemiring, TPoints>.Load(heard[1], column), columnSums = new(zero, zero, zero, zero);
            BlockCursor<TLane> fours = rows.WalkBlocks(0, column);
            Cursor<TLane> rowSums = answers[0].Walk();
            foreach (TLane rowWeight in heard[0])
            {
                Row<TLane> entries = fours.Next()[0];
                TLane sum = Fours<TLane, TSemiring, TPoints>.SumRow(entries, rowWeight, columnWeights, ref columnSums, isBare: false);
                ref TLane total = ref rowSums.Next();
                total = column == 0 ? sum : TSemiring.Plus(sum, total);
            }

            Fours<TLane, TSemiring, TPoints>.Store(columnSums, answers[1], column);
        }
        while (Fours<TLane, TSemiring, TPoints>.Advance(ref column, points));
    }

    /// <summary>Each pass gives the last two users' messages, and the table of the earlier users with those two summed out.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumAnyDegree(Row<TLane> table, Row<Row<TLane>> heard, Grid<Socket, TPoints, TLane> answers)
    {
        tables.MultiplyMessages<TSemiring>(heard.Slice(0, Math.Max(heard.Length - 2, 0)));
        int users = heard.Length;
        for (; users > 2; users -= 2)
        {
            Row<TLane> remainder = tables.Remainders[users - 2];
            SumLastTwo(table, tables.Joint[users - 2], remainder, heard.From(users - 2), answers.Slice(users - 2, 2), isBare: false);
            table = remainder;
        }

        if (users == 2)
        {
            SumOnlyTwo(table, heard, answers);
        }
        else
        {
            table.Span.CopyTo(answers[0].Span);
        }
    }
}
