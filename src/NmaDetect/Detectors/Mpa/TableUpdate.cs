using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// (12) as a tensor contraction, with a frame in each lane. One pass over a resource's table of likelihoods, at under three FMAs an
/// entry, gives the messages to all its users.
/// </summary>
internal sealed class TableUpdate<TLane, TSemiring, TCodewords> : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TCodewords : IAxis
{
    private readonly LikelihoodTables<TLane, TCodewords> _tables;
    private readonly Row<FunctionNode> _nodes;
    private readonly Agreement<TLane> _agreement;

    // Row n has an entry for each hypothesis of the first n users: the product of their η, and the table with all others summed out.
    private readonly Row<Row<TLane>> _joint, _remainders;

    public TableUpdate(KernelSetup setup, FrameLaneState<TLane> state, LikelihoodTables<TLane, TCodewords> tables)
    {
        (_tables, _nodes, _agreement) = (tables, state.Sockets.Nodes, state.Agreement);
        (_joint, _remainders) = (RowsOfHypotheses(), RowsOfHypotheses());

        Row<Row<TLane>> RowsOfHypotheses() => setup.Workspace.Copy<Row<TLane>>(
            [.. Enumerable.Range(0, Math.Max(setup.Graph.MaxUsersPerResource - 1, 1))
                .Select(users => setup.Workspace.Scratch<TLane>(1L << (setup.Codebook.BitsPerCodeword * users)))]);
    }

    public string Name => "on likelihood tables";

    [MethodImpl(Compile.Hot)]
    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
        foreach (ref readonly FunctionNode node in _nodes)
        {
            _tables.Build<TSemiring>(node.Resource);
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
            TLane.Step(DetectionPhase.Iteration, "resource update");
            Row<Row<TLane>> heard = fromUsers.Slice(node.FirstSocket, node.Degree);
            Grid<Socket, TCodewords, TLane> answers = toUsers.As<TCodewords, TLane>().Slice(node.FirstSocket, node.Degree);
            if (node.Degree == 3)
            {
                SumLastTwo(_tables[node.Resource], heard[0], answers[0], heard.From(1), answers.Slice(1, 2));
            }
            else
            {
                SumAnyDegree(_tables[node.Resource], heard, answers);
            }

            if (TSemiring.IsLinear)
            {
                // The product of the two messages on any edge adds up to the weight of all the resource's hypotheses.
                TLane.Step(DetectionPhase.Iteration, "normalise messages");
                TLane total = Fours<TLane, TSemiring, TCodewords>.Dot(heard[0], answers[0]);
                _agreement.Observe(total * TLane.Of(LikelihoodTables<TLane, TCodewords>.InverseTop));
            }
        }
    }

    /// <summary>
    /// Takes a table as [hypotheses of the earlier users, M, M], in tiles of 4 × 4 whose weights and sums stay in registers.
    /// </summary>
    /// <param name="table">The likelihoods.</param>
    /// <param name="joint">The product of the earlier users' η, for each of their hypotheses.</param>
    /// <param name="remainder">Receives the table with the last two users summed out.</param>
    /// <param name="heard">η of those two.</param>
    /// <param name="answers">Receives their δ.</param>
    [MethodImpl(Compile.Inline)]
    private static void SumLastTwo(
        Row<TLane> table, Row<TLane> joint, Row<TLane> remainder, Row<Row<TLane>> heard, Grid<Socket, TCodewords, TLane> answers)
    {
        int codewords = answers.Columns, row = 0;
        Grid<Hypothesis, TCodewords, TCodewords, TLane> squares = new(table, joint.Length, codewords, codewords);
        TLane zero = TLane.Of(TSemiring.Zero);
        do
        {
            Quad<TLane> rowWeights = Fours<TLane, TSemiring, TCodewords>.Load(heard[0], row), rowSums = new(zero, zero, zero, zero);
            int column = 0;
            do
            {
                Quad<TLane> columnWeights = Fours<TLane, TSemiring, TCodewords>.Load(heard[1], column);
                Quad<TLane> columnSums = row == 0
                    ? new(zero, zero, zero, zero)
                    : Fours<TLane, TSemiring, TCodewords>.Load(answers[1], column);
                BlockCursor<TLane> tiles = squares.WalkBlocks(row, column);
                Cursor<TLane> weights = joint.Walk(), remainders = remainder.Walk();
                int left = joint.Length;
                do
                {
                    TLane sum = Fours<TLane, TSemiring, TCodewords>.SumTile(
                        tiles.Next(), weights.Next(), rowWeights, columnWeights, ref rowSums, ref columnSums);
                    ref TLane total = ref remainders.Next();
                    total = row + column == 0 ? sum : TSemiring.Plus(total, sum);
                }
                while (--left > 0);

                Fours<TLane, TSemiring, TCodewords>.Store(columnSums, answers[1], column);
            }
            while (Fours<TLane, TSemiring, TCodewords>.Advance(ref column, codewords));

            Fours<TLane, TSemiring, TCodewords>.Store(rowSums, answers[0], row);
        }
        while (Fours<TLane, TSemiring, TCodewords>.Advance(ref row, codewords));
    }

    /// <summary>Each pass gives the last two users' messages, and the table of the earlier users with those two summed out.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumAnyDegree(Row<TLane> table, Row<Row<TLane>> heard, Grid<Socket, TCodewords, TLane> answers)
    {
        _joint[0][0] = TLane.Of(TSemiring.One);
        for (int users = 0; users < heard.Length - 2; users++)
        {
            Fours<TLane, TSemiring, TCodewords>.Outer(_joint[users], heard[users], _joint[users + 1]);
        }

        for (int earlier = heard.Length - 2; earlier >= 0; earlier -= 2)
        {
            SumLastTwo(table, _joint[earlier], _remainders[earlier], heard.From(earlier), answers.Slice(earlier, 2));
            table = _remainders[earlier];
        }

        if (heard.Length % 2 == 1)
        {
            table.Span.CopyTo(answers[0].Span);
        }
    }
}
