using System.CommandLine;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Reports;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Commands;

/// <summary>Runs the benchmarks of a report, and stores its figures, its text and BenchmarkDotNet's own tables.</summary>
internal static class ReportCommand
{
    public const string BaselinesFolder = "perf-baselines", ResultsFolder = "bench/results";

    public static Command Create(Report report)
    {
        Option<bool> save = new("--save") { Description = $"Write to this CPU's folder in {BaselinesFolder}, not to {ResultsFolder}." };
        Command command = new(report.Name, report.Description) { save };
        command.TreatUnmatchedTokensAsErrors = false;
        command.SetAction(parsed => Run(report, parsed, parsed.GetValue(save)));
        return command;
    }

    private static int Run(Report report, ParseResult parsed, bool saves)
    {
        CaseRun run = new(parsed);
        if (saves && parsed.UnmatchedTokens is [var argument, ..])
        {
            throw new InputException($"A baseline is timed with the default job. Leave out --save or {argument}.");
        }

        InputOptions.Apply(parsed);
        if (Cases.Inputs.Current.ScenarioFile is not null)
        {
            throw new InputException($"{report.Name} has systems of its own. To time a scenario, leave out the command.");
        }

        if (run.Run(report.Classes, report.Cases, report.Repeats) is not { } summaries)
        {
            return ExitCodes.Failed;
        }

        Timings timings = Measurements.ToTimings(summaries);
        string folder = saves ? Path.Combine(BaselinesFolder, timings.Folder()) : ResultsFolder;
        timings.Save(Path.Combine(folder, $"{report.Name}.json"));
        if (summaries.Length > 0)
        {
            IEnumerable<string> firstRound = summaries.DistinctBy(ClassesOf).Select(Markdown);
            AtomicFile.WriteText(Path.Combine(folder, $"{report.Name}-benchmarkdotnet.md"), string.Join('\n', firstRound));
        }

        Console.Write(report.Write(timings, folder));
        return 0;
    }

    private static string Markdown(Summary summary)
    {
        AccumulationLogger text = new();
        MarkdownExporter.GitHub.ExportToLog(summary, text);
        return $"## {ClassesOf(summary)}\n\n{text.GetLog().ReplaceLineEndings("\n")}";
    }

    private static string ClassesOf(Summary summary) =>
        string.Join(", ", summary.BenchmarksCases.Select(benchmark => benchmark.Descriptor.Type.Name).Distinct());
}
