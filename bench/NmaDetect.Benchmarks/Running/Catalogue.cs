using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Running;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Running;

/// <summary>The benchmark classes of this program, and their cases.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<Type> Classes { get; } =
        [.. typeof(Catalogue).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(FrameBenchmarks)) && !type.IsAbstract)];

    /// <summary>The benchmarks of some classes whose cases are wanted, each name once unless <paramref name="repeats"/>.</summary>
    public static BenchmarkRunInfo[] Select(IEnumerable<Type> classes, Func<Case, bool> isWanted, IConfig config, bool repeats)
    {
        HashSet<string> names = [];
        IConfig filtered = config.AddFilter(new SimpleFilter(benchmark =>
            CaseOrNull(benchmark) is { } timed && isWanted(timed) && (names.Add(timed.Name) || repeats)));
        IEnumerable<BenchmarkRunInfo> runs = classes.Select(type => BenchmarkConverter.TypeToBenchmarks(type, filtered));
        return [.. runs.Where(run => run.BenchmarksCases.Length > 0)];
    }

    /// <summary>The cases that some classes have with the current <see cref="Inputs"/>.</summary>
    public static IEnumerable<Case> CasesOf(IEnumerable<Type> classes) => Select(classes, _ => true, ManualConfig.CreateEmpty(), false)
        .SelectMany(run => run.BenchmarksCases).Select(benchmark => FrameBenchmarks.CaseOf(benchmark)!);

    /// <summary>Null if the combination has no case, or lacks an input; <paramref name="onMissing"/> hears which.</summary>
    public static Case? CaseOrNull(BenchmarkCase benchmark, Action<string>? onMissing = null)
    {
        try
        {
            return FrameBenchmarks.CaseOf(benchmark);
        }
        catch (InputException error)
        {
            onMissing?.Invoke(error.Message);
            return null;
        }
    }
}
