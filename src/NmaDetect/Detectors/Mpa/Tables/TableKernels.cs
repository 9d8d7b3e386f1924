using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>Puts together the MPAs that give each lane a frame, and their companion for frames that come alone.</summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TRule"><see cref="SumProduct"/> or <see cref="MaxLog"/>.</typeparam>
/// <typeparam name="TCodewords">M.</typeparam>
/// <typeparam name="TPoints">The length of a message.</typeparam>
internal static class TableKernels<TLane, TRule, TCodewords, TPoints>
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
    where TCodewords : IAxis
    where TPoints : IAxis
{
    public static Kernel Literal(KernelSetup setup, Propagation plan)
    {
        LaneBlock<TLane> block = new(setup);
        VariableNodeState<TLane> users =
            new(setup.Workspace, setup.Graph, plan, block.Priors, block.Beliefs, block.Likelihoods, maps: null);
        FrameLaneMessages<TLane, TRule, TCodewords, TPoints> messages = new(block, users, Fresh(setup, users));
        TableMpa<TLane, TRule> mpa = new(users, new(plan, users.Sockets, messages, new LiteralUpdate<TLane>(setup, block)), null);
        return new FrameLaneMpa<TLane, TRule>(block, mpa, alone: null);
    }

    public static Kernel InFrameLanes(KernelSetup setup, Propagation plan)
    {
        LaneBlock<TLane> block = new(setup);
        int[] edges = [.. Enumerable.Range(0, setup.Graph.Edges)];
        VariableNodeState<TLane> users = Users(setup, plan, setup.Graph, edges, block.Priors, block.Beliefs, block.Likelihoods);
        (Sockets sockets, Grid<Socket, Codeword, TLane> fresh) = (users.Sockets, Fresh(setup, users));
        FadedPoints<TLane, TPoints, ComplexF> signals =
            new(setup, sockets, block.Gains, block.Observations, socket => [sockets.EdgeOf[socket]]);
        TableMpa<TLane, TRule> mpa = OnTables(
            users,
            sockets,
            new(setup, sockets.Nodes, signals),
            areFolded: false,
            new FrameLaneMessages<TLane, TRule, TCodewords, TPoints>(block, users, fresh),
            new FrameLaneMessages<TLane, LinearSumProduct, TCodewords, TPoints>(block, users, fresh));
        return new FrameLaneMpa<TLane, TRule>(block, mpa, InResourceLanes(setup, plan));
    }

    /// <summary>Null if a block of lanes is cheaper even for one frame. Layers leave no resources to update side by side.</summary>
    private static ResourceLaneMpa<TLane, TRule>? InResourceLanes(KernelSetup setup, Propagation plan)
    {
        Bundles bundles = new(setup.Codebook, TLane.Count);
        int mostFrames = plan.IsLayered ? 0 : LaneCosts.MostFramesAlone(setup, plan, bundles, TLane.Count);
        if (mostFrames == 0)
        {
            return null;
        }

        Sockets sockets = new(bundles.ResourceGraph, setup.Workspace, plan);
        LoneFrame<TLane> lone = new(setup, bundles, sockets);
        int[] edges = [.. bundles.UserEdges.Select(alike => alike[0])];
        VariableNodeState<TLane> users = Users(setup, plan, bundles.UserGraph, edges, lone.Priors, lone.Beliefs, lone.Likelihoods);
        LaneExchange<TLane> exchange = new(setup.Workspace, bundles, users);
        FadedPoints<TLane, TPoints, ComplexLane<TLane>> signals =
            new(setup, sockets, lone.Gains, lone.Observations, socket => bundles.ResourceEdges[socket]);
        TableMpa<TLane, TRule> mpa = OnTables(
            users,
            sockets,
            new(setup, sockets.Nodes, signals),
            FoldedTableUpdate<TLane, TRule, TPoints>.Serves(bundles, TablePoints.Of(setup.Codebook)),
            new ResourceLaneMessages<TLane, TRule, TCodewords, TPoints>(lone, users, exchange),
            new ResourceLaneMessages<TLane, LinearSumProduct, TCodewords, TPoints>(lone, users, exchange));
        return new(lone, mpa, mostFrames);
    }

    /// <summary>Damping mixes logarithms. It would keep a share of a floor's 100 bits in place of a share of thousands.</summary>
    private static bool TriesPlainWeights(Propagation plan) => TRule.Sums && plan.Damping == 0;

    private static Grid<Socket, Codeword, TLane> Fresh(KernelSetup setup, VariableNodeState<TLane> users) =>
        new(setup.Workspace, users.Received.Rows, users.Received.Columns);

    private static VariableNodeState<TLane> Users(
        KernelSetup setup, Propagation plan, FactorGraph graph, int[] edges,
        Grid<User, Codeword, TLane> priors, Grid<User, Codeword, TLane> beliefs, Grid<User, Codeword, TLane> likelihoods)
    {
        TablePoints points = TablePoints.Of(setup.Codebook);
        PointMaps? maps = points.AreCodewords ? null : new(setup.Workspace, points, graph, edges);
        return new(setup.Workspace, graph, plan, priors, beliefs, likelihoods, maps)
        {
            AllowsPlainBeliefs = TriesPlainWeights(plan) && !plan.StopsEarly,
        };
    }

    private static TableMpa<TLane, TRule> OnTables(
        VariableNodeState<TLane> users,
        Sockets sockets,
        LikelihoodTables<TLane, TPoints> tables,
        bool areFolded,
        IMessages<TLane, Row<TLane>> logMessages,
        IMessages<TLane, Row<TLane>> plainMessages)
    {
        return new(
            users,
            new(users.Plan, sockets, logMessages, TRule.Sums ? new LogTableUpdate<TLane, TPoints>(tables) : Contraction<MaxLog>()),
            TriesPlainWeights(users.Plan) ? new(users.Plan, sockets, plainMessages, Contraction<LinearSumProduct>()) : null);

        IResourceUpdate<TLane, Row<TLane>> Contraction<TSemiring>()
            where TSemiring : ISemiring => areFolded
                ? new FoldedTableUpdate<TLane, TSemiring, TPoints>(tables, sockets.Nodes)
                : new TableUpdate<TLane, TSemiring, TPoints>(tables);
    }
}
