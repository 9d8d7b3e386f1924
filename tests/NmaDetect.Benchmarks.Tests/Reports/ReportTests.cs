using System.Xml.Linq;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Reports;
using NmaDetect.Benchmarks.Suites;

namespace NmaDetect.Benchmarks.Tests.Reports;

/// <summary>What the reports conclude from made-up times.</summary>
public sealed class ReportTests : Sandbox
{
    [Fact]
    public void The_map_gives_the_worst_share_and_the_geometric_mean()
    {
        // Every case runs at half the dense limit, but for mpa on one system, which is 2^23 times slower.
        MapReport report = new();
        static double Slowdown(DetectorCase timed) => timed.Kind == DetectorKind.Mpa && timed.Workload == SpeedMap.Systems[4] ? 1 << 24 : 2;
        string text = report.Write(
            TimingsOf(report.Cases.Cast<DetectorCase>().Select(timed => (timed.Name, timed.DenseFmas!.Value * Slowdown(timed)))), ".");

        Assert.All(SpeedMap.Systems, system => Assert.Contains($"| `{system.Name}`", text));
        Assert.Contains("mpa: worst share 0.0000060 ± 0.0000001% (`sm --rx 1 --snr 24`), geometric mean 25.0 ± 0.5%.", text);
        Assert.Contains("geometric mean 50 ± 1%.", text);
        Assert.Contains("worst 50%, geometric mean 50%", XDocument.Load("map.svg").Root!.Value);
    }

    [Fact]
    public void The_sweep_tells_where_amp_overtakes_from_where_it_fails()
    {
        // AMP takes 32 ns everywhere and fails at M = 128; mpa takes M ns.
        Dictionary<string, Cost> costs = TimingsOf().Cases.ToDictionary();
        foreach (Workload system in ComplexitySweep.Systems)
        {
            int codewords = system.Link.Codebook.Codewords;
            void Add(DetectorKind kind, double cost, double ber) => costs[new DetectorCase(system, kind, Vectors.Widest).Name] =
                Cost.Of(new(cost, 0.5)) with { Ber = ber, CountedFlops = cost, FormulaFlops = cost };
            Add(DetectorKind.Amp, 32, codewords == 128 ? 0.3 : 1e-3);
            Add(DetectorKind.Mpa, codewords, 1e-3);
            Add(DetectorKind.MpaLiteral, 1e3 * codewords, 1e-3);
        }

        string text = new SweepReport().Write(TimingsOf() with { Cases = costs }, ".");

        Assert.Contains("amp overtakes mpa at M = 64. It is level at M = 32. It is faster at M = 128, but with a BER over 0.02.", text);
        Assert.Contains("faster, but fails", XDocument.Load("sweep-stc-gsm.svg").Root!.Value);
    }

    [Fact]
    public void The_lead_over_each_peer_is_at_its_best_snr()
    {
        Inputs.Current = new() { Peers = [new("exact", "exact.so"), new("max-log", "max-log.so")] };
        PeersReport report = new();
        string text = report.Write(
            TimingsOf(report.Cases.Select(timed => (timed.Name, timed switch
            {
                PeerCase { Peer.Name: "exact", Ours.Workload.Snr: 5 } => 2000.0,
                PeerCase { Peer.Name: "max-log", Ours.Workload.Snr: 19 } => 700,
                PeerCase => 3000,
                _ => 100,
            }))),
            ".");

        Assert.Contains("mpa is 20.0 ± 0.6 times as fast as exact at its best SNR, 5 dB.", text);
        Assert.Contains("mpa is 7.0 ± 0.2 times as fast as max-log at its best SNR, 19 dB.", text);
    }
}
