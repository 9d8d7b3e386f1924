using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>What each detector pays in SNR for its speed: time per frame against the loss to the MPA at a BER of 1e-3.</summary>
internal sealed class TradeoffReport : Report
{
    private const double TargetBer = 1e-3;

    private static readonly DetectorKind[] s_general =
        [DetectorKind.Mpa, DetectorKind.MaxLog, DetectorKind.Auto, DetectorKind.Pairwise, DetectorKind.Ep];

    private static readonly Study[] s_studies =
    [
        new(Workloads.StcGsm, "-2:1:1", 10_000, [.. s_general, DetectorKind.Amp]),
        new(Workloads.Sm, "-2:1:3", 10_000, [.. s_general, DetectorKind.Amp, DetectorKind.Eamp, DetectorKind.EampEp]),
        new(Workloads.Scma, "18:1:21", 400_000, [.. s_general, DetectorKind.Ml, DetectorKind.Map]),
    ];

    public override string Name => "tradeoff";

    public override string Description => "Time per frame against SNR loss, for every detector.";

    public override IReadOnlyList<Type> Classes =>
        [typeof(StcGsmPaper), typeof(LowComplexitySmPaper), typeof(ScmaDetectors), typeof(StcGsmComplexity), typeof(SmComplexity)];

    public override IEnumerable<Case> Cases => s_studies.SelectMany(study => study.Cases);

    public override bool Repeats => false;

    protected override string Describe(Timings timings, string folder) =>
        string.Join('\n', s_studies.Select(study => Section(study, Measure(study, timings), folder)));

    private static Row[] Measure(Study study, Timings timings)
    {
        Scenario scenario = study.Workload.Scenario.With("snr", study.Sweep).With("frames", study.Frames).With("errors", 0);
        ILookup<string, SimulationPoint> curves =
            Simulator.Run(scenario.With("detector", study.Kinds.Select(kind => kind.Name()).ToArray())).ToLookup(point => point.Detector);
        return [.. study.Cases.Select(timed =>
        {
            // The literal MPA has the LLRs of the MPA, and is far too slow to simulate again.
            IEnumerable<SimulationPoint> curve = curves[timed.Kind == DetectorKind.MpaLiteral ? "mpa" : timed.Kind.Name()];
            return new Row(timed.Kind.Name(), timings[timed].Time, Crossing(curve) - Crossing(curves["mpa"]), curve.First());
        })];
    }

    private static string Section(Study study, Row[] rows, string folder)
    {
        string name = study.Workload.Name;
        IEnumerable<PlotSeries> points = rows.Where(row => row.Loss is not null)
            .Select(row => new PlotSeries(row.Name, [new(row.Loss!.Value, row.Time.Value / 1e3)]) { Line = false });
        new LinePlot(name, new("SNR loss to mpa at BER 10^{-3} (dB)"), new("Time per frame (µs)", Logarithmic: true), [.. points])
            .Save(Path.Combine(folder, $"tradeoff-{Stem(name)}.svg"), new() { Title = name });
        return $"## {name}: {study.Frames:N0} frames a point, the same for all detectors\n\n" + Table(
            ["Detector", "Time per frame", "Loss (dB)", $"BER at {rows[0].First.SnrDb} dB"],
            rows.Select(row => new[]
            {
                row.Name,
                row.Time.AsTime(),
                row.Loss is { } loss ? $"{loss:0.00;-0.00;0.00}" : "not reached",
                $"{row.First.Ber:0.00e0}",
            }));
    }

    /// <summary>The SNR at the target, on a straight line in log BER between the two points around it.</summary>
    private static double? Crossing(IEnumerable<SimulationPoint> curve) => (
        from pair in curve.Zip(curve.Skip(1))
        where pair.First.Ber >= TargetBer && pair.Second.Ber is > 0 and < TargetBer
        let share = Math.Log(TargetBer / pair.First.Ber) / Math.Log(pair.Second.Ber / pair.First.Ber)
        select (double?)double.Lerp(pair.First.SnrDb, pair.Second.SnrDb, share)).FirstOrDefault();

    private sealed record Row(string Name, Figure Time, double? Loss, SimulationPoint First);

    private sealed record Study(Workload Workload, string Sweep, int Frames, DetectorKind[] Kinds)
    {
        public IEnumerable<DetectorCase> Cases =>
            Kinds.Append(DetectorKind.MpaLiteral).Select(kind => new DetectorCase(Workload, kind, Vectors.Widest));
    }
}
