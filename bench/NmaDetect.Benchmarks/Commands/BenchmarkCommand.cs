using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.ConsoleArguments;
using BenchmarkDotNet.ConsoleArguments.ListBenchmarks;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Reports;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Commands;

/// <summary>BenchmarkDotNet's own command line, over every benchmark class of this program.</summary>
internal static class BenchmarkCommand
{
    public static Command Create()
    {
        Command command = new("benchmarks") { TreatUnmatchedTokensAsErrors = false };
        InputOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        List<string> arguments = [.. parsed.UnmatchedTokens];
        (bool isValid, IConfig given, CommandLineOptions options) = ConfigParser.Parse([.. arguments], ConsoleLogger.Default);
        if (!isValid)
        {
            return arguments.Contains("--help") || arguments.Contains("--version") ? 0 : ExitCodes.BadInput;
        }

        InputOptions.Apply(parsed);
        arguments.AddRange(ImpliedFilter(given));
        ManualConfig config = Configuration.Create(arguments, options, ConsoleLogger.Default, InputOptions.Rounds(parsed));
        bool runs = options is { ListBenchmarkCaseMode: ListBenchmarkCaseMode.Disabled, PrintInformation: false };
        HashSet<string> leftOut = [];
        if (runs)
        {
            config.AddFilter(new SimpleFilter(benchmark => HasCase(benchmark, given, leftOut)));
        }

        string? listing = runs && options.UseDisassemblyDiagnoser ? KernelListing.Start(given) : null;
        Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(BenchmarkCommand).Assembly).Run([.. arguments], config)];
        WriteReports(summaries);
        if (File.Exists(listing))
        {
            Console.WriteLine($"The machine code of the kernels is in {listing}.");
        }

        foreach (string reason in leftOut)
        {
            Console.Error.WriteLine($"Left out: {reason}");
        }

        if (runs && summaries.Length == 0 && leftOut.Count == 0 && given.GetFilters().Any())
        {
            throw new InputException("No benchmark matches. A filter has * for any text, as in '*SpeedMap*'; --list flat shows the names.");
        }

        return !runs ? 0
            : summaries.Length == 0 || summaries.Any(summary => summary.HasCriticalValidationErrors) ? ExitCodes.BadInput
            : summaries.SelectMany(summary => summary.Reports).All(report => report.Success) ? 0
            : ExitCodes.Failed;
    }

    /// <summary>A scenario or a peer without a filter selects its own class.</summary>
    private static IEnumerable<string> ImpliedFilter(IConfig given)
    {
        string[] selected =
        [
            .. Inputs.Current.ScenarioFile is null ? [] : new[] { $"*.{nameof(OwnScenario)}.*" },
            .. Inputs.Current.Peers.Count == 0 ? [] : new[] { $"*.{nameof(ScmaAgainstPeers)}.*" },
        ];
        return selected.Length > 0 && !given.GetFilters().Any() ? selected.Prepend("--filter") : [];
    }

    /// <summary>Leaves out the combinations of parameters that have no case, and notes why if the user asked for them.</summary>
    private static bool HasCase(BenchmarkCase benchmark, IConfig given, HashSet<string> leftOut)
    {
        bool isAskedFor = given.GetFilters().Any() && given.GetFilters().All(filter => filter.Predicate(benchmark));
        return !benchmark.Descriptor.Type.IsSubclassOf(typeof(FrameBenchmarks))
            || Catalogue.CaseOrNull(benchmark, isAskedFor ? reason => leftOut.Add(reason) : null) is not null;
    }

    /// <summary>A run of one job that has the whole map or the whole sweep ends with their tables and pictures.</summary>
    private static void WriteReports(Summary[] summaries)
    {
        BenchmarkCase[] cases = [.. summaries.SelectMany(summary => summary.BenchmarksCases)];
        Report[] reports = [new MapReport(), new SweepReport()];
        foreach (Report report in reports.Where(report => cases.Any(benchmark => report.Classes.Contains(benchmark.Descriptor.Type))))
        {
            Timings timings = Measurements.ToTimings(summaries);
            if (cases.DistinctBy(benchmark => benchmark.Job.DisplayInfo).Count() == 1
                && report.Cases.All(timed => timings.Cases.ContainsKey(timed.Name)))
            {
                Console.Write($"\n{report.Write(timings, summaries[0].ResultsDirectoryPath)}");
            }
        }
    }
}
