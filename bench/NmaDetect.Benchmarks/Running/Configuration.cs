using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.ConsoleArguments;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using Perfolizer.Horology;

namespace NmaDetect.Benchmarks.Running;

/// <summary>BenchmarkDotNet's defaults, with the columns of this field, the memory diagnoser and a job for many cases.</summary>
internal static class Configuration
{
    /// <param name="arguments">BenchmarkDotNet's own arguments.</param>
    /// <param name="options">What it made of them.</param>
    /// <param name="log">Where it writes.</param>
    /// <param name="launches">The processes that each case is timed in, or null to leave that to the job.</param>
    public static ManualConfig Create(IReadOnlyList<string> arguments, CommandLineOptions options, ILogger log, int? launches)
    {
        IConfig defaults = DefaultConfig.Instance;
        FactsDiagnoser facts = new();
        Job job = SetsPace(arguments, options) ? Job.Default.WithEngineFactory(new FrameEngine()) : DefaultJob();
        job = launches is { } count ? job.WithLaunchCount(count) : job;
        return ManualConfig.CreateEmpty()
            .AddColumnProvider([.. defaults.GetColumnProviders()])
            .AddExporter([.. defaults.GetExporters()])
            .AddAnalyser([.. defaults.GetAnalysers()])
            .AddValidator([.. defaults.GetValidators()])
            .AddLogger(log, facts)
            .AddDiagnoser(MemoryDiagnoser.Default, facts)
            .AddColumn(FrameColumns.All)
            .HideColumns(Column.AllocRatio)
            .WithOrderer(new DeclaredOrder())
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(80))
            .WithBuildTimeout(TimeSpan.FromMinutes(options.TimeOutInSeconds is null ? 10 : 2))

            // A mutator is laid over any job that the arguments choose. The analyzers have passed this source already.
            .AddJob(job.WithArguments([new MsBuildArgument("/p:RunAnalyzers=false")]).AsMutator());
    }

    /// <summary>Whether the arguments choose a job or its iteration counts. If so, the rest are BenchmarkDotNet's defaults.</summary>
    public static bool SetsPace(IReadOnlyList<string> arguments, CommandLineOptions options) =>
        !options.BaseJob.Equals("Default", StringComparison.Ordinal)
        || arguments.Any(argument => argument.Split('=')[0].ToLowerInvariant() is "-j" or "--job")
        || options.RunOncePerIteration || options.RunStrategy is not null || options.InvocationCount is not null
        || (options.IterationCount ?? options.MinIterationCount ?? options.MaxIterationCount) is not null
        || (options.WarmupIterationCount ?? options.MinWarmupIterationCount ?? options.MaxWarmupIterationCount) is not null;

    /// <summary>
    /// Iterations stay above the 100 ms that BenchmarkDotNet recommends. Its own default takes up to a minute for a case on a noisy
    /// machine. A call takes a microsecond or more, so its overhead needs no measuring.
    /// </summary>
    private static Job DefaultJob() => Job.Default
        .WithEngineFactory(new DefaultFrameEngine())
        .WithIterationTime(TimeInterval.FromMilliseconds(170))
        .WithWarmupCount(2)
        .WithIterationCount(12)
        .WithEvaluateOverhead(false);
}
