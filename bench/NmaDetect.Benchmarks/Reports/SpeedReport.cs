using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>Each detector's speed on one core against its yardstick: the dense limit, the FMA peak, another case or the peers.</summary>
internal sealed class SpeedReport : Report
{
    public override string Name => "speed";

    public override string Description => "The detectors against the dense limit, the FMA peak and any peers.";

    public override IReadOnlyList<Type> Classes =>
        [typeof(ScmaAgainstPeers), typeof(StcGsmPaper), typeof(LowComplexitySmPaper), typeof(OneFrameACall), typeof(Scale)];

    public override IEnumerable<Case> Cases =>
        [.. Vectors.All.SelectMany(Rows).Select(row => row.Case), .. HasPeers ? new PeersReport().Cases : []];

    private static bool HasPeers => Inputs.Current.Peers.Count > 0;

    protected override string Describe(Timings timings, string folder) => string.Join('\n',
    [
        .. Vectors.All.Select(lanes => $"## {Heading(lanes, timings)}\n\n" + Table(
            ["Case", "Time per frame", "Result", "Workspace", "Allocated"],
            Rows(lanes).Select(row => new[]
            {
                $"{row.Case.Workload.Name}, {row.Case.Label}",
                timings[row.Case].Time.AsTime(),
                row.Result(timings),
                $"{timings[row.Case].WorkspaceBytes / 1e6:0.00} MB",
                $"{timings[row.Case].AllocatedBytes:0.#} B",
            }))),
        .. HasPeers ? new[] { PeersReport.Tables(timings) } : [],
    ]);

    private static Row FramesASecond(DetectorCase timed) => new(timed, timings => $"{1e3 / timings[timed].Time} million frames/s");

    private static Row OfDenseLimit(DetectorCase timed) => new(timed, timings => $"{timings.ShareOfDenseLimit(timed)}% of the dense limit");

    private static Row OfPeak(DetectorCase timed) => new(timed, timings =>
        $"{100 * timings[timed].CountedFlops / timings[timed].Time / timings.PeakGflops(timed.Lanes)}% of peak FLOP/s");

    private static Row OfBatched(DetectorCase batched)
    {
        DetectorCase alone = batched with { OneFrameACall = true };
        return new(alone, timings => $"{timings[alone].Time / timings[batched].Time} times the batched cost");
    }

    private static Row PerUser(DetectorCase small)
    {
        DetectorCase large = small with { Workload = Scale.Tenfold };
        return new(large, timings =>
        {
            double users = (double)large.BitsPerFrame / small.BitsPerFrame;
            return $"per user, {timings[large].Time / timings[small].Time / users} times the time "
                + $"and {timings[large].WorkspaceBytes / users / timings[small].WorkspaceBytes:0.00} times the memory of K=24";
        });
    }

    private static IEnumerable<Row> Rows(LaneKind lanes)
    {
        (Workload scma, Workload sm, Workload stcGsm) = (Workloads.Scma, Workloads.Sm, Workloads.StcGsm);
        DetectorCase On(Workload workload, DetectorKind kind = DetectorKind.Mpa) => new(workload, kind, lanes);
        return
        [
            FramesASecond(On(scma)),
            OfDenseLimit(On(sm)),
            OfDenseLimit(On(stcGsm)),
            OfDenseLimit(On(sm) with { NothingSkipped = true }),
            OfDenseLimit(On(stcGsm) with { NothingSkipped = true }),
            OfDenseLimit(On(Scale.WithQpsk)),
            OfDenseLimit(On(Scale.WithFourUsers)),
            OfDenseLimit(On(stcGsm, DetectorKind.Pairwise)),
            OfDenseLimit(On(sm, DetectorKind.Auto)),
            OfDenseLimit(On(stcGsm, DetectorKind.Auto)),
            OfPeak(On(stcGsm, DetectorKind.Amp)),
            OfPeak(On(sm, DetectorKind.Amp)),
            OfPeak(On(sm, DetectorKind.Eamp)),
            OfPeak(On(sm, DetectorKind.EampEp)),
            OfBatched(On(scma)),
            OfBatched(On(sm)),
            OfBatched(On(stcGsm)),
            OfBatched(On(stcGsm, DetectorKind.Auto)),
            OfBatched(On(stcGsm, DetectorKind.Amp)),
            OfBatched(On(sm, DetectorKind.Eamp)),
            PerUser(On(stcGsm)),
            PerUser(On(stcGsm, DetectorKind.Auto)),
            PerUser(On(stcGsm, DetectorKind.Amp)),
        ];
    }

    private sealed record Row(DetectorCase Case, Func<Timings, string> Result);
}
