using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation;

/// <summary>Monte Carlo error rates, as <c>nmadetect simulate</c> measures them.</summary>
public static class Simulator
{
    /// <summary>
    /// Runs a scenario on all its threads. The same scenario gives the same counts on any number of them. If it has the key
    /// <c>out</c>, results are saved in that folder as they come, and those already there are carried on; otherwise nothing is written.
    /// </summary>
    /// <param name="scenario">What to simulate.</param>
    /// <param name="progress">Gets each running point about twice a second, and once more when it ends.</param>
    /// <param name="cancellationToken">Stops the run, after saving.</param>
    /// <returns>The points of the scenario, detector by detector, each from the noisiest level up.</returns>
    /// <exception cref="InputException">The scenario or its folder cannot be used.</exception>
    /// <exception cref="NotSupportedException">The system is past a limit, or a detector does not serve it.</exception>
    /// <exception cref="ArgumentException">The scheme has no system of these sizes.</exception>
    /// <exception cref="InvalidOperationException">An <see cref="ICustomDetector"/> broke its contract.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static IReadOnlyList<SimulationPoint> Run(
        Scenario scenario, IProgress<SimulationPoint>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        if (new ScenarioReader(scenario).Get(Keys.Mpi, false))
        {
            throw new InputException("mpi works only with the command nmadetect simulate.");
        }

        using SimulationRun run = new RunSetup(scenario, Ranks.Alone).Open(alwaysSave: false);
        return run.Run(Report, cancellationToken) ? run.Points : throw new OperationCanceledException(cancellationToken);

        void Report(IReadOnlyList<PointState> states)
        {
            foreach (PointState state in states.Where(state => state.Counts.Samples > 0))
            {
                progress?.Report(run.PointOf(state));
            }
        }
    }
}
