using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>The main set-up of the STC/GSM paper: 24 users on 16 subcarriers, 6 × 16 antennas, M = 32.</summary>
[BenchmarkCategory("Papers")]
public class StcGsmPaper : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.StcGsm;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MpaNothingSkipped() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();

    [Benchmark]
    public void Pairwise() => NextCall();

    [Benchmark]
    public void Ep() => NextCall();

    [Benchmark]
    public void Amp() => NextCall();
}

/// <summary>The main set-up of the low-complexity SM paper: 24 users on 16 subcarriers, 4 × 16 antennas, M = 16.</summary>
[BenchmarkCategory("Papers")]
public class LowComplexitySmPaper : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.Sm;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MpaNothingSkipped() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();

    [Benchmark]
    public void Pairwise() => NextCall();

    [Benchmark]
    public void Ep() => NextCall();

    [Benchmark]
    public void Amp() => NextCall();

    [Benchmark]
    public void Eamp() => NextCall();

    [Benchmark]
    public void EampEp() => NextCall();
}

/// <summary>The SM/MC-SCDMA paper: 24 users on 16 subcarriers, 4 × 2 antennas, M = 16.</summary>
[BenchmarkCategory("Papers")]
public class SmMcScdmaPaper : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.SmMcScdma;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();
}

/// <summary>The SSTFS paper: 96 users on 64 subcarriers, 4 × 2 antennas, M = 64.</summary>
[BenchmarkCategory("Papers")]
public class SstfsPaper : DetectorBenchmarks
{
    private protected override Workload Workload => Workloads.Sstfs;

    [Benchmark(Baseline = true)]
    public void Mpa() => NextCall();

    [Benchmark]
    public void MaxLog() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();
}

/// <summary>The SBMA paper: a 2 × 1 downlink. A frame is one supersymbol, received by all six users.</summary>
[BenchmarkCategory("Papers")]
public class SbmaPaper : FrameBenchmarks
{
    [GlobalSetup(Target = nameof(JointMpa))]
    public void SetUpJointMpa() => SetUp(new ReceiverCase(Workloads.Sbma, "jmpa", Lanes));

    [GlobalSetup(Target = nameof(ZeroForcingThenMpa))]
    public void SetUpZeroForcingThenMpa() => SetUp(new ReceiverCase(Workloads.Sbma, "zf-mpa", Lanes));

    [GlobalSetup(Target = nameof(Mpa))]
    public void SetUpMpa() => SetUp(new ReceiverCase(Workloads.Sbma, "mpa", Lanes));

    [GlobalSetup(Target = nameof(Auto))]
    public void SetUpAuto() => SetUp(new ReceiverCase(Workloads.Sbma, "auto", Lanes));

    [Benchmark(Baseline = true)]
    public void JointMpa() => NextCall();

    [Benchmark]
    public void ZeroForcingThenMpa() => NextCall();

    [Benchmark]
    public void Mpa() => NextCall();

    [Benchmark]
    public void Auto() => NextCall();
}
