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
        return new(plan, beliefs, new(plan, sockets, users, new PairUpdate<TLane, TRule, TRow>(setup, plan, sockets, beliefs)));
    }

    private static Kernel InFrameLanes(KernelSetup setup, Propagation plan, bool isLiteral) =>
        (setup.Codebook.Codewords, isLiteral ? setup.Codebook.Codewords : TablePoints.Of(setup.Codebook).Count) switch
        {
            (2, _) => InFrameLanes<Count2, Count2>(setup, plan, isLiteral),
            (4, 4) => InFrameLanes<Count4, Count4>(setup, plan, isLiteral),
            (_, 2) => InFrameLanes<Codeword, Count2>(setup, plan, isLiteral),
            (_, 4) => InFrameLanes<Codeword, Count4>(setup, plan, isLiteral),
            _ => InFrameLanes<Codeword, Codeword>(setup, plan, isLiteral),
        };

    private static Kernel InFrameLanes<TCodewords, TPoints>(KernelSetup setup, Propagation plan, bool isLiteral)
        where TCodewords : IAxis
        where TPoints : IAxis => isLiteral
            ? TableKernels<TLane, TRule, TCodewords, TPoints>.Literal(setup, plan)
            : TableKernels<TLane, TRule, TCodewords, TPoints>.InFrameLanes(setup, plan);
}
