using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>The file given with --scenario, at each of its SNRs and with each of its detectors. The first is the baseline.</summary>
[BenchmarkCategory("Scenario")]
public class OwnScenario : FrameBenchmarks
{
    public static IEnumerable<Workload> Levels => UserScenario.Current?.Workloads ?? [new("none", new(), 0)];

    public static IEnumerable<string> Detectors => UserScenario.Current?.Detectors ?? ["none"];

    [ParamsSource(nameof(Levels))]
    public Workload Scenario { get; set; } = Workloads.Scma;

    [ParamsSource(nameof(Detectors), Priority = 1), SideBySide]
    public string Detector { get; set; } = "";

    private bool IsFirst => UserScenario.Current is { } given
        ? Detector == given.Detectors[0]
        : throw new InputException("There is no scenario to time. Name its file with --scenario.");

    [GlobalSetup(Target = nameof(First))]
    public void SetUpFirst() => SetUp(IsFirst ? UserScenario.CaseOf(Scenario, Detector, Lanes) : null);

    [GlobalSetup(Target = nameof(Other))]
    public void SetUpOther() => SetUp(IsFirst ? null : UserScenario.CaseOf(Scenario, Detector, Lanes));

    [Benchmark(Baseline = true)]
    public void First() => NextCall();

    [Benchmark]
    public void Other() => NextCall();
}
