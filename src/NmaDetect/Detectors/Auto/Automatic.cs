using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Ep;
using NmaDetect.Detectors.Mpa;
using NmaDetect.Detectors.Pairwise;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Auto;

/// <summary>The choice that <see cref="DetectorKind.Auto"/> makes: the cheapest method that keeps the MPA's error rate.</summary>
internal static class Automatic
{
    /// <summary>The pairwise detector holds while a resource has this many complex samples for each user that interferes on it.</summary>
    private const int SamplesPerInterferer = 4;

    /// <summary>
    /// On a small table, the test for an early stop costs more than it saves. The layered schedule is no gain either: with SCMA's
    /// competition codebook on AWGN, it locks into wrong codewords twice as often as flooding does.
    /// </summary>
    private static readonly Propagation s_fixed = new(Iterations: 6);

    private static readonly Propagation s_layered = new(Iterations: 10, IsLayered: true, StopsEarly: true);

    /// <summary>Flooding needs twice the iterations of layers. Where it is needed, messages can be too sure to be trusted.</summary>
    private static readonly Propagation s_flooding = new(Iterations: 20, StopsEarly: true);

    public static (Kernel Kernel, string? Warning) Create<TLane>(KernelSetup setup)
        where TLane : unmanaged, ILane<TLane>
    {
        bool pairwiseHolds = SuitsPairwise(setup) && Sizes.FitsPairwise(setup);
        Propagation plan = (SuitsLayers(setup) ? s_layered : s_flooding).With(setup.Options);
        if (!Sizes.FitsMpa(setup))
        {
            return WithoutMpa<TLane>(setup, plan, pairwiseHolds);
        }

        if (MpaChoice.HasSmallTables(setup) && MpaChoice.PrefersTables(setup))
        {
            return (MpaKernels<TLane, SumProduct>.Fastest(setup, s_fixed.With(setup.Options)), null);
        }

        return pairwiseHolds && plan.StopsEarly && !MpaChoice.PrefersTables(setup)
            ? (new CheckedPairwise<TLane>(setup, new(setup, plan), MpaKernels<TLane, SumProduct>.OnPairTerms(setup, plan)), null)
            : (MpaKernels<TLane, SumProduct>.Fastest(setup, plan), null);
    }

    public static bool SuitsPairwise(KernelSetup setup) => setup.Samples >= SamplesPerInterferer * (setup.Graph.MaxUsersPerResource - 1);

    /// <summary>
    /// With fewer real samples than users on a resource, the layered schedule now and then locks a whole frame into wrong codewords.
    /// That is rare, but outweighs all other errors at a low BER.
    /// </summary>
    private static bool SuitsLayers(KernelSetup setup) => 2 * setup.Samples >= setup.Graph.MaxUsersPerResource;

    private static (Kernel Kernel, string? Warning) WithoutMpa<TLane>(KernelSetup setup, Propagation plan, bool pairwiseHolds)
        where TLane : unmanaged, ILane<TLane>
    {
        if (pairwiseHolds)
        {
            return (new PairwiseKernel<TLane>(setup, plan), null);
        }

        string warning = $"MPA would need {setup.Codebook.Codewords}^{setup.Graph.MaxUsersPerResource} hypotheses on a resource, "
            + "and no cheaper method is known to be near-optimal with this few receive antennas for the load. "
            + "The error rate may be far above the best possible.";
        return (new EpKernel<TLane>(setup), warning);
    }
}
