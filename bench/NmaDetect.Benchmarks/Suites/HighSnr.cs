using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>
/// The systems of the <see cref="SpeedMap"/> 10 dB above their BER of 1e-3. A simulation spends most of its frames at its highest SNR.
/// </summary>
[BenchmarkCategory("Map")]
public class HighSnr : DetectorBenchmarks
{
    internal const int Rise = 10;

    /// <summary>Each system at its lowest SNR on the map, and then raised.</summary>
    internal static IReadOnlyList<(Workload Usual, Workload Raised)> Pairs { get; } =
    [
        .. from system in SpeedMap.Systems
           group system by system.Name[..system.Name.LastIndexOf(' ')] into snrs
           let usual = snrs.MinBy(system => system.Snr)
           let name = $"{snrs.Key} {usual.Snr + Rise}"
           select (usual, snrs.FirstOrDefault(system => system.Name == name) ?? Workload.Of(name)),
    ];

    /// <summary>Those that the map does not have.</summary>
    public static IReadOnlyList<Workload> Systems { get; } = [.. Pairs.Select(pair => pair.Raised).Except(SpeedMap.Systems)];

    [ParamsSource(nameof(Systems))]
    public Workload Scheme { get; set; } = Systems[0];

    private protected override Workload Workload => Scheme;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();
}
