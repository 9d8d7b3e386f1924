using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Running;

/// <summary>Benchmarks of one workload. A benchmark method that is named for a detector is set up with it.</summary>
public abstract class DetectorBenchmarks : FrameBenchmarks
{
    private protected abstract Workload Workload { get; }

    [GlobalSetup(Target = nameof(DetectorKind.Auto))]
    public void SetUpAuto() => SetUp(CaseOf(DetectorKind.Auto));

    [GlobalSetup(Target = nameof(DetectorKind.Mpa))]
    public void SetUpMpa() => SetUp(CaseOf(DetectorKind.Mpa));

    [GlobalSetup(Target = "MpaNothingSkipped")]
    public void SetUpMpaNothingSkipped() => SetUp(new DetectorCase(Workload, DetectorKind.Mpa, Lanes) { NothingSkipped = true });

    [GlobalSetup(Target = nameof(DetectorKind.MaxLog))]
    public void SetUpMaxLog() => SetUp(CaseOf(DetectorKind.MaxLog));

    [GlobalSetup(Target = nameof(DetectorKind.MpaLiteral))]
    public void SetUpMpaLiteral() => SetUp(CaseOf(DetectorKind.MpaLiteral));

    [GlobalSetup(Target = nameof(DetectorKind.Ml))]
    public void SetUpMl() => SetUp(CaseOf(DetectorKind.Ml));

    [GlobalSetup(Target = nameof(DetectorKind.Map))]
    public void SetUpMap() => SetUp(CaseOf(DetectorKind.Map));

    [GlobalSetup(Target = nameof(DetectorKind.Pairwise))]
    public void SetUpPairwise() => SetUp(CaseOf(DetectorKind.Pairwise));

    [GlobalSetup(Target = nameof(DetectorKind.Ep))]
    public void SetUpEp() => SetUp(CaseOf(DetectorKind.Ep));

    [GlobalSetup(Target = nameof(DetectorKind.Amp))]
    public void SetUpAmp() => SetUp(CaseOf(DetectorKind.Amp));

    [GlobalSetup(Target = nameof(DetectorKind.Eamp))]
    public void SetUpEamp() => SetUp(CaseOf(DetectorKind.Eamp));

    [GlobalSetup(Target = nameof(DetectorKind.EampEp))]
    public void SetUpEampEp() => SetUp(CaseOf(DetectorKind.EampEp));

    private protected virtual Case? CaseOf(DetectorKind kind) => new DetectorCase(Workload, kind, Lanes);
}
