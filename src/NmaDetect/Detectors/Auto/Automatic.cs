using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Ep;
using NmaDetect.Detectors.Mpa;
using NmaDetect.Detectors.Pairwise;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Auto;

/// <summary>
/// The choice that <see cref="DetectorKind.Auto"/> makes: the cheapest method that keeps the MPA's error rate. Its MPA has the
/// schedule and the iterations of <see cref="DetectorKind.Mpa"/>. Layers lock more frames into wrong codewords, and further rounds on
/// a graph with short cycles make the LLRs too sure for a decoder. Nor does it stop early: under a decoder's priors the beliefs
/// look settled while the extrinsic LLRs still move.
/// </summary>
internal static class Automatic
{
    /// <summary>The pairwise detector holds while a resource has this many complex samples for each user that interferes on it.</summary>
    private const int SamplesPerInterferer = 4;

    /// <summary>
    /// Down to this many samples, and up to this many of the interferers' bits on each, enough frames pass its checks to pay for a try.
    /// </summary>
    private const double SamplesWorthTrying = 2, BitsWorthTrying = 2;

    private static readonly Propagation s_pairwiseAlone = new(Iterations: 10, IsLayered: true, StopsEarly: true);

    public static (Kernel Kernel, string? Warning) Create<TLane>(KernelSetup setup)
        where TLane : unmanaged, ILane<TLane> =>
        Sizes.FitsMpa(setup) ? (WithMpa<TLane>(setup), null) : WithoutMpa<TLane>(setup);

    public static bool SuitsPairwise(KernelSetup setup) => HasSamples(setup, SamplesPerInterferer);

    private static bool HasSamples(KernelSetup setup, double perInterferer) =>
        setup.Samples >= perInterferer * (setup.Graph.MaxUsersPerResource - 1);

    private static Kernel WithMpa<TLane>(KernelSetup setup)
        where TLane : unmanaged, ILane<TLane>
    {
        Propagation defaults = new(Propagation.DefaultIterations);
        Propagation mpa = (defaults with { Precision = Precision.Decisions }).With(setup.Options);
        Propagation pairwise = (defaults with { IsLayered = true, StopsEarly = true }).With(setup.Options);
        return pairwise.StopsEarly && IsPairwiseWorthTrying(setup)
            ? new CheckedPairwise<TLane>(setup, new(setup, pairwise), MpaKernels<TLane, SumProduct>.FrameByFrame(setup, mpa))
            : MpaKernels<TLane, SumProduct>.Fastest(setup, mpa);
    }

    /// <summary>It fills its lanes with codewords, and cannot beat a table that is small or has few of them.</summary>
    private static bool IsPairwiseWorthTrying(KernelSetup setup) =>
        HasSamples(setup, Math.Clamp(setup.Codebook.BitsPerCodeword / BitsWorthTrying, SamplesWorthTrying, SamplesPerInterferer))
        && Sizes.FitsPairwise(setup) && setup.Codebook.Codewords > 4 && !MpaChoice.PrefersTables(setup);

    private static (Kernel Kernel, string? Warning) WithoutMpa<TLane>(KernelSetup setup)
        where TLane : unmanaged, ILane<TLane>
    {
        if (SuitsPairwise(setup) && Sizes.FitsPairwise(setup))
        {
            return (new PairwiseKernel<TLane>(setup, s_pairwiseAlone.With(setup.Options)), null);
        }

        string warning = $"MPA would need {setup.Codebook.Codewords}^{setup.Graph.MaxUsersPerResource} hypotheses on a resource, "
            + "and no cheaper method is known to be near-optimal with this few receive antennas for the load. "
            + "The error rate may be far above the best possible.";
        return (new EpKernel<TLane>(setup), warning);
    }
}
