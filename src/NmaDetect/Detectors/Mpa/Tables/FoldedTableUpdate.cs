using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// <see cref="TableUpdate{TLane, TSemiring, TPoints}"/> for resources that leave the upper half of the lanes free, and whose tables are
/// just two strips. That half takes the second strip, so one pass does the work of two. The sums are the same to the last bit.
/// </summary>
internal sealed class FoldedTableUpdate<TLane, TSemiring, TPoints>(LikelihoodTables<TLane, TPoints> tables, Row<FunctionNode> nodes)
    : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TPoints : IAxis
{
    private const int Points = 4, Users = 3;

    public string Name => tables.Name;

    public static bool Serves(Bundles bundles, TablePoints points) => points.Count == Points
        && bundles.Resources.Index().All(bundle =>
            2 * bundle.Item.Length <= TLane.Count && bundles.ResourceGraph.EdgesOn(bundle.Index).Length == Users);

    [MethodImpl(Compile.Hot)]
    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
        foreach (ref readonly FunctionNode node in nodes)
        {
            tables.Measure<TSemiring>(node);
            Fold(tables[node.Resource]);
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
            Grid<Socket, Count4, TLane> answers = toUsers.As<Count4, TLane>().Slice(node.FirstSocket, Users);
            Sum(tables[node.Resource], fromUsers.Slice(node.FirstSocket, Users), answers);
        }
    }

    /// <summary>The weights come, and the sums go, in the lower half of the lanes.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Sum(Row<TLane> table, Row<Row<TLane>> heard, Grid<Socket, Count4, TLane> answers)
    {
        // The second user's answer has room for its weights until the sums are known.
        Row<TLane> ofRows = heard[1], ofColumns = heard[2], rows = answers[1];
        rows.Set(0, TLane.JoinLowerHalves(ofRows[0], ofRows[2]));
        rows.Set(1, TLane.JoinLowerHalves(ofRows[1], ofRows[3]));
        Quad<TLane> columnWeights = new(Twice(ofColumns[0]), Twice(ofColumns[1]), Twice(ofColumns[2]), Twice(ofColumns[3]));

        TLane zero = TLane.Of(TSemiring.Zero), start = TLane.Of(Weights<TLane, TSemiring>.Negligible);
        Two<TLane> rowSums = new(start, start);
        Quad<TLane> columnSums = new(zero, zero, zero, zero);
        BlockCursor<TLane> tiles = new Grid<Hypothesis, Count2, Count4, TLane>(table, Points, 2, Points).WalkBlocks(0, 0);
        Cursor<TLane> totals = answers[0].Walk();
        foreach (TLane weight in heard[0])
        {
            TLane sum = Fours<TLane, TSemiring, Count4>.SumTile(
                tiles.Next(), Twice(weight), rows, columnWeights, ref rowSums, ref columnSums, isBare: false);
            totals.Next() = BothHalves(sum);
        }

        Fours<TLane, TSemiring, Count4>.Store(
            new(rowSums.A, rowSums.B, TLane.UpperHalfTwice(rowSums.A), TLane.UpperHalfTwice(rowSums.B)), rows, 0);
        Fours<TLane, TSemiring, Count4>.Store(
            new(BothHalves(columnSums.A), BothHalves(columnSums.B), BothHalves(columnSums.C), BothHalves(columnSums.D)), answers[2], 0);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane Twice(TLane weight) => TLane.JoinLowerHalves(weight, weight);

    [MethodImpl(Compile.Inline)]
    private static TLane BothHalves(TLane sums) => TSemiring.Plus(sums, TLane.UpperHalfTwice(sums));

    /// <summary>Folds a table of log-weights into its own first half, as weights in the semiring's form.</summary>
    [MethodImpl(Compile.Inline)]
    private void Fold(Row<TLane> table)
    {
        const int TileEntries = 2 * Points;
        Quad<TLane> exp2 = tables.Exp2;
        Cursor<TLane> folded = table.Walk();
        for (Row<TLane> square = table; square.Length != 0; square = square.From(2 * TileEntries))
        {
            Cursor<TLane> secondTile = square.From(TileEntries).Walk();
            foreach (TLane entry in square.Slice(0, TileEntries))
            {
                TLane both = TLane.JoinLowerHalves(entry, secondTile.Next());
                folded.Next() = TSemiring.IsLinear ? TLane.Exp2(both, exp2) : both;
            }
        }
    }
}
