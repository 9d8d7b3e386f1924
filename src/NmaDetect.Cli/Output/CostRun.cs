using NmaDetect.Simulation;
using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>The costs at one noise level of one scenario, and where that lies on the axis of a sweep.</summary>
internal sealed record CostPoint(FlopPoint Level, double Position)
{
    public CostStudy Study => Level.Study;

    public IReadOnlyList<DetectorCost> Costs => Level.Costs;
}

/// <summary>What <c>flops</c> found: one point, or several along the key <paramref name="Axis"/>.</summary>
internal sealed record CostRun(string? Axis, IReadOnlyList<CostPoint> Points);
