using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>The costs of a scenario's detectors, at any of its noise levels.</summary>
internal sealed class CostStudy
{
    private const int DefaultFrames = 64, MostFrames = 100_000;

    private readonly DetectorKind[] _kinds;
    private readonly DetectorOptions _options;
    private readonly int _frames;
    private readonly bool _usesAllFrames;
    private readonly long _seed;

    public CostStudy(Scenario scenario)
    {
        Scenario = new(scenario);
        Link = Scenario.ReadLink();
        Sweep = Scenario.ReadSweep(Link);
        Levels = scenario.HasSweep ? Sweep.Points : [Sweep.UsualLevel];
        _options = Scenario.ReadDetectorOptions();
        _kinds = [.. Scenario.Get(Keys.Detector, DetectorCost.UsualDetectors(Link.Codebook)).Select(name => DetectorNames.Find(name)
            ?? throw Scenario.Error(
                Keys.Detector, $"{name} is a downlink receiver, whose front end is not counted. Use mpa for its MPA."))];
        long fitting = Math.Clamp(Limits.Values / ((long)Link.GainsPerFrame + Link.ObservationsPerFrame), 1, MostFrames);
        _frames = (int)Scenario.Record(Keys.Frames, Math.Min(Scenario.Get(Keys.Frames, DefaultFrames), fitting));
        _seed = Scenario.ReadSeed();

        // The frames in a scenario file are meant for a simulation, and would take the counting lane hours.
        _usesAllFrames = scenario.Settings.GetValueOrDefault(Keys.Frames.Name) is { Origin: null };
    }

    public ScenarioReader Scenario { get; }

    public Link Link { get; }

    public Sweep Sweep { get; }

    /// <summary>The noise levels that were given, or else the usual one of the scheme.</summary>
    public IReadOnlyList<ResultPoint> Levels { get; }

    /// <summary>
    /// The cost of each detector. Without <paramref name="countsMpa"/> the MPAs get their formula alone, which takes no time.
    /// </summary>
    public FlopPoint At(ResultPoint level, bool countsMpa = true)
    {
        FrameSample sample = FrameSample.Draw(Link, _frames, level.N0, _seed);
        return new(this, level, [.. _kinds.Select(kind =>
            DetectorCost.Of(kind, sample, Link.WithPapersIterations(kind.Name(), _options), countsMpa, _usesAllFrames))]);
    }
}
