using NmaDetect.Detectors.Common;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>One curve of a run: the means to build its receiver, and what that turned out to be on this link.</summary>
internal sealed record PlannedDetector(
    string Name, Func<Link, Receiver> CreateReceiver, string Method, string? Warning, int Iterations, int IterationsCounted, bool IsCustom)
{
    public Optimality Optimality { get; private init; }

    /// <summary>Builds the receiver once, so that one which does not serve the link is refused before the run.</summary>
    public static PlannedDetector Of(string name, Func<Link, Receiver> create, Experiment experiment)
    {
        using Receiver receiver = create(experiment.Link);
        IModelDetector detector = receiver.Detector;
        int counted = experiment.IterationsCounted(receiver);
        return new(name, create, receiver.Method, detector.Warning, detector.Iterations, counted, detector.IsCustom)
        {
            Optimality = detector.Optimality,
        };
    }
}

/// <summary>All that a run needs, built and checked. Immutable.</summary>
internal sealed record RunPlan(
    Experiment Experiment, Sweep Sweep, StoppingRule Rule, long Seed, int Threads, IReadOnlyList<PlannedDetector> Detectors)
{
    public Link Link => Experiment.Link;
}
