using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>Every detector that serves 4 × 6 SCMA, with the competition codebook on Rayleigh fading.</summary>
[BenchmarkCategory("Scma")]
public class ScmaDetectors : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.Scma;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();

    [Benchmark]
    public void Pairwise() => NextCall();

    [Benchmark]
    public void Ep() => NextCall();

    [Benchmark]
    public void Ml() => NextCall();

    [Benchmark]
    public void Map() => NextCall();

    [Benchmark]
    public void MpaLiteral() => NextCall();
}
