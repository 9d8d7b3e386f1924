using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Results;

/// <summary>The points of a run: those that it has taken up, and the stored ones that it has not, which are kept as they are.</summary>
internal sealed class RunPoints(RunPlan plan, IReadOnlyList<SimulationPoint> stored)
{
    private readonly Dictionary<(string Detector, long Level), PointState> _states = [];

    private readonly Dictionary<(string Detector, long Level), SimulationPoint> _stored =
        stored.ToDictionary(point => (point.Detector, plan.Sweep.KeyOf(point)));

    public IEnumerable<PointState> States => _states.Values;

    /// <summary>The points that were taken up and have any frames, detector by detector.</summary>
    public IReadOnlyList<SimulationPoint> Own => [.. States
        .Where(state => state.Counts.Samples > 0)
        .OrderBy(state => (state.Detector, plan.Sweep.KeyOf(state.Level)))
        .Select(PointOf)];

    /// <summary>Those and the other stored points.</summary>
    public IReadOnlyList<SimulationPoint> All => [.. Own
        .Concat(_stored.Where(pair => !_states.ContainsKey(pair.Key)).Select(pair => pair.Value))
        .GroupBy(point => point.Detector)
        .SelectMany(curve => curve.OrderBy(plan.Sweep.Position))];

    /// <summary>The stored points whose detector is in the run, and now works otherwise.</summary>
    public IEnumerable<EarlierPoint> Changed =>
        from point in stored
        join detector in plan.Detectors on point.Detector equals detector.Name
        select new EarlierPoint(point, detector) into earlier
        where earlier.HasChanged
        select earlier;

    /// <summary>The state of a detector at a level. The first call takes up its stored counts, if there are any.</summary>
    public PointState TakeUp(int detector, ResultPoint level)
    {
        if (!_states.TryGetValue(KeyOf(detector, level), out PointState? state))
        {
            state = _states[KeyOf(detector, level)] = new(plan, detector, level);
            if (EarlierOf(state) is { } earlier)
            {
                state.Restore(earlier.Counts);
            }
        }

        return state;
    }

    public SimulationPoint PointOf(PointState state) => EarlierOf(state)?.Label(state.ToPoint()) ?? state.ToPoint();

    private EarlierPoint? EarlierOf(PointState state) =>
        _stored.GetValueOrDefault(KeyOf(state.Detector, state.Level)) is { } point ? new(point, plan.Detectors[state.Detector]) : null;

    private (string, long) KeyOf(int detector, ResultPoint level) => (plan.Detectors[detector].Name, plan.Sweep.KeyOf(level));
}
