using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation;

/// <summary>The costs of a scenario's detectors at one noise level.</summary>
public sealed record FlopPoint : ResultPoint
{
    internal FlopPoint(CostStudy study, ResultPoint level, IReadOnlyList<DetectorCost> costs)
        : base(level) => (Study, Costs) = (study, costs);

    /// <summary>One for each detector, in the order of the key <c>detector</c>.</summary>
    public IReadOnlyList<DetectorCost> Costs { get; }

    internal CostStudy Study { get; }
}
