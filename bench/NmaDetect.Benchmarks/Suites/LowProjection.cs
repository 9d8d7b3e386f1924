using System.Numerics;
using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>4 × 6 SCMA with sixteen codewords that put only four distinct points on a resource, against four codewords.</summary>
[BenchmarkCategory("Scma")]
public class LowProjection : FrameBenchmarks
{
    private const int Points = 4;

    /// <summary>No bit is sent twice, so it takes a high SNR to bring the BER near that of the other workloads.</summary>
    internal static Workload Sixteen { get; } =
        new("SCMA M=16 on 4 points", Workloads.Scma.Scenario, snr: 35) { OwnCodebook = TwoBitsOnEachResource() };

    public static IEnumerable<DetectorKind> Detectors => [DetectorKind.Mpa, DetectorKind.MaxLog, DetectorKind.Auto];

    [ParamsSource(nameof(Detectors))]
    public DetectorKind Detector { get; set; }

    [GlobalSetup(Target = nameof(FourCodewords))]
    public void SetUpFourCodewords() => SetUp(new DetectorCase(Workloads.Scma, Detector, Lanes));

    [GlobalSetup(Target = nameof(SixteenOnFourPoints))]
    public void SetUpSixteenOnFourPoints() => SetUp(new DetectorCase(Sixteen, Detector, Lanes));

    [Benchmark(Baseline = true)]
    public void FourCodewords() => NextCall();

    [Benchmark]
    public void SixteenOnFourPoints() => NextCall();

    /// <summary>A user sends the first two bits of its label as QPSK on one of its resources, and the last two on the other.</summary>
    private static Codebook TwoBitsOnEachResource()
    {
        FactorGraph graph = Codebooks.Competition().Graph;
        IEnumerable<ComplexF> values =
            from edge in Enumerable.Range(0, graph.Edges)
            from codeword in Enumerable.Range(0, Points * Points)
            let bits = edge % 2 == 0 ? codeword / Points : codeword % Points
            select (ComplexF)new Complex(0.5 - (bits / 2), 0.5 - (bits % 2));
        return new(graph, Points * Points, 1, 1, [.. values]);
    }
}
