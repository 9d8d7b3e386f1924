using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>The events of importance sampling are the errors of an optimal detector that knows the gains. This says who else errs.</summary>
internal static class Doubts
{
    /// <summary>Why a receiver may have errors that no event describes, as a clause; or null.</summary>
    public static string? About(Receiver receiver, Link link) =>
        link.Channel.EstimationError > 0 ? "estimation error causes errors that the sampler does not aim at"
        : !receiver.Detector.IsNearOptimal ? "this detector may have errors of its own that the sampler does not aim at"
        : null;
}
