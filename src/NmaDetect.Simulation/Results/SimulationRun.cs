using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Results;

/// <summary>A whole sweep: it takes up the results that are in its folder, runs what they lack, and saves as it goes.</summary>
internal sealed class SimulationRun : IDisposable
{
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(2);

    private readonly Ranks _ranks;
    private readonly ResultFiles _results;

    /// <summary>[noise levels, detectors].</summary>
    private readonly PointState[][] _states;

    /// <summary>Earlier points that this scenario does not ask for. They are kept as they are.</summary>
    private readonly List<SimulationPoint> _others = [];
    private long _savedAt;

    /// <param name="plan">What to run.</param>
    /// <param name="ranks">The processes that run it together.</param>
    /// <param name="resumption">The scenario as it is stored, and which earlier results belong to it.</param>
    /// <param name="folder">Where results go; null saves none.</param>
    /// <param name="fresh">Whether to discard what is there.</param>
    public SimulationRun(RunPlan plan, Ranks ranks, Resumption resumption, string? folder, bool fresh)
    {
        (Plan, _ranks, _results) = (plan, ranks, resumption.Current);
        _states = [.. plan.Sweep.Points.Select(level => plan.Detectors.Select((_, index) => new PointState(plan, index, level)).ToArray())];
        try
        {
            CheckRanksAgree();
            IReadOnlyList<SimulationPoint> earlier =
                ranks.Together(() => ranks.Rank == 0 && folder is not null ? Open(folder, resumption, fresh) : []);
            Restore(JsonSerializer.Deserialize<SimulationPoint[]>(ranks.Share(JsonSerializer.Serialize(earlier)))!);

            // Saving now reveals a full disk before any time is spent.
            ranks.Together(Save);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RunPlan Plan { get; }

    /// <summary>The folder, on the rank that writes it.</summary>
    public ResultsFolder? Folder { get; private set; }

    /// <summary>The points of this scenario that have any frames, detector by detector.</summary>
    public IReadOnlyList<SimulationPoint> Points => [.. _states
        .SelectMany(level => level)
        .Where(state => state.Counts.Samples > 0)
        .OrderBy(state => state.Detector)
        .Select(state => state.ToPoint())];

    /// <summary>Those and the folder's other points.</summary>
    public IReadOnlyList<SimulationPoint> AllPoints =>
        [.. Points.Concat(_others).GroupBy(point => point.Detector).SelectMany(curve => curve.OrderBy(Plan.Sweep.Position))];

    /// <summary>Runs to the end and returns true, or until any rank is cancelled. Either way, what is done is saved.</summary>
    /// <param name="report">Gets the points of the current noise level after each round.</param>
    /// <param name="cancel">Stops the run within about a second.</param>
    public bool Run(Action<IReadOnlyList<PointState>> report, CancellationToken cancel)
    {
        using Workers workers = new(Plan);
        if (_states.Any(level => level.Any(state => state.StoppedBy == StopReason.Unfinished)))
        {
            workers.WarmUp();
        }

        HashSet<int> belowFloor = [];
        foreach (PointState[] level in _states)
        {
            Rounds rounds = new(Plan, _ranks, workers);
            PointState[] wanted = [.. level.Where(state => !belowFloor.Contains(state.Detector))];
            while (Array.FindAll(wanted, state => state.StoppedBy == StopReason.Unfinished) is { Length: > 0 } unfinished)
            {
                bool goOn = rounds.Advance(unfinished, cancel);
                _ranks.Together(() => AfterRound(unfinished, !goOn, report));
                if (!goOn)
                {
                    return false;
                }
            }

            belowFloor.UnionWith(wanted.Where(state => state.EndsCurve).Select(state => state.Detector));
        }

        return true;
    }

    public void Dispose() => Folder?.Dispose();

    /// <summary>Ranks read their files for themselves, and a node may have a stale copy.</summary>
    private void CheckRanksAgree()
    {
        JsonObject shared = _results.Scenario.DeepClone().AsObject();
        shared.Remove(ResultFiles.ThreadsField);
        string own = shared.ToJsonString() + string.Concat(_results.Files.Values), first = _ranks.Share(own);
        _ranks.Together(() => own == first ? true : throw new InputException("The scenario or its files differ from those of rank 0."));
    }

    private IReadOnlyList<SimulationPoint> Open(string path, Resumption resumption, bool fresh)
    {
        Folder = new(path);
        return !fresh && Folder.Read() is { } earlier ? resumption.PointsOf(earlier, Plan, path) : [];
    }

    private void Restore(SimulationPoint[] earlier)
    {
        Dictionary<(string, long), PointState> states = _states
            .SelectMany(level => level)
            .ToDictionary(state => (Plan.Detectors[state.Detector].Name, Plan.Sweep.KeyOf(state.Level)));
        foreach (SimulationPoint point in earlier)
        {
            if (states.TryGetValue((point.Detector, Plan.Sweep.KeyOf(point)), out PointState? state))
            {
                state.Restore(point);
            }
            else
            {
                _others.Add(point);
            }
        }

        // The recorded scenario covers every point in the file.
        _results.Scenario[ResultFiles.DetectorField] = JsonSerializer.SerializeToNode(
            Plan.Detectors.Select(detector => detector.Name).Union(_others.Select(point => point.Detector)));
        _results.Scenario[Plan.Sweep.Axis] = JsonSerializer.SerializeToNode(
            Plan.Sweep.Points.Concat(_others).Select(Plan.Sweep.Position).Distinct().Order());
    }

    private void AfterRound(PointState[] points, bool cancelled, Action<IReadOnlyList<PointState>> report)
    {
        if (cancelled || points.Any(point => point.StoppedBy != StopReason.Unfinished) || Stopwatch.GetElapsedTime(_savedAt) > SavePeriod)
        {
            Save();
        }

        report(points);
    }

    private void Save()
    {
        if (Folder is not null)
        {
            _results.With(AllPoints).Write(Folder.Path);
        }

        _savedAt = Stopwatch.GetTimestamp();
    }
}
