using BenchmarkDotNet.Attributes;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;

namespace NmaDetect.Benchmarks.Suites;

/// <summary>The LDPC codes of IEEE 802.11n. An operation is one code block, and Mbit/s counts information bits.</summary>
[BenchmarkCategory("Ldpc")]
public class Ldpc : FrameBenchmarks
{
    [Params(648, 1296, 1944)]
    public int Length { get; set; }

    [GlobalSetup(Target = nameof(Decode))]
    public void SetUpDecode() => SetUp(new LdpcDecoding(Length, Lanes));

    [GlobalSetup(Target = nameof(DecodeOneBlockACall))]
    public void SetUpDecodeOneBlockACall() => SetUp(new LdpcDecoding(Length, Lanes, OneBlockACall: true));

    [GlobalSetup(Target = nameof(Encode))]
    public void SetUpEncode() => SetUp(new LdpcEncoding(Length, Lanes));

    [Benchmark(Baseline = true)]
    public void Decode() => NextCall();

    [Benchmark]
    public void DecodeOneBlockACall() => NextCall();

    [Benchmark]
    public void Encode() => NextCall();
}
