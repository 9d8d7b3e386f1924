using NmaDetect.Simulation;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>A scenario file of the user's, read as <c>nmadetect simulate</c> reads it, as workloads and detectors.</summary>
internal sealed class UserScenario
{
    private static (Inputs? Of, UserScenario? Scenario) s_read;

    private UserScenario(string name, Scenario scenario)
    {
        ScenarioReader reader = new(scenario);
        RunPlan plan = reader.ReadPlan();
        Workloads =
        [
            .. from level in scenario.HasSweep ? plan.Sweep.Points : [plan.Sweep.UsualLevel]
               select new Workload($"{name} at {plan.Sweep.Axis} {plan.Sweep.Position(level):0.######} dB", scenario, level.SnrDb)
               {
                   MostBer = Case.WorseThanGuessing,
                   MostCheapBer = Case.WorseThanGuessing,
                   Options = reader.ReadDetectorOptions(),
                   Seed = plan.Seed,
               },
        ];
        Detectors = [.. plan.Detectors.Select(detector => detector.Name)];
        Notes =
        [
            .. plan.Link.Notes,
            .. plan.Detectors.Select(detector => detector.Warning).OfType<string>(),
            .. reader.Unused.Where(key => key != Keys.Bound).Select(key => $"{key.Name} has no effect on this scenario."),
            .. plan.Experiment is UncodedExperiment ? [] : new[] { "Only the detector is timed, and the BER is that before decoding." },
        ];
    }

    /// <summary>That of <see cref="Inputs.Current"/>, or null.</summary>
    public static UserScenario? Current
    {
        get
        {
            if (!ReferenceEquals(s_read.Of, Inputs.Current))
            {
                Inputs inputs = Inputs.Current;
                s_read = (inputs, inputs.LoadScenario() is { } scenario ? new(Path.GetFileName(inputs.ScenarioFile)!, scenario) : null);
            }

            return s_read.Scenario;
        }
    }

    /// <summary>One for each level of the scenario's own sweep, or the usual level if it has none.</summary>
    public IReadOnlyList<Workload> Workloads { get; }

    public IReadOnlyList<string> Detectors { get; }

    /// <summary>What the user should know before reading the figures.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>On an uplink, jmpa is another name for mpa.</summary>
    public static Case CaseOf(Workload workload, string detector, LaneKind lanes) => workload.Link is MisoLink
        ? new ReceiverCase(workload, detector, lanes)
        : new DetectorCase(workload, DetectorNames.Find(detector) ?? DetectorKind.Mpa, lanes);
}
