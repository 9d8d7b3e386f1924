using System.CommandLine;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Commands;

/// <summary>Sets the stored runs against the baselines.</summary>
internal static class CompareCommand
{
    private const string Results = ReportCommand.ResultsFolder, Baselines = ReportCommand.BaselinesFolder;

    public static Command Create()
    {
        Option<string?> baseline = new("--baseline") { Description = $"The folder to compare with; by default this CPU's in {Baselines}." };
        Option<double> tolerance = new("--tolerance") { Description = "The slowdown that still passes.", DefaultValueFactory = _ => 0.2 };
        Command command = new("compare", $"Compare the runs in {Results} with the baselines. Exits 1 on a regression or an unmatched case.")
        {
            baseline, tolerance,
        };
        command.SetAction(parsed => parsed.GetValue(tolerance) is > -1 and < double.PositiveInfinity and var share
            ? Run(parsed.GetValue(baseline), share)
            : throw new InputException("--tolerance must be a share, such as 0.2."));
        return command;
    }

    private static int Run(string? baselineFolder, double tolerance)
    {
        List<Comparison> comparisons = [];
        SortedSet<string> ofPeers = [];
        foreach (string path in Directory.Exists(Results) ? Directory.GetFiles(Results, "*.json").Order().ToArray() : [])
        {
            Timings run = Timings.Load(path);
            string saved = Path.Combine(baselineFolder ?? Path.Combine(Baselines, run.Folder()), Path.GetFileName(path));
            Timings baseline = File.Exists(saved) ? Timings.Load(saved)
                : !run.Cases.Keys.Any(Comparison.IsCompared) ? run
                : throw new InputException($"There is no baseline {saved}. Run that report with --save, or give another --baseline.");
            comparisons.AddRange(Comparison.Of(run, baseline, tolerance));
            ofPeers.UnionWith(run.Cases.Keys.Concat(baseline.Cases.Keys).Where(Comparison.IsAboutPeers));
        }

        if (comparisons.Count == 0)
        {
            throw new InputException($"Run a report first: {Results} has nothing to compare.");
        }

        TextTable table = new("case", "time / baseline", "verdict");
        comparisons.ForEach(row => table.Add(row.Case, row.Ratio?.ToString() ?? "", Word(row.Verdict)));
        table.Print();
        PrintNames("Not compared, as they come with --peer", ofPeers);
        PrintNames("Unmatched", comparisons.Where(row => row.Ratio is null).Select(row => row.Case));
        PrintNames("Regressed", comparisons.Where(row => row.Verdict is Verdict.Slower or Verdict.Allocates).Select(row => row.Case));
        if (comparisons.Any(row => row.Verdict != Verdict.Ok))
        {
            return ExitCodes.Failed;
        }

        Console.WriteLine("No regression.");
        return 0;
    }

    private static string Word(Verdict verdict) => verdict switch
    {
        Verdict.Ok => "ok",
        Verdict.Slower => "SLOWER",
        Verdict.Allocates => "ALLOCATES",
        Verdict.NotInBaseline => "NOT IN THE BASELINE",
        _ => "NOT IN THE RUN",
    };

    private static void PrintNames(string heading, IEnumerable<string> names)
    {
        if (string.Join("; ", names) is { Length: > 0 } list)
        {
            Console.WriteLine($"{heading}: {list}.");
        }
    }
}
