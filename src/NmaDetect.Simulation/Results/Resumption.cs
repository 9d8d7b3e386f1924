using System.Text.Json;
using System.Text.Json.Nodes;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Results;

/// <summary>Whether results belong to a scenario: they do if every frame is the same, and every detector would decide it alike.</summary>
/// <param name="current">The scenario's own results, still without points.</param>
/// <param name="mayChange">The fields of a scenario that no frame's outcome depends on.</param>
/// <param name="atDefault">The fields that the user did not give.</param>
internal sealed class Resumption(ResultFiles current, IReadOnlySet<string> mayChange, IReadOnlySet<string> atDefault)
{
    public ResultFiles Current => current;

    /// <summary>The earlier points that a run carries on from.</summary>
    /// <exception cref="InputException">They belong to another scenario. The message names the first difference.</exception>
    public IReadOnlyList<SimulationPoint> PointsOf(ResultFiles earlier, RunPlan plan, string folder)
    {
        if (earlier.Points.Count == 0)
        {
            return [];
        }

        if (!earlier.IsSimulation)
        {
            throw Refuse("they do not come from simulate");
        }

        if (SamplingOf(earlier) != SamplingOf(current))
        {
            throw Refuse($"{ResultFiles.SamplingField} is {SamplingOf(earlier)} there and {SamplingOf(current)} here, and they never mix");
        }

        (Dictionary<string, string> there, Dictionary<string, string> here) = (Identity(earlier), Identity(current));
        if (here.Keys.Union(there.Keys).FirstOrDefault(Differs) is { } name)
        {
            throw Refuse($"{name} is {there.GetValueOrDefault(name, "not set")} there and {here.GetValueOrDefault(name, "not set")} here");
        }

        IReadOnlyList<SimulationPoint> points = earlier.PointsAs<SimulationPoint>();
        foreach (SimulationPoint point in points)
        {
            PlannedDetector? detector = plan.Detectors.FirstOrDefault(planned => planned.Name == point.Detector);
            if (detector is not null && detector.Iterations != point.Iterations && !HadFormerDefault(point))
            {
                throw Refuse($"{point.Detector} has {point.Iterations} iterations there and {detector.Iterations} here");
            }

            // The keys tell all about a detector of the library, and nothing about the user's own.
            if (detector is { IsCustom: true } && detector.Method != point.Method)
            {
                throw Refuse($"the method of {point.Detector} is '{point.Method}' there and '{detector.Method}' here");
            }

            if (!AddsUp(point, plan.Experiment, detector) || points.Count(other => IsSame(other, point)) > 1)
            {
                throw Refuse($"the counts of {point.Detector} at {plan.Sweep.Position(point)} dB are damaged");
            }
        }

        return points;

        // A key that is newer than the results is missing from them, and its default is what they were run with.
        bool Differs(string name) => there.GetValueOrDefault(name) != here.GetValueOrDefault(name) && !IsSameNumber(name)
            && (earlier.Scenario.ContainsKey(name) || !atDefault.Contains(name));

        // A script that saved the file again may have spelled a number otherwise.
        bool IsSameNumber(string name) => earlier.Scenario[name]?.GetValueKind() == JsonValueKind.Number
            && JsonNode.DeepEquals(earlier.Scenario[name], current.Scenario[name]);

        bool IsSame(SimulationPoint left, SimulationPoint right) =>
            left.Detector == right.Detector && plan.Sweep.KeyOf(left) == plan.Sweep.KeyOf(right);

        InputException Refuse(string reason) => new($"{folder} holds the results of another scenario: {reason}. {ResultsFolder.WayOut}");
    }

    /// <summary>A mark that a scenario keeps when it is extended, and that another scenario does not get.</summary>
    /// <param name="iterations">The iterations, if the user gave them.</param>
    public string Fingerprint(int? iterations)
    {
        string identity = string.Join('\n', Identity(current).OrderBy(pair => pair.Key, StringComparer.Ordinal)) + iterations;
        return Sha256.Of(identity)[..6];
    }

    private static string SamplingOf(ResultFiles results) => results.Scenario[ResultFiles.SamplingField]?.ToString() ?? "plain";

    /// <summary>The settings that decide the counts. A file stands for its contents, wherever it lies.</summary>
    private Dictionary<string, string> Identity(ResultFiles results)
    {
        Dictionary<string, string> identity = [];
        foreach ((string name, JsonNode? value) in results.Scenario)
        {
            if (value is not null && !mayChange.Contains(name))
            {
                identity[name] = results.Files.TryGetValue(name, out string? hash)
                    ? $"a file with SHA-256 {string.Concat(hash.Take(16))}…"
                    : value is JsonValue ? value.ToString() : value.ToJsonString();
            }
        }

        identity["the sweep"] = results.ByEbN0 ? Sweep.EbN0Axis : Sweep.SnrAxis;
        return identity;
    }

    /// <summary>
    /// Whether a point's iterations differ only because the default does. In 1.0.0, which counted no errors for each user, auto had
    /// 6, 10 or 20 on any scheme. Its results do not say whether the user gave that number.
    /// </summary>
    private bool HadFormerDefault(SimulationPoint point) =>
        atDefault.Contains(ResultFiles.IterationsField) && point is { Detector: "auto", Iterations: 6 or 10 or 20, UserBitErrors: null };

    private static bool AddsUp(SimulationPoint point, Experiment experiment, PlannedDetector? detector) =>
        point.Frames is > 0 and <= 2 * RunLimits.Frames && point.Frames % experiment.FramesPerSample == 0
        && point.Bits == point.Frames / experiment.FramesPerSample * experiment.BitsPerSample
        && point.FrameErrors >= 0 && point.FrameErrors <= point.BitErrors && point.BitErrors <= point.Bits
        && (detector is null || IterationsCounted(point, experiment, detector) == (point.BitErrorsPerIteration?.Count ?? 0))
        && UsersAddUp(point, experiment.Link.Users) && SymbolsAddUp(point, experiment)
        && experiment.IsWeighted == (point.Weighted is not null);

    /// <summary>Without a code, what is counted are the iterations that the detector had when the point was stored.</summary>
    private static int IterationsCounted(SimulationPoint point, Experiment experiment, PlannedDetector detector) =>
        detector.IterationsCounted > 0 && experiment.CodeBlocksPerSample is null ? point.Iterations : detector.IterationsCounted;

    private static bool UsersAddUp(SimulationPoint point, int users) => point.UserBitErrors is not { } errors
        || (errors.Count == users && errors.All(count => count >= 0) && errors.Sum(count => (decimal)count) == point.BitErrors);

    /// <summary>
    /// Without a code, codewords are counted whenever users are. A wrong frame has a wrong codeword, which has 1 to b wrong bits.
    /// </summary>
    private static bool SymbolsAddUp(SimulationPoint point, Experiment experiment) =>
        experiment.CodeBlocksPerSample is not null || point.UserBitErrors is null
            ? point.SymbolErrors is null
            : point.SymbolErrors is { } errors && errors >= point.FrameErrors && errors <= point.BitErrors
                && (Int128)errors * experiment.Link.BitsPerSymbol >= point.BitErrors;
}
