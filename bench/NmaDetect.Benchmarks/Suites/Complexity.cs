using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>The STC/GSM paper claims that its AMP is 1000 times cheaper than MPA. So AMP is the baseline.</summary>
[BenchmarkCategory(FrameColumns.Complexity)]
public class StcGsmComplexity : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.StcGsm;

    [Benchmark(Baseline = true)]
    public void Amp() => NextCall();

    [Benchmark, Claim("1000")]
    public void MpaLiteral() => NextCall();

    [Benchmark]
    public void MpaNothingSkipped() => NextCall();

    [Benchmark]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Ep() => NextCall();
}

/// <summary>The low-complexity SM paper claims that its detectors cost under 1% of MPA. So the literal MPA is the baseline.</summary>
[BenchmarkCategory(FrameColumns.Complexity)]
public class SmComplexity : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.Sm;

    [Benchmark(Baseline = true)]
    public void MpaLiteral() => NextCall();

    [Benchmark, Claim("under 0.01")]
    public void Amp() => NextCall();

    [Benchmark, Claim("under 0.01")]
    public void Eamp() => NextCall();

    [Benchmark, Claim("under 0.01")]
    public void EampEp() => NextCall();

    [Benchmark]
    public void MpaNothingSkipped() => NextCall();

    [Benchmark]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Ep() => NextCall();
}
