using NmaDetect.Detectors.Amp;
using NmaDetect.Detectors.Auto;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Ep;
using NmaDetect.Detectors.Exhaustive;
using NmaDetect.Detectors.Mpa;
using NmaDetect.Detectors.Pairwise;
using NmaDetect.Simd;

namespace NmaDetect.Detectors;

/// <summary><see cref="Kernels.Create"/> for one type of lanes.</summary>
internal delegate (Kernel Kernel, string? Warning) KernelFactory(DetectorKind kind, KernelSetup setup);

/// <summary>Which kernel serves which detector. The choice depends on the model alone, never on the frames or the vector width.</summary>
internal static class Kernels
{
    private const float PairwiseDamping = 0.3f;
    private const string PairwiseWarning = "With this few receive antennas for the load, pairwise may err far more often than mpa or auto.";
    private const string RefreshWarning = "Between refreshes, eamp-ep divides old beliefs by new evidence, and may not converge at all.";

    public static (Kernel Kernel, string? Warning) Create<TLane>(DetectorKind kind, KernelSetup setup)
        where TLane : unmanaged, ILane<TLane>
    {
        if (kind == DetectorKind.Auto)
        {
            return Automatic.Create<TLane>(setup);
        }

        Sizes.Check(kind, setup);
        float damping = kind == DetectorKind.Pairwise ? PairwiseDamping : 0;
        Propagation plan = new Propagation(Propagation.DefaultIterations, Damping: damping).With(setup.Options);
        Kernel kernel = kind switch
        {
            DetectorKind.Mpa => MpaKernels<TLane, SumProduct>.Fastest(setup, plan),
            DetectorKind.MaxLog => MpaKernels<TLane, MaxLog>.Fastest(setup, plan),
            DetectorKind.MpaLiteral => MpaKernels<TLane, SumProduct>.Literal(setup, plan),
            DetectorKind.Ml => new ExhaustiveSearch<TLane, MaxLog>(setup),
            DetectorKind.Map => new ExhaustiveSearch<TLane, SumProduct>(setup),
            DetectorKind.MapLocal when Neighbourhood.AnyShareTwoResources(setup.Graph) => new LocalSearch<TLane>(setup),

            // Without such users, the sum of (12) is a product of one message from each resource.
            DetectorKind.MapLocal => MpaKernels<TLane, SumProduct>.Fastest(setup, new(Iterations: 1)),
            DetectorKind.Pairwise => new PairwiseKernel<TLane>(setup, plan),
            DetectorKind.Ep => new EpKernel<TLane>(setup),
            _ => AmpKernels.Create<TLane>(kind, setup),
        };
        string? warning = kind switch
        {
            DetectorKind.Pairwise when !Automatic.SuitsPairwise(setup) => PairwiseWarning,
            DetectorKind.EampEp when setup.Options.RefreshPeriod > 1 => RefreshWarning,
            _ => null,
        };
        return (kernel, warning);
    }

    /// <summary>
    /// An MPA needs three iterations to hear from its neighbours' other resources and weigh what they say. Damping delays that, and an
    /// early stop may cut it short. The local MAP detector never hears from them.
    /// </summary>
    public static Optimality OptimalityOf(DetectorKind kind, KernelSetup setup)
    {
        const int LeastIterations = 3;
        bool isMpa = kind.IsMpa() || (kind == DetectorKind.Auto && Sizes.FitsMpa(setup));
        Propagation plan = new Propagation(Propagation.DefaultIterations).With(setup.Options);
        return kind is DetectorKind.Ml or DetectorKind.Map ? Optimality.Exact
            : !isMpa || plan.Damping > 0 || plan.StopsEarly ? Optimality.Unknown
            : setup.Graph.MaxUsersPerResource == 1 ? Optimality.Exact
            : plan.Iterations >= LeastIterations ? Optimality.Near
            : Optimality.Unknown;
    }
}
