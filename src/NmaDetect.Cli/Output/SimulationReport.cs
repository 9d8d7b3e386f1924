using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>What <c>simulate</c> prints on stdout before the run.</summary>
internal static class SimulationReport
{
    /// <summary>A sentence for each detector and method that stored points have, and that the run does not.</summary>
    public static IEnumerable<string> MethodChanges(SimulationRun run) => run.Changed
        .Select(earlier => $"{earlier.Detector.Name} has changed since its points were stored, from '{earlier.Method}' to "
            + $"'{EarlierPoint.Describe(earlier.Detector.Method, earlier.Detector.Iterations)}'. "
            + "A point that gets more frames will mix the two. To start again instead, use --fresh.")
        .Distinct();

    public static void PrintHeader(ScenarioReader scenario, SimulationRun run, MpiJob? job)
    {
        RunPlan plan = run.Plan;
        Link link = plan.Link;
        Line("scheme", $"{scenario.ReadScheme()}: {link.Description}");
        Line("frame", $"{link.BitsPerFrame} bits, load {link.Load * 100:0.#}%");
        Line("channel", link.Channel.ToString());
        Line(plan.Experiment.IsWeighted ? "sampling" : "code", plan.Experiment.Description);
        Line("noise", Noise(plan));
        foreach (PlannedDetector detector in plan.Detectors)
        {
            Line("detector", $"{detector.Name}: {EarlierPoint.Describe(detector.Method, detector.Iterations)}");
            Line("warning", detector.Warning);
        }

        Line("run", $"{Stopping(plan.Rule)}; seed {plan.Seed}; {Plural.Of(plan.Threads, "thread")}");
        Line("mpi", job is null ? null
            : $"{Plural.Of(job.Size, "rank")} on {job.Library}; an all-gather takes {job.GatherMicroseconds:0.0} us");
        Array.ForEach([.. link.Notes], note => Line("note", note));
        Line("warning", plan.Sweep.IsAutomatic ? null : link.WarningAt(plan.Sweep.Points));
        Array.ForEach([.. scenario.Unused], key => Line("warning", $"{key.Name} has no effect in this scenario."));
        long earlier = run.AllPoints.Sum(point => point.Frames);
        Line("results", run.Folder!.Path + (earlier > 0 ? $" (carrying on from {Plural.Of(earlier, "frame")})" : ""));
        Array.ForEach([.. MethodChanges(run)], change => Line("warning", change));
        Console.WriteLine();
    }

    private static string Noise(RunPlan plan) => plan.Sweep.IsAutomatic
        ? $"{plan.Sweep.Axis} automatic: from a BER near {Waterfall.TopBer} until a curve meets its floor or the budget"
        : $"snr {Span(plan, point => $"{point.SnrDb:0.##}")} dB, ebn0 {Span(plan, point => $"{point.Ebn0Db:0.##}")} dB, "
            + $"n0 {Span(plan, point => $"{point.N0:G4}")}";

    private static string Span(RunPlan plan, Func<ResultPoint, string> text) =>
        plan.Sweep.Points is [var only] ? text(only) : $"{text(plan.Sweep.Points[0])} to {text(plan.Sweep.Points[^1])}";

    private static string Stopping(StoppingRule rule) =>
        $"a point ends at {Plural.Of(rule.Samples * rule.Experiment.FramesPerSample, "frame")}"
        + (rule.Errors > 0 ? $" or {Plural.Of(rule.Errors, rule.Experiment.CodeBlocksPerSample is null ? "frame error" : "block error")}"
            : "")
        + (rule.RelativeWidth > 0 ? $" or a relative width of {rule.RelativeWidth}" : "")
        + (rule.Seconds > 0 ? $" or {rule.Seconds} s" : "")
        + (rule.Floor > 0 ? $", and a curve below BER {PointText.Rate(rule.Floor)}" : "");

    private static void Line(string topic, string? text)
    {
        if (text is not null)
        {
            Console.WriteLine($"{topic,-10}{text}");
        }
    }
}
