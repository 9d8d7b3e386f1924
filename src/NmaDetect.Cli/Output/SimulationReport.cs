using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>What <c>simulate</c> prints on stdout: a header before the run, and a table after it.</summary>
internal static class SimulationReport
{
    /// <summary>Two significant decimals, and for a point with no errors, its upper bound.</summary>
    public static string Ber(SimulationPoint point) => point.BitErrors > 0 ? Rate(point.Ber) : $"< {Rate(point.BerHigh)}";

    public static string Reason(SimulationPoint point) => point.StoppedBy.ToString().ToLowerInvariant();

    public static void PrintHeader(ScenarioReader scenario, SimulationRun run, MpiJob? job)
    {
        RunPlan plan = run.Plan;
        Link link = plan.Link;
        Line("scheme", $"{scenario.ReadScheme()}: {link.Description}");
        Line("frame", $"{link.BitsPerFrame} bits, load {link.Load * 100:0.#}%");
        Line("channel", link.Channel.ToString());
        Line("code", plan.Experiment.Description);
        Line("noise", $"snr {Span(plan, point => $"{point.SnrDb:0.##}")} dB, ebn0 {Span(plan, point => $"{point.Ebn0Db:0.##}")} dB, "
            + $"n0 {Span(plan, point => $"{point.N0:G4}")}");
        foreach (PlannedDetector detector in plan.Detectors)
        {
            bool toldAlready = detector.Iterations == 1 || detector.Method.Contains("iteration", StringComparison.Ordinal);
            Line("detector", $"{detector.Name}: {detector.Method}{(toldAlready ? "" : $", {detector.Iterations} iterations")}");
            Line("warning", detector.Warning);
        }

        Line("run", $"{Stopping(plan.Rule)}; seed {plan.Seed}; {Plural(plan.Threads, "thread")}");
        Line("mpi", job is null ? null
            : $"{Plural(job.Size, "rank")} on {job.Library}; an all-gather takes {job.GatherMicroseconds:0.0} us");
        Array.ForEach([.. link.Notes], note => Line("note", note));
        Line("warning", link.WarningAt(plan.Sweep.Points));
        Array.ForEach([.. scenario.Unused], key => Line("warning", $"{key.Name} has no effect in this scenario."));
        long earlier = run.AllPoints.Sum(point => point.Frames);
        Line("results", run.Folder!.Path + (earlier > 0 ? $" (carrying on from {Plural(earlier, "frame")})" : ""));
        Console.WriteLine();
    }

    public static void PrintTable(IReadOnlyList<SimulationPoint> points)
    {
        bool coded = points.Any(point => point.CodeBlocks is not null);
        TextTable table = new(
            "detector", "snr dB", "ebn0 dB", "frames", "bit errors", coded ? "block errors" : "frame errors",
            "BER", "95% interval", coded ? "BLER" : "FER", "stopped by", "us/frame");
        foreach (SimulationPoint point in points)
        {
            table.Add(
                point.Detector, $"{point.SnrDb:0.00}", $"{point.Ebn0Db:0.00}", $"{point.Frames}", $"{point.BitErrors}",
                $"{point.FrameErrors}", Ber(point), $"{Rate(point.BerLow)} to {Rate(point.BerHigh)}", point.Fer > 0 ? Rate(point.Fer) : "-",
                Reason(point), $"{point.DetectorSeconds * 1e6 / point.Frames:0.000}");
        }

        table.Print();
    }

    private static string Rate(double value) => value == 0 ? "0" : $"{value:0.00e+0}";

    private static string Plural(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Span(RunPlan plan, Func<ResultPoint, string> text) =>
        plan.Sweep.Points is [var only] ? text(only) : $"{text(plan.Sweep.Points[0])} to {text(plan.Sweep.Points[^1])}";

    private static string Stopping(StoppingRule rule) =>
        $"a point ends at {Plural(rule.Samples * rule.Experiment.FramesPerSample, "frame")}"
        + (rule.Errors > 0 ? $" or {Plural(rule.Errors, rule.Experiment.CodeBlocksPerSample is null ? "frame error" : "block error")}" : "")
        + (rule.RelativeWidth > 0 ? $" or a relative width of {rule.RelativeWidth}" : "")
        + (rule.Seconds > 0 ? $" or {rule.Seconds} s" : "")
        + (rule.Floor > 0 ? $", and a curve below BER {Rate(rule.Floor)}" : "");

    private static void Line(string topic, string? text)
    {
        if (text is not null)
        {
            Console.WriteLine($"{topic,-10}{text}");
        }
    }
}
