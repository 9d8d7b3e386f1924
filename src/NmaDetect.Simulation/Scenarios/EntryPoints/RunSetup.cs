using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation;

/// <summary>The scenario of a simulation, read and checked to the end on every rank.</summary>
internal sealed class RunSetup
{
    private readonly Ranks _ranks;
    private readonly BoundCurve? _bound;

    public RunSetup(Scenario scenario, Ranks ranks)
    {
        (Scenario, _ranks) = (new(scenario) { FindsRange = true }, ranks);
        Plan = Scenario.ReadPlan();
        _bound = ReadBound(Plan.Sweep with { IsAutomatic = false });
    }

    public ScenarioReader Scenario { get; }

    public RunPlan Plan { get; }

    /// <summary>The union bound to draw beside the results of a run, or null.</summary>
    public BoundCurve? BoundOf(SimulationRun run) => !Plan.Sweep.IsAutomatic ? _bound : run.Points.Count > 0 ? ReadBound(run.Sweep) : null;

    /// <summary>Locks the results folder, and takes up what is in it.</summary>
    /// <param name="alwaysSave">Whether a scenario without <c>out</c> gets a folder of its own, rather than none.</param>
    /// <param name="rule">When points end, in place of the scenario's own rule.</param>
    public SimulationRun Open(bool alwaysSave, StoppingRule? rule = null)
    {
        Scenario.Get(Keys.Mpi, false);
        bool fresh = Scenario.Get(Keys.Fresh, false);
        string? folder = alwaysSave ? Scenario.Get(Keys.Out, DefaultFolder()) : Scenario.OptionalText(Keys.Out);
        return new(Plan with { Rule = rule ?? Plan.Rule }, _ranks, ToResumption(), folder, fresh);
    }

    private BoundCurve? ReadBound(Sweep sweep) => !Scenario.Get(Keys.Bound, false) ? null
        : Plan.Experiment.CodeBlocksPerSample is null ? new(Scenario, Plan.Link, sweep)
        : throw Scenario.Error(Keys.Bound, "The union bound holds without a code. Leave out bound or code.");

    private string DefaultFolder()
    {
        int? iterations = Scenario.Has(Keys.Iterations) ? Scenario.Optional(Keys.Iterations) : null;
        return Path.Combine("results", $"{Scenario.ReadScheme()}-{ToResumption().Fingerprint(iterations)}");
    }

    private Resumption ToResumption() => new(
        Scenario.ToResults([]),
        mayChange: Keys.All.Where(key => key.MayChangeOnResume).Select(key => key.Name).ToHashSet(),
        atDefault: Keys.All.Where(key => !Scenario.Has(key)).Select(key => key.Name).ToHashSet());
}
