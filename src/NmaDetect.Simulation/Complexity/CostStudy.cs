using NmaDetect.Detectors.Amp;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Scenarios;
using NmaDetect.Simulation.Schemes;

namespace NmaDetect.Simulation.Complexity;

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
        Link = Links.Create(Scenario);
        Sweep = Sweep.Read(Scenario, Link);
        _options = Scenario.ReadDetectorOptions();
        _kinds = [.. Scenario.Get(Keys.Detector, DefaultDetectors(Link.Codebook)).Select(name => DetectorNames.Find(name)
            ?? throw Scenario.Error(
                Keys.Detector, $"{name} is a downlink receiver, whose front end is not counted. Use mpa for its MPA."))];
        long fitting = Math.Clamp(Limits.Values / ((long)Link.GainsPerFrame + Link.ObservationsPerFrame), 1, MostFrames);
        _frames = (int)Scenario.Record(Keys.Frames, Math.Min(Scenario.Get(Keys.Frames, DefaultFrames), fitting));
        _seed = Scenario.Get(Keys.Seed, 1);

        // The frames in a scenario file are meant for a simulation, and would take the counting lane hours.
        _usesAllFrames = scenario.Settings.GetValueOrDefault(Keys.Frames.Name) is { Origin: null };
    }

    public ScenarioReader Scenario { get; }

    public Link Link { get; }

    public Sweep Sweep { get; }

    /// <summary>
    /// The cost of each detector. Without <paramref name="countsMpa"/> the MPAs get their formula alone, which takes no time.
    /// </summary>
    public DetectorCost[] At(ResultPoint level, bool countsMpa = true)
    {
        FrameSample sample = FrameSample.Draw(Link, _frames, level.N0, _seed);
        return [.. _kinds.Select(kind =>
            DetectorCost.Of(kind, sample, Link.WithPapersIterations(kind.Name(), _options), countsMpa, _usesAllFrames))];
    }

    /// <summary>The MPAs, and the detectors of the AMP family that fit the codebook, or else ep.</summary>
    private static string[] DefaultDetectors(Codebook codebook) => CodebookFactors.Of(codebook) switch
    {
        null => ["mpa-literal", "mpa", "ep"],
        { IsAlamouti: true } => ["mpa-literal", "mpa", "amp"],
        _ => ["mpa-literal", "mpa", "amp", "eamp", "eamp-ep"],
    };
}
