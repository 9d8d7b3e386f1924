using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>Puts an MPA together from a layout of its messages and a way to update a resource.</summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TRule"><see cref="SumProduct"/> or <see cref="MaxLog"/>.</typeparam>
internal static class MpaKernels<TLane, TRule>
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
{
    public static Kernel Fastest(KernelSetup setup, Propagation plan) =>
        MpaChoice.PrefersTables(setup) ? InFrameLanes(setup, plan, isLiteral: false) : OnPairTerms(setup, plan);

    public static Kernel Literal(KernelSetup setup, Propagation plan) => InFrameLanes(setup, plan, isLiteral: true);

    public static CodewordLaneMpa<TLane, TRule> OnPairTerms(KernelSetup setup, Propagation plan) =>
        Layout.LanesFor<TLane>(setup.Codebook.Codewords) switch
        {
            1 => OnPairTerms<Count1>(setup, plan),
            2 => OnPairTerms<Count2>(setup, plan),
            _ => OnPairTerms<CodewordVector>(setup, plan),
        };

    private static CodewordLaneMpa<TLane, TRule> OnPairTerms<TRow>(KernelSetup setup, Propagation plan)
        where TRow : IAxis
    {
        (Sockets sockets, FrameBeliefs<TLane> beliefs) = (new(setup, plan), new(setup));
        CodewordLaneMessages<TLane, TRow> users = new(setup, plan, sockets, beliefs);
        return new(plan, beliefs, new(plan, sockets, users, new PairUpdate<TLane, TRule, TRow>(setup, sockets, beliefs)), new SphereMpa<TLane, TRule, TRow>(setup, plan, sockets, beliefs, users));
    }

    private static Kernel InFrameLanes(KernelSetup setup, Propagation plan, bool isLiteral) => setup.Codebook.Codewords switch
    {
        2 => InFrameLanes<Count2>(setup, plan, isLiteral),
        4 => InFrameLanes<Count4>(setup, plan, isLiteral),
        _ => InFrameLanes<Codeword>(setup, plan, isLiteral),
    };

    private static FrameLaneMpa<TLane, TRule, TCodewords> InFrameLanes<TCodewords>(KernelSetup setup, Propagation plan, bool isLiteral)
        where TCodewords : IAxis
    {
        FrameLaneState<TLane> state = new(setup, plan);
        if (isLiteral)
        {
            return new(state, onLogarithms: new LiteralUpdate<TLane>(setup, state.Block), onPlainWeights: null);
        }

        LikelihoodTables<TLane, TCodewords> tables = new(setup, state.Block);
        return new(
            state,
            new TableUpdate<TLane, TRule, TCodewords>(setup, state, tables),
            TRule.Sums ? new TableUpdate<TLane, LinearSumProduct, TCodewords>(setup, state, tables) : null);
    }
}
