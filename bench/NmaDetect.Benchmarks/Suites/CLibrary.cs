using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>The C library against the managed call, on the same frames. It always takes the widest vectors.</summary>
[BenchmarkCategory("Native")]
public class CLibrary : FrameBenchmarks
{
    public static IEnumerable<Setup> Setups =>
    [
        new(Workloads.Scma, DetectorKind.Mpa),
        new(Workloads.Scma, DetectorKind.Mpa, OneFrameACall: true),
        new(Workloads.Scma, DetectorKind.Ep),
        new(Workloads.Sm, DetectorKind.Mpa),
        new(Workloads.Sm, DetectorKind.Eamp),
        new(Workloads.StcGsm, DetectorKind.Mpa),
        new(Workloads.StcGsm, DetectorKind.Auto),
        new(Workloads.StcGsm, DetectorKind.Amp),
    ];

    public override IEnumerable<LaneKind> Widths => [Vectors.Widest];

    [ParamsSource(nameof(Setups))]
    public Setup Setup { get; set; } = Setups.First();

    [GlobalSetup(Target = nameof(Managed))]
    public void SetUpManaged() => SetUp(CaseOf(Setup).Managed);

    [GlobalSetup(Target = nameof(Native))]
    public void SetUpNative() => SetUp(CaseOf(Setup));

    [Benchmark(Baseline = true)]
    public void Managed() => NextCall();

    [Benchmark]
    public void Native() => NextCall();

    internal static NativeCase CaseOf(Setup setup) => File.Exists(Inputs.Current.NativeLibrary)
        ? new(setup.On(Vectors.Widest), Inputs.Current.NativeLibrary)
        : throw new InputException(
            $"There is no {Inputs.NativeLibraryInRepository}. Build it with make -C src/NmaDetect.Native, or as docs/platforms.md says.");
}
