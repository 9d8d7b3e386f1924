using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>
/// The two main set-ups with one size changed at a time, each point at a BER near 1e-3. Where the ratio of Mpa passes 1, AMP has
/// overtaken it. SM also has the best of its paper's AMP family, EAMP-EP.
/// </summary>
[BenchmarkCategory(FrameColumns.Complexity, "Sweep")]
public class ComplexitySweep : DetectorBenchmarks
{
    /// <summary>The literal MPA is timed up to about the size of the STC/GSM main set-up, where one call takes seconds.</summary>
    private const double LongestLiteral = 1.3e9;

    private static readonly Workload s_stcGsm = Point("stc-gsm --snr -2"), s_sm = Point("sm --rx 16 --snr -0.4");

    internal static IReadOnlyList<SweepLine> Lines { get; } =
    [
        new("STC/GSM", SweepAxis.Codewords,
        [
            Point("stc-gsm --tx 3 --snr -3"), Point("stc-gsm --tx 4 --snr -2"), s_stcGsm, Point("stc-gsm --tx 7 --snr -1"),
            Point("stc-gsm --order 4 --snr -1.5"),
        ]),
        new("STC/GSM", SweepAxis.Users,
        [
            Point("stc-gsm --users 8 --snr -2"), Point("stc-gsm --users 16 --snr -2"), s_stcGsm, Point("stc-gsm --users 32 --snr -2"),
        ]),
        new("STC/GSM", SweepAxis.Antennas,
        [
            Point("stc-gsm --rx 1 --snr 17"), Point("stc-gsm --rx 2 --snr 10"), Point("stc-gsm --rx 4 --snr 5"),
            Point("stc-gsm --rx 8 --snr 2"), s_stcGsm,
        ]),
        new("SM", SweepAxis.Codewords,
        [
            Point("sm --rx 16 --order 2 --snr -1"), s_sm, Point("sm --rx 16 --order 8 --snr 4"),
            Point("sm --rx 16 --order 16 --snr 5.5", mostCheapBer: 0.2), Point("sm --rx 16 --order 32 --snr 9", mostCheapBer: 0.42),
        ]),
        new("SM", SweepAxis.Users,
        [
            Point("sm --rx 16 --users 8 --snr -0.4"), Point("sm --rx 16 --users 16 --snr -0.4"), s_sm,
            Point("sm --rx 16 --users 32 --snr -0.4"), Point("sm --rx 16 --users 40 --snr -0.4"),
        ]),
        new("SM", SweepAxis.Antennas,
        [
            Point("sm --rx 1 --snr 24", mostCheapBer: 0.48), Point("sm --rx 2 --snr 13"), Point("sm --rx 4 --snr 7.5"),
            Point("sm --rx 8 --snr 3"), s_sm,
        ]),
    ];

    public static IEnumerable<Workload> Systems => Lines.SelectMany(line => line.Points).Distinct();

    public override IEnumerable<LaneKind> Widths => [Vectors.Widest];

    [ParamsSource(nameof(Systems))]
    public Workload Scheme { get; set; } = s_stcGsm;

    private protected override Workload Workload => Scheme;

    [Benchmark(Baseline = true)]
    public void Amp() => NextCall();

    [Benchmark]
    public void EampEp() => NextCall();

    [Benchmark]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MpaLiteral() => NextCall();

    private protected override Case? CaseOf(DetectorKind kind)
    {
        Codebook codebook = Scheme.Link.Codebook;
        double? literalWork = Scheme.DenseFmas * codebook.Graph.MaxUsersPerResource * Scheme.Link.ReceiveAntennas * codebook.Slots;
        return kind switch
        {
            DetectorKind.MpaLiteral when literalWork > LongestLiteral => null,
            DetectorKind.EampEp when codebook.Slots > 1 => null,
            _ => base.CaseOf(kind),
        };
    }

    /// <summary>The SM paper's plain AMP breaks down with a large QAM or one antenna. There it is held to its simulated BER.</summary>
    private static Workload Point(string flags, double? mostCheapBer = null) =>
        Workload.Of(flags, leastFrames: 16, mostCheapBer: mostCheapBer);
}

/// <summary>The points of one scheme along one size.</summary>
internal sealed record SweepLine(string Scheme, SweepAxis Axis, IReadOnlyList<Workload> Points);

/// <summary>A size that is swept.</summary>
internal sealed record SweepAxis(string Symbol, string Title, bool Doubles, Func<Workload, int> Of)
{
    public static readonly SweepAxis Codewords = new("M", "Codewords", true, point => point.Link.Codebook.Codewords);

    public static readonly SweepAxis Users = new("d", "Users on a resource", false, point => point.Link.Codebook.Graph.MaxUsersPerResource);

    public static readonly SweepAxis Antennas = new("R", "Receive antennas", true, point => point.Link.ReceiveAntennas);
}
