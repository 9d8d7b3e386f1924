using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>
/// 4 × 6 SCMA with 6 iterations, against the libraries given with --peer. It runs at several SNRs, since the speed of a peer's
/// exponentials may depend on them. The ratio of a peer is our lead.
/// </summary>
[BenchmarkCategory("Scma", "Peers")]
public class ScmaAgainstPeers : FrameBenchmarks
{
    internal const string Ours = "NmaDetect";

    public static IEnumerable<double> Snrs => [-5, 5, Workloads.Scma.Snr];

    public static IEnumerable<string> Libraries => [Ours, .. Inputs.Current.Peers.Select(peer => peer.Name)];

    [ParamsSource(nameof(Snrs))]
    public double Snr { get; set; }

    [ParamsSource(nameof(Libraries), Priority = 1), SideBySide]
    public string Library { get; set; } = Ours;

    [GlobalSetup(Target = nameof(Mpa))]
    public void SetUpMpa() => SetUp(Library == Ours ? OurCase(Snr, Lanes) : null);

    [GlobalSetup(Target = nameof(MpaOneFrameACall))]
    public void SetUpMpaOneFrameACall() => SetUp(Library == Ours ? OurCase(Snr, Lanes) with { OneFrameACall = true } : null);

    [GlobalSetup(Target = nameof(Peer))]
    public void SetUpPeer() => SetUp(Inputs.Current.Peers.Count == 0
        ? throw new InputException("There is no peer to time. Name its shared library with --peer.")
        : Inputs.Current.Peers.Where(peer => peer.Name == Library)
            .Select(peer => new PeerCase(peer, OurCase(Snr, Lanes))).FirstOrDefault());

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MpaOneFrameACall() => NextCall();

    [Benchmark]
    public void Peer() => NextCall();

    internal static DetectorCase OurCase(double snr, LaneKind lanes) => new(
        new($"{Comparison.PeerPrefix} {snr} dB", Workloads.Scma.Scenario, snr)
        {
            MostBer = snr < Workloads.Scma.Snr ? Case.NearlyGuessing : Workloads.Scma.MostBer,
        },
        DetectorKind.Mpa,
        lanes);
}
