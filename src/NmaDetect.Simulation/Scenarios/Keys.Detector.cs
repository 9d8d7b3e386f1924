namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<string[]> Detector = new(
        "detector",
        KeyGroup.Detector,
        $"A comma list of {string.Join(", ", DetectorChoices)}. Default auto.",
        text => ValueText.Choices(text, DetectorChoices))
    {
        Placeholder = "names",
        MayChangeOnResume = true,
    };

    // Each point records its detector's iterations, and a resumed run compares those.
    public static readonly Key<int> Iterations = Extensible(Key.Integer(
        "iterations", KeyGroup.Detector, "Iterations. Default: each detector's own.", 1, Limits.Iterations, "A few dozen are enough."));

    public static readonly Key<string> Schedule =
        Key.Choice("schedule", KeyGroup.Detector, "The order of updates in the MPAs and pairwise", "flooding", "layered");

    public static readonly Key<double> Damping =
        Key.Real("damping", KeyGroup.Detector, "The share of its old value that a message keeps. Default: each detector's own.", 0, 0.999);

    public static readonly Key<bool> EarlyStop =
        Key.Switch("early-stop", KeyGroup.Detector, "Leave a frame once its beliefs settle (the MPAs and pairwise).");

    public static readonly Key<double> CancellationThreshold = Key.Real(
        "cancellation-threshold", KeyGroup.Detector, "The posterior above which eamp and eamp-ep cancel a user. Default 0.99.", 0.001, 1);

    public static readonly Key<int> CancellationPeriod = Key.Integer(
        "cancellation-period", KeyGroup.Detector, "Iterations between rounds of cancellation. Default 5.", 1, Limits.Iterations);

    public static readonly Key<int> RefreshPeriod = Key.Integer(
        "refresh-period",
        KeyGroup.Detector,
        "Iterations between refreshes of the beliefs of eamp-ep. Default 1; its paper has 5.",
        1,
        Limits.Iterations);

    public static readonly Key<bool> PerIteration =
        Key.Switch("per-iteration", KeyGroup.Run, "Also count the BER after each iteration, and draw convergence.svg.");

    /// <summary>The names that the key <c>detector</c> takes.</summary>
    public static string[] DetectorChoices => [.. DetectorNames.All, "jmpa", "zf-mpa", "zf-mpa-weighted", "zf", "mmse"];

    /// <summary>The options that the detector keys give.</summary>
    public static DetectorOptions ReadDetectorOptions(this ScenarioReader scenario)
    {
        DetectorOptions defaults = new();
        return new()
        {
            Iterations = scenario.Optional(Iterations),
            Schedule = scenario.OptionalText(Schedule) is { } name ? Enum.Parse<Schedule>(name, ignoreCase: true) : null,
            Damping = (float?)scenario.Optional(Damping),
            EarlyStop = scenario.Optional(EarlyStop),
            CancellationThreshold = (float)scenario.Get(CancellationThreshold, Math.Round(defaults.CancellationThreshold, 6)),
            CancellationPeriod = scenario.Get(CancellationPeriod, defaults.CancellationPeriod),

            // Recorded only if given, so that results stored without this key keep their folder and can be resumed.
            RefreshPeriod = scenario.Has(RefreshPeriod) ? scenario.Get(RefreshPeriod, 1) : null,
        };
    }
}
