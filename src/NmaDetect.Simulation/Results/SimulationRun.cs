using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Results;

/// <summary>A whole sweep: it takes up the results that are in its folder, runs what they lack, and saves as it goes.</summary>
internal sealed class SimulationRun : IDisposable
{
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(2);

    private readonly Ranks _ranks;
    private readonly ResultFiles _results;
    private readonly RunPoints _points;
    private CurveWalk[] _walks = [];
    private long _savedAt;

    /// <param name="plan">What to run.</param>
    /// <param name="ranks">The processes that run it together.</param>
    /// <param name="resumption">The scenario as it is stored, and which earlier results belong to it.</param>
    /// <param name="folder">Where results go; null saves none.</param>
    /// <param name="fresh">Whether to discard what is there.</param>
    public SimulationRun(RunPlan plan, Ranks ranks, Resumption resumption, string? folder, bool fresh)
    {
        (Plan, _ranks, _results) = (plan, ranks, resumption.Current);
        try
        {
            CheckRanksAgree();
            IReadOnlyList<SimulationPoint> earlier = ranks.Rank == 0 && folder is not null ? Open(folder, resumption, fresh) : [];
            _points = new(plan, JsonSerializer.Deserialize<SimulationPoint[]>(ranks.Share(JsonSerializer.Serialize(earlier)))!);
            foreach (ResultPoint level in GivenLevels)
            {
                for (int detector = 0; detector < plan.Detectors.Count; detector++)
                {
                    _points.TakeUp(detector, level);
                }
            }

            // Saving now reveals a full disk before any time is spent.
            Save();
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
    public IReadOnlyList<SimulationPoint> Points => _points.Own;

    /// <summary>Those and the folder's other points.</summary>
    public IReadOnlyList<SimulationPoint> AllPoints => _points.All;

    /// <inheritdoc cref="RunPoints.Changed"/>
    public IEnumerable<EarlierPoint> Changed => _points.Changed;

    /// <summary>Why each detector's curve ended, after <see cref="Run"/>.</summary>
    public IReadOnlyList<CurveEnd> Ends => [.. _walks.Select(walk => walk.End)];

    /// <summary>The levels that were given, or those that an automatic sweep has come to so far.</summary>
    public Sweep Sweep => Plan.Sweep.IsAutomatic ? Plan.Sweep.Through(PositionsOf(Points)) : Plan.Sweep;

    private IEnumerable<ResultPoint> GivenLevels => Plan.Sweep.IsAutomatic ? [] : Plan.Sweep.Points;

    /// <summary>A running point as the results have it.</summary>
    public SimulationPoint PointOf(PointState state) => _points.PointOf(state);

    /// <summary>Runs to the end and returns true, or until any rank is cancelled or fails. In each case, what is done is saved.</summary>
    /// <param name="report">Gets the points of the current noise level after each round.</param>
    /// <param name="cancel">Stops the run within about a second.</param>
    public bool Run(Action<IReadOnlyList<PointState>> report, CancellationToken cancel)
    {
        try
        {
            return RunSweep(report, cancel);
        }
        catch
        {
            SaveIfPossible();
            throw;
        }
    }

    public void Dispose() => Folder?.Dispose();

    private bool RunSweep(Action<IReadOnlyList<PointState>> report, CancellationToken cancel)
    {
        Waterfall[]? waterfalls = null;
        if (Plan.Sweep.IsAutomatic && (waterfalls = Pilots.FindWaterfalls(Plan, _ranks, cancel)) is null)
        {
            return false;
        }

        using Workers workers = new(Plan);
        if (Plan.Sweep.IsAutomatic || _points.States.Any(state => state.StoppedBy == StopReason.Unfinished))
        {
            workers.WarmUp();
        }

        _walks = [.. Plan.Detectors.Select((_, detector) => new CurveWalk(Plan, waterfalls?[detector]))];
        while (_walks.Select(walk => walk.Next).OfType<ResultPoint>().MinBy(Plan.Sweep.Position) is { } level)
        {
            PointState[] wanted =
                [.. _walks.Index().Where(walk => walk.Item.Next == level).Select(walk => _points.TakeUp(walk.Index, level))];
            if (!RunLevel(wanted, workers, report, cancel))
            {
                return false;
            }

            Array.ForEach(wanted, state => _walks[state.Detector].Pass(state));
        }

        // A stored point that needed no frames may still end for another reason under these limits.
        Save();
        return true;
    }

    /// <summary>Ranks read their files for themselves, and a node may have a stale copy.</summary>
    private void CheckRanksAgree()
    {
        JsonObject shared = _results.Scenario.DeepClone().AsObject();
        shared.Remove(ResultFiles.ThreadsField);
        string own = shared.ToJsonString() + string.Concat(_results.Files.Values);
        if (own != _ranks.Share(own))
        {
            throw new InputException("The scenario or its files differ from those of rank 0.");
        }
    }

    private IReadOnlyList<SimulationPoint> Open(string path, Resumption resumption, bool fresh)
    {
        Folder = new(path);
        return !fresh && Folder.Read() is { } earlier ? resumption.PointsOf(earlier, Plan, path) : [];
    }

    private bool RunLevel(PointState[] wanted, Workers workers, Action<IReadOnlyList<PointState>> report, CancellationToken cancel)
    {
        Rounds rounds = new(Plan, _ranks, workers);
        bool goOn = true;
        while (goOn && Array.FindAll(wanted, state => state.StoppedBy == StopReason.Unfinished) is { Length: > 0 } unfinished)
        {
            goOn = rounds.Advance(unfinished, cancel);
            AfterRound(unfinished, !goOn, report);
        }

        return goOn;
    }

    private void AfterRound(PointState[] points, bool cancelled, Action<IReadOnlyList<PointState>> report)
    {
        if (cancelled || points.Any(point => point.StoppedBy != StopReason.Unfinished) || Stopwatch.GetElapsedTime(_savedAt) > SavePeriod)
        {
            Save(isInterim: !cancelled);
        }

        report(points);
    }

    private void Save(bool isInterim = false)
    {
        if (Folder is not null)
        {
            // The recorded scenario covers every point in the file.
            IReadOnlyList<SimulationPoint> points = AllPoints;
            _results.Scenario[ResultFiles.DetectorField] = JsonSerializer.SerializeToNode(
                Plan.Detectors.Select(detector => detector.Name).Union(points.Select(point => point.Detector)));
            _results.Scenario[Plan.Sweep.Axis] = JsonSerializer.SerializeToNode(PositionsOf(GivenLevels.Concat(points)));
            _results.With(points).Write(Folder.Path, isInterim);
        }

        _savedAt = Stopwatch.GetTimestamp();
    }

    private void SaveIfPossible()
    {
        try
        {
            Save();
        }
        catch (InputException)
        {
            // The error that ended the run is the one to report, and may well be this one.
        }
    }

    private IEnumerable<double> PositionsOf(IEnumerable<ResultPoint> points) => points.Select(Plan.Sweep.Position).Distinct().Order();
}
