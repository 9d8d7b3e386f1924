using System.Collections.Immutable;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Order;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace NmaDetect.Benchmarks.Running;

/// <summary>A parameter whose values share one baseline, as the methods of a class do.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SideBySideAttribute : Attribute;

/// <summary>Runs and shows the cases as they are declared, with those that share a baseline one after the other.</summary>
internal sealed class DeclaredOrder : IOrderer
{
    public bool SeparateLogicalGroups => true;

    public IEnumerable<BenchmarkCase> GetExecutionOrder(
        ImmutableArray<BenchmarkCase> benchmarksCase, IEnumerable<BenchmarkLogicalGroupRule>? order = null) =>
        benchmarksCase.GroupBy(benchmark => GetLogicalGroupKey(benchmarksCase, benchmark)).SelectMany(group => group);

    public IEnumerable<BenchmarkCase> GetSummaryOrder(ImmutableArray<BenchmarkCase> benchmarksCases, Summary summary) =>
        GetExecutionOrder(benchmarksCases);

    public IEnumerable<IGrouping<string, BenchmarkCase>> GetLogicalGroupOrder(
        IEnumerable<IGrouping<string, BenchmarkCase>> logicalGroups, IEnumerable<BenchmarkLogicalGroupRule>? order = null) => logicalGroups;

    public string GetHighlightGroupKey(BenchmarkCase benchmarkCase) => SharedParameters(benchmarkCase);

    public string GetLogicalGroupKey(ImmutableArray<BenchmarkCase> allBenchmarksCases, BenchmarkCase benchmarkCase)
    {
        string key = DefaultOrderer.Instance.GetLogicalGroupKey(allBenchmarksCases, benchmarkCase)!;
        string all = benchmarkCase.Parameters.ValueInfo;
        return benchmarkCase.Descriptor.Type.Name
            + (all.Length > 0 ? key.Replace(all, SharedParameters(benchmarkCase), StringComparison.Ordinal) : key);
    }

    private static string SharedParameters(BenchmarkCase benchmark) => string.Join(", ",
        from parameter in benchmark.Parameters.Items
        where benchmark.Descriptor.Type.GetProperty(parameter.Name)?.IsDefined(typeof(SideBySideAttribute), inherit: true) != true
        select parameter.Value);
}
