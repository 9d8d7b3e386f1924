using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.ConsoleArguments;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Commands;

/// <summary>Times the cases that a command has chosen, with any arguments for BenchmarkDotNet. Its log goes to stderr.</summary>
internal sealed class CaseRun
{
    private readonly ManualConfig _config;
    private readonly int _rounds;
    private readonly DirectoryInfo? _repository = FindRepository();

    public CaseRun(ParseResult parsed)
    {
        string[] arguments = [.. parsed.UnmatchedTokens];
        AccumulationLogger complaints = new();
        (bool isValid, IConfig given, CommandLineOptions options) = ConfigParser.Parse(arguments, complaints);
        if (!isValid || arguments is [[not '-', ..], ..])
        {
            throw new InputException($"{FirstComplaint(complaints) ?? $"'{arguments[0]}' is one argument too many."} See --help.");
        }

        if (given.GetFilters().Any() || given.GetJobs().Count() > 1)
        {
            throw new InputException(
                $"{parsed.CommandResult.Command.Name} times cases of its own, with one job. To filter, leave out the command.");
        }

        ILogger log = new TextLogger(Console.Error);
        _rounds = InputOptions.Rounds(parsed) ?? 1;
        _config = ManualConfig.Union(Configuration.Create(arguments, options, log, launches: null), given);
        _config.ArtifactsPath ??= Path.GetFullPath("BenchmarkDotNet.Artifacts");
        if (_repository is null)
        {
            // BenchmarkDotNet builds a benchmark's process from the source, which a copy of this program may not have.
            _config.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).AsMutator());
        }
    }

    /// <summary>
    /// The summaries of all rounds, or null if a case failed; stderr then names it. A round goes through all cases, so that a slow
    /// minute of the machine cannot take every timing of one.
    /// </summary>
    public Summary[]? Run(IEnumerable<Type> classes, IEnumerable<Case> cases, bool repeats)
    {
        HashSet<string> names = [.. cases.Select(timed => timed.Name)];
        List<Summary> all = [];
        for (int round = 0; round < _rounds; round++)
        {
            if (RunRound(classes, names, repeats) is not { } summaries)
            {
                return null;
            }

            all.AddRange(summaries);
        }

        return [.. all];
    }

    private Summary[]? RunRound(IEnumerable<Type> classes, HashSet<string> names, bool repeats)
    {
        BenchmarkRunInfo[] runs = Catalogue.Select(classes, timed => names.Contains(timed.Name), _config, repeats);
        Summary[] summaries = runs.Length == 0 ? [] : InRepository(() => BenchmarkRunner.Run(runs));
        ILookup<bool, string> timed = summaries.SelectMany(summary => summary.Reports)
            .ToLookup(report => report.Success, report => FrameBenchmarks.CaseOf(report.BenchmarkCase)!.Name);
        string[] failed = [.. names.Except(timed[true]).Union(timed[false])];
        if (failed.Length > 0)
        {
            string which = failed.Length > 1 && failed.Length == names.Count ? "all of them" : string.Join("; ", failed);
            Console.Error.WriteLine($"These cases failed to run, and the log above says why: {which}.");
        }

        return failed.Length == 0 ? summaries : null;
    }

    /// <summary>The parser puts its complaints under a heading, between its version and its help.</summary>
    private static string? FirstComplaint(AccumulationLogger complaints) => complaints.GetLog().Split("ERROR(S):")[^1]
        .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).FirstOrDefault();

    private static DirectoryInfo? FindRepository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "NmaDetect.sln")))
        {
            folder = folder.Parent;
        }

        return folder;
    }

    /// <summary>BenchmarkDotNet looks for the source from the current folder.</summary>
    private Summary[] InRepository(Func<Summary[]> run)
    {
        string current = Environment.CurrentDirectory;
        try
        {
            Environment.CurrentDirectory = _repository?.FullName ?? current;
            return run();
        }
        finally
        {
            Environment.CurrentDirectory = current;
        }
    }
}
