using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>What sixteen codewords on four distinct points cost, beside four codewords.</summary>
internal sealed class ProjectionReport : Report
{
    public override string Name => "projection";

    public override string Description => "4 x 6 SCMA with M = 16 on four distinct points, against M = 4.";

    public override IReadOnlyList<Type> Classes => [typeof(LowProjection)];

    protected override string Describe(Timings timings, string folder) => string.Join('\n', Vectors.All.Select(lanes =>
        $"## {Heading(lanes, timings)}\n\n" + Table(
            ["Detector", "M = 4", "M = 16 on 4 points", "Ratio"],
            LowProjection.Detectors.Select(kind => Row(new(Workloads.Scma, kind, lanes), timings)))));

    private static string[] Row(DetectorCase four, Timings timings)
    {
        (Figure small, Figure large) = (timings[four].Time, timings[four with { Workload = LowProjection.Sixteen }].Time);
        return [four.Label, small.AsTime(), large.AsTime(), Shown(large / small)];
    }
}
