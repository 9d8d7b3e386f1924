using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>What it costs to hand over frames one at a time, as a simulator with a loop over frames does.</summary>
[BenchmarkCategory("OneFrame")]
public class OneFrameACall : FrameBenchmarks
{
    public static IEnumerable<Setup> Setups =>
    [
        new(Workloads.Scma, DetectorKind.Mpa),
        new(Workloads.Sm, DetectorKind.Mpa),
        new(Workloads.Sm, DetectorKind.Eamp),
        new(Workloads.StcGsm, DetectorKind.Mpa),
        new(Workloads.StcGsm, DetectorKind.Auto),
        new(Workloads.StcGsm, DetectorKind.Amp),
    ];

    [ParamsSource(nameof(Setups))]
    public Setup Setup { get; set; } = Setups.First();

    [GlobalSetup(Target = nameof(Batched))]
    public void SetUpBatched() => SetUp(Setup.On(Lanes));

    [GlobalSetup(Target = nameof(OneFrame))]
    public void SetUpOneFrame() => SetUp(Setup.On(Lanes) with { OneFrameACall = true });

    [Benchmark(Baseline = true)]
    public void Batched() => NextCall();

    [Benchmark]
    public void OneFrame() => NextCall();
}
