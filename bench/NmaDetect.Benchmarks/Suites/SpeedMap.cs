using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>
/// The systems that researchers run: set-ups of the papers' figures, and those usual in SCMA research. Each has at least 4,096
/// hypotheses on a resource. Most are at a BER near 1e-3; two come again at a high SNR, where a simulation spends most of its frames.
/// </summary>
[BenchmarkCategory("Map")]
public class SpeedMap : DetectorBenchmarks
{
    public static IReadOnlyList<Workload> Systems { get; } =
    [
        Workload.Of("scma --order 16 --snr 26"),
        Workload.Of("scma --order 16 --rx 2 --snr 15"),
        Workload.Of("scma --users 10 --resources 5 --order 8 --snr 26"),
        Workload.Of("scma --users 12 --resources 4 --rx 2 --snr 13"),
        Workload.Of("sm --rx 1 --snr 24"),
        Workload.Of("sm --rx 2 --snr 13"),
        Workload.Of("sm --rx 5 --snr 6"),
        Workload.Of("sm --rx 8 --snr 3"),
        Workload.Of("sm --rx 8 --snr 13"),
        Workload.Of("sm --rx 16 --snr 0"),
        Workload.Of("sm --users 32 --rx 1 --snr 28"),
        Workload.Of("sm --users 32 --rx 2 --snr 14"),
        Workload.Of("sm --users 32 --rx 4 --snr 8"),
        Workload.Of("sm --users 32 --rx 8 --snr 3"),
        Workload.Of("sm --users 192 --resources 128 --rx 2 --snr 13"),
        Workload.Of("stc-gsm --rx 1 --snr 17"),
        Workload.Of("stc-gsm --rx 2 --snr 10"),
        Workload.Of("stc-gsm --rx 4 --snr 5"),
        Workload.Of("stc-gsm --rx 16 --snr -2"),
        Workload.Of("stc-gsm --rx 16 --snr 6"),
        Workload.Of("stc-gsm --users 32 --rx 2 --snr 10"),
        Workload.Of("sstfs --users 96 --resources 64 --tx 4 --order 4 --rx 2 --snr 11"),
        Workload.Of("gsm-scma --snr 16"),
    ];

    [ParamsSource(nameof(Systems))]
    public Workload Scheme { get; set; } = Systems[0];

    private protected override Workload Workload => Scheme;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();
}
