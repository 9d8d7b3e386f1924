using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Pairs;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Detectors.Mpa.Spheres;
using NmaDetect.Detectors.Mpa.Tables;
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
        MpaChoice.PrefersTables(setup) ? InFrameLanes(setup, plan, isLiteral: false) : FrameByFrame(setup, plan);

    public static Kernel Literal(KernelSetup setup, Propagation plan) => InFrameLanes(setup, plan, isLiteral: true);

    public static CodewordLaneMpa<TLane, TRule> FrameByFrame(KernelSetup setup, Propagation plan) =>
        Layout.LanesFor<TLane>(setup.Codebook.Codewords) switch
        {
            1 => FrameByFrame<Count1>(setup, plan),
            2 => FrameByFrame<Count2>(setup, plan),
            _ => FrameByFrame<CodewordVector>(setup, plan),
        };

    /// <summary>Spheres take every frame that pair terms pass on. Only a model too large for them is left to pair terms alone.</summary>
    private static CodewordLaneMpa<TLane, TRule> FrameByFrame<TRow>(KernelSetup setup, Propagation plan)
        where TRow : IAxis
    {
        CodewordLaneFrame<TLane, TRow> frame = new(setup, plan);
        SphereLayout layout = new(setup, frame.Sockets, TLane.Count);
        bool spheresFit = setup.Workspace.Bytes + layout.MostBytes + Sizes.PairBytes(setup) <= Workspace.Limit;
        bool usesPairs = !spheresFit || MpaChoice.PairsCanPay(setup, layout), usesGrams = MpaChoice.GramsPay(setup, layout, TLane.Count);
        ExpandedSquare<TLane>? square = usesPairs || usesGrams ? new(setup, isSymmetric: false) : null;
        IFrameMpa[] pairs = usesPairs ? [new PairMpa<TLane, TRule, TRow>(frame, square!, isLast: !spheresFit)] : [];
        IFrameMpa[] spheres = spheresFit ? [new SphereMpa<TLane, TRule, TRow>(frame, layout, usesGrams ? square : null)] : [];
        return new(plan, frame.Beliefs, [.. pairs, .. spheres]);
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
