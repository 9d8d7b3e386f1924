using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using BenchmarkDotNet.Environments;
using BenchmarkDotNet.Reports;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Running;

/// <summary>From BenchmarkDotNet's reports to figures with their spread.</summary>
internal static class Measurements
{
    /// <summary>The CPU's name. Virtual machines give one name to many generations, so it has the family and model too.</summary>
    private static string Cpu
    {
        get
        {
            int id = X86Base.IsSupported ? X86Base.CpuId(1, 0).Eax : 0;
            (int family, int model) = (((id >> 8) & 15) + ((id >> 20) & 255), ((id >> 4) & 15) | ((id >> 12) & 0xF0));
            string name = HostEnvironmentInfo.GetCurrent().Cpu.Value.ProcessorName ?? "unknown CPU";
            return id == 0 ? name : $"{name} (family {family}, model {model})";
        }
    }

    /// <summary>The nanoseconds of one FMA at the peak, over all processes that ran at a width; null if none did.</summary>
    public static Figure? TimeOfFma(IEnumerable<BenchmarkReport> reports, LaneKind lanes)
    {
        double[] times =
        [
            .. from report in reports
               where Fact.PeakFmas.Of(report) is not null && lanes.Equals(report.BenchmarkCase.Parameters[nameof(FrameBenchmarks.Lanes)])
               select 1 / Fact.PeakFmas.Of(report)!.Value,
        ];
        return times.Length > 0 ? Figure.Of(times) : null;
    }

    /// <summary>The run as it is stored. A case that several classes have gets the iterations of all of them.</summary>
    public static Timings ToTimings(IEnumerable<Summary> summaries)
    {
        BenchmarkReport[] reports = [.. summaries.SelectMany(summary => summary.Reports).Where(report => report.Success)];
        Dictionary<string, Cost> costs = Vectors.All.ToDictionary(FmaPeak.NameOf, lanes =>
            Cost.Of(TimeOfFma(reports, lanes) ?? Figure.Of([.. Enumerable.Range(0, 5).Select(_ => 1 / FmaPeak.Measure(lanes))])));
        var byName = reports.GroupBy(report => FrameBenchmarks.CaseOf(report.BenchmarkCase)?.Name);
        foreach (var same in byName.Where(same => same.Key is not null))
        {
            costs[same.Key!] = Cost.Of(TimeOfFrame(same)) with
            {
                AllocatedBytes = same.Max(AllocatedBytes),
                Iterations = same.Sum(report => report.GetResultRuns().Count),
                Ber = Fact.Ber.Of(same.First()),
                FormulaFlops = Fact.FormulaFlops.Of(same.First()),
                CountedFlops = same.Max(Fact.CountedFlops.Of),
                WorkspaceBytes = (long?)(1e6 * Fact.Workspace.Of(same.First()) + 0.5),
            };
        }

        return new(Cpu, RuntimeInformation.FrameworkDescription, costs);
    }

    /// <summary>In nanoseconds, over the iterations of all rounds.</summary>
    private static Figure TimeOfFrame(IEnumerable<BenchmarkReport> reports) =>
        Figure.Of([.. reports.SelectMany(report => report.GetResultRuns()).Select(run => run.Nanoseconds / run.Operations)]);

    /// <summary>The memory diagnoser counts the runtime's own threads too, so what the calling thread allocates caps it.</summary>
    private static double AllocatedBytes(BenchmarkReport report) =>
        Math.Min(report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0, Fact.OwnBytes.Of(report) ?? 0);
}
