using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Benchmarks.Accuracy;

/// <summary>One point by plain counting, and the same by importance sampling with many seeds and the default stopping rule.</summary>
/// <param name="Flags">The arguments of <c>nmadetect simulate --scheme</c>, with one noise level and one detector.</param>
/// <param name="Plain">The plain point.</param>
/// <param name="Weighted">A point for each seed.</param>
internal sealed record Coverage(string Flags, SimulationPoint Plain, IReadOnlyList<SimulationPoint> Weighted)
{
    public double MeanBer => Weighted.Average(point => point.Ber);

    /// <summary>The share of the intervals that hold the plain BER, be they marked or not.</summary>
    public double Covered => Weighted.Average(point => point.BerLow <= Plain.Ber && Plain.Ber <= point.BerHigh ? 1 : 0);

    public int Marked => Weighted.Count(point => point.Warning is not null);

    /// <summary>The points with no mark whose whole interval lies below the plain one.</summary>
    public int SilentlyLow => Weighted.Count(point => point.Warning is null && point.BerHigh < Plain.BerLow);

    /// <param name="flags">The point.</param>
    /// <param name="seeds">The weighted runs.</param>
    /// <param name="plainErrors">The frame errors at which the plain run ends.</param>
    public static Coverage Measure(string flags, int seeds, long plainErrors)
    {
        Scenario scenario = Workload.ScenarioOf(flags);
        SimulationPoint plain = Simulator.Run(scenario.With("errors", plainErrors).With("frames", 1e13).With("seed", 0)).Single();

        // One plan serves all seeds, so that the events are searched once.
        RunPlan plan = new RunSetup(scenario.With("sampling", "importance"), Ranks.Alone).Plan with { Threads = 1 };
        return new(flags, plain, [.. Enumerable.Range(1, seeds).AsParallel().AsOrdered().Select(seed => Run(plan with { Seed = seed }))]);
    }

    private static SimulationPoint Run(RunPlan plan)
    {
        using Workers workers = new(plan);
        (PointState state, Rounds rounds) = (new(plan, 0, plan.Sweep.Points[0]), new(plan, Ranks.Alone, workers));
        while (state.StoppedBy == StopReason.Unfinished)
        {
            rounds.Advance([state], CancellationToken.None);
        }

        return state.ToPoint();
    }
}
