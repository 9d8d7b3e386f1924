using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>The STC/GSM main set-up, grown in three ways.</summary>
[BenchmarkCategory("Scale")]
public class Scale : FrameBenchmarks
{
    internal static Workload Tenfold { get; } = Workload.Of("stc-gsm --users 240 --resources 160 --snr -2", "STC/GSM K=240", 16);

    internal static Workload WithQpsk { get; } = Workload.Of("stc-gsm --order 4 --snr 1", "STC/GSM M=128", 16);

    internal static Workload WithFourUsers { get; } = Workload.Of("stc-gsm --users 32 --snr -2", "STC/GSM d=4", 16);

    [Params(DetectorKind.Mpa, DetectorKind.Auto, DetectorKind.Amp)]
    public DetectorKind Detector { get; set; }

    [GlobalSetup(Target = nameof(MainSetup))]
    public void SetUpMainSetup() => SetUp(new DetectorCase(Workloads.StcGsm, Detector, Lanes));

    [GlobalSetup(Target = nameof(TenTimesTheUsers))]
    public void SetUpTenTimesTheUsers() => SetUp(new DetectorCase(Tenfold, Detector, Lanes));

    [GlobalSetup(Target = nameof(Qpsk))]
    public void SetUpQpsk() => SetUp(new DetectorCase(WithQpsk, Detector, Lanes));

    [GlobalSetup(Target = nameof(FourUsersOnAResource))]
    public void SetUpFourUsersOnAResource() => SetUp(new DetectorCase(WithFourUsers, Detector, Lanes));

    [Benchmark(Baseline = true)]
    public void MainSetup() => NextCall();

    [Benchmark]
    public void TenTimesTheUsers() => NextCall();

    [Benchmark]
    public void Qpsk() => NextCall();

    [Benchmark]
    public void FourUsersOnAResource() => NextCall();
}
