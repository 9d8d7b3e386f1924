using System.Reflection;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Running;

/// <summary>What a paper claims for the ratio of this benchmark to the baseline.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ClaimAttribute(string ratio) : Attribute
{
    public string Ratio => ratio;
}

/// <summary>The columns that follow from a case's Mean and its <see cref="Fact"/>s, each to the digits that its spread allows.</summary>
internal static class FrameColumns
{
    /// <summary>The category of the benchmarks that get ratios by formula and by count.</summary>
    public const string Complexity = "Complexity";

    public static IColumn[] All =>
    [
        new TextColumn("Claim", ColumnCategory.Baseline, 10, "The ratio that the paper claims", (_, benchmark) =>
            benchmark.Descriptor.WorkloadMethod.GetCustomAttribute<ClaimAttribute>()?.Ratio),
        Ratio("Formula ratio", 11, Fact.FormulaFlops),
        Ratio("Count ratio", 12, Fact.CountedFlops),
        PerTime("Mbit/s", 0, "Millions of bits a second on one core", (_, _, timed) => 1e3 * timed.BitsPerFrame),
        PerTime("GFLOP/s", 1, "Counted FLOPs over time", (_, report, _) => Fact.CountedFlops.Of(report)),
        PerTime(
            "Dense limit %",
            2,
            "Speed as a share of the dense limit: the core's FMAs per second over 2 N M^d iterations",
            (summary, _, timed) => 100 * timed.DenseFmas * Measurements.TimeOfFma(summary.Reports, timed.Lanes)),
    ];

    private static TextColumn PerTime(string name, int place, string legend, Func<Summary, BenchmarkReport, Case, Figure?> amount) =>
        new(name, ColumnCategory.Custom, place, legend, (summary, benchmark) =>
            summary[benchmark] is { ResultStatistics: { } time } report && FrameBenchmarks.CaseOf(benchmark) is { } timed
                ? (amount(summary, report, timed) / new Figure(time.Mean, time.N > 1 ? time.StandardDeviation : null))?.Digits
                : null);

    private static TextColumn Ratio(string name, int place, Fact flops) =>
        new(name, ColumnCategory.Baseline, place, $"{flops.DisplayName} over those of the baseline", (summary, benchmark) =>
            benchmark.Descriptor.HasCategory(Complexity) && summary.GetBaseline(summary.GetLogicalGroupKey(benchmark)) is { } baseline
                ? ((Figure?)(flops.Of(summary[benchmark]) / flops.Of(summary[baseline])))?.Digits
                : null);

    /// <summary>A column that is shown if any row has a value.</summary>
    private sealed record TextColumn(
        string ColumnName, ColumnCategory Category, int PriorityInCategory, string Legend, Func<Summary, BenchmarkCase, string?> Text)
        : IColumn
    {
        public string Id => ColumnName;

        public bool AlwaysShow => true;

        public bool IsNumeric => true;

        public UnitType UnitType => UnitType.Dimensionless;

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase) => Text(summary, benchmarkCase) ?? "NA";

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

        public bool IsAvailable(Summary summary) => summary.BenchmarksCases.Any(benchmark => Text(summary, benchmark) is not null);

        public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;
    }
}
