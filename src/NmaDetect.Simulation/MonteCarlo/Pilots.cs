using NmaDetect.Simulation.Cluster;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// Short runs that find each detector's <see cref="Waterfall"/>. They count plainly under a rule of their own, so their counts are the
/// same on any threads and ranks, and whatever the limits and the sampling of the run.
/// </summary>
internal sealed class Pilots : IDisposable
{
    /// <summary>Enough to place a BER of 1e-3 within a few tenths of a dB.</summary>
    private const long Bits = 1 << 16, FewestSamples = 8, Errors = 60;

    /// <summary>Where a frame has many wrong bits, a few frames tell the BER.</summary>
    private const double RelativeWidth = 0.4;

    private readonly RunPlan _plan;
    private readonly Ranks _ranks;
    private readonly Workers _workers;

    private Pilots(RunPlan plan, Ranks ranks)
    {
        Experiment experiment = plan.Experiment.IsWeighted
            ? RedrawnExperiment.IfNeeded(plan.Link, link => new UncodedExperiment(link, perIteration: false))
            : plan.Experiment;
        long samples = Math.Max(Bits / experiment.BitsPerSample, FewestSamples);
        _plan = plan with { Experiment = experiment, Rule = new(experiment, samples, Errors, RelativeWidth, Floor: 0, Seconds: 0) };
        (_ranks, _workers) = (ranks, new(_plan));
    }

    /// <summary>The waterfall of each detector, or null if any rank was cancelled.</summary>
    public static Waterfall[]? FindWaterfalls(RunPlan plan, Ranks ranks, CancellationToken cancel)
    {
        using Pilots pilots = new(plan, ranks);
        try
        {
            return [.. plan.Detectors.Select((_, detector) => Waterfall.Find(position => pilots.BerAt(detector, position, cancel)))];
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    public void Dispose() => _workers.Dispose();

    private double BerAt(int detector, double position, CancellationToken cancel)
    {
        PointState state = new(_plan, detector, _plan.Sweep.LevelAt(position));
        Rounds rounds = new(_plan, _ranks, _workers);
        while (state.StoppedBy == StopReason.Unfinished)
        {
            if (!rounds.Advance([state], cancel))
            {
                throw new OperationCanceledException();
            }
        }

        return state.ToPoint().Ber;
    }
}
