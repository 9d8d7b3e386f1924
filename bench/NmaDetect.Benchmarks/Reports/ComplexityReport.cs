using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>
/// The papers' complexity claims three ways: by formula, by count and by the clock, with all detectors at one vector width.
/// </summary>
internal sealed class ComplexityReport : Report
{
    public override string Name => "complexity";

    public override string Description => "The MPAs and the AMP family on both papers' main set-ups: formula, count and time.";

    public override IReadOnlyList<Type> Classes => [typeof(StcGsmComplexity), typeof(SmComplexity)];

    /// <summary>Each table is set against the first case of its class, which is the baseline of the paper's claim.</summary>
    protected override string Describe(Timings timings, string folder) => string.Join('\n',
        from timed in Cases.Cast<DetectorCase>()
        group timed by (timed.Workload, timed.Lanes) into table
        select $"## {table.Key.Workload.Name} at {table.Key.Workload.Snr} dB, {Heading(table.Key.Lanes, timings)}\n\n"
            + TableOf([.. table], timings))
        + "\nAll figures are per frame. The counts of mpa-literal are scaled up from one resource and one user of each degree.\n";

    private static string TableOf(DetectorCase[] cases, Timings timings)
    {
        (Cost baseline, string over) = (timings[cases[0]], cases[0].Label);
        return Table(
            [
                "Detector", "Formula FLOPs", "Counted FLOPs", "Time", "GFLOP/s", "Allocated",
                $"Formula / {over}", $"Count / {over}", $"Time / {over}",
            ],
            from timed in cases
            let cost = timings[timed]
            select new[]
            {
                timed.Label,
                Whole(cost.FormulaFlops),
                Whole(cost.CountedFlops),
                cost.Time.AsTime(),
                Shown(cost.CountedFlops / cost.Time),
                $"{cost.AllocatedBytes:0.#} B",
                Shown(cost.FormulaFlops / baseline.FormulaFlops),
                Shown(cost.CountedFlops / baseline.CountedFlops),
                timed == cases[0] ? Shown(1.0) : Shown(cost.Time / baseline.Time),
            });
    }
}
