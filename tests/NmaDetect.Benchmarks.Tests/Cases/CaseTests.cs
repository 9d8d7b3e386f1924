using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.ConsoleArguments;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Reports;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Tests.Cases;

public sealed class CaseTests : Sandbox
{
    [Fact]
    public void The_calls_go_round_all_frames()
    {
        List<int> firsts = [];
        using CallLoop calls = new(new FakeCase(firsts.Add));
        calls.Next();
        calls.Next();
        Assert.Equal([0, 3, 0, 3], firsts);
    }

    [Fact]
    public void Wrong_answers_are_not_timed()
    {
        DetectorCase tooNoisy = new(Workload.Of("scma --snr 0"), DetectorKind.Mpa, LaneKind.Portable);
        Assert.Contains("It is not timed.", Assert.Throws<InputException>(() => new CallLoop(tooNoisy)).Message);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    public void An_llr_without_a_sign_is_an_error(float llr)
    {
        Workload workload = Workloads.Scma;
        Assert.Equal(1, workload.BitErrorRate([.. Enumerable.Repeat(llr, workload.Block.Observations.Length * 3)]));
    }

    [Fact]
    public void The_ber_on_the_timed_frames_is_that_of_the_closed_form()
    {
        // BPSK at 0 dB, alone on two Rayleigh branches of half the energy each. 16,384 bits give a standard error of 0.0025.
        Scenario scenario = Workload.Of("sm --tx 1 --order 2 --rx 1 --users 8 --resources 16 --channel rayleigh --snr 0").Scenario;
        Workload alone = new("alone", scenario, 0) { MostBer = 0.2 };
        double oneBranch = (1 - Math.Sqrt(0.5 / 1.5)) / 2;
        using CallLoop calls = new(new DetectorCase(alone, DetectorKind.Mpa, LaneKind.Portable));
        Assert.Equal(oneBranch * oneBranch * (1 + (2 * (1 - oneBranch))), calls.BitErrorRate, 0.0075);
    }

    [Fact]
    public void The_dense_limit_counts_two_fmas_for_each_hypothesis_and_iteration() =>
        Assert.Equal(2.0 * 16 * 32 * 32 * 32 * 8, Workloads.StcGsm.DenseFmas);

    [Fact]
    public void The_map_has_only_systems_of_4096_hypotheses_a_resource_or_more() =>
        Assert.All(SpeedMap.Systems, system => Assert.True(system.Hypotheses >= 4096 * system.Link.Codebook.Graph.Resources, system.Name));

    [Fact]
    public void Every_case_of_a_report_is_a_benchmark()
    {
        File.WriteAllText("library.so", "");
        Inputs.Current = new() { NativeLibrary = "library.so", Peers = [new("one", "one.so"), new("two", "two.so")] };
        Assert.All(Report.All, report => Assert.Empty(
            report.Cases.Select(timed => timed.Name).Except(Catalogue.CasesOf(report.Classes).Select(timed => timed.Name))));
    }

    [Fact]
    public void A_slow_call_is_made_once_in_each_iteration()
    {
        string[] arguments = ["--inProcess"];
        (_, IConfig given, CommandLineOptions options) = ConfigParser.Parse(arguments, NullLogger.Instance);
        IConfig config = ManualConfig.Union(Configuration.Create(arguments, options, NullLogger.Instance, null), given);

        BenchmarkReport report = BenchmarkRunner.Run<SlowAtFirst>(config).Reports.Single();

        Assert.All(report.AllMeasurements, iteration => Assert.Equal(3, iteration.Operations));
        Assert.Equal(5, report.AllMeasurements.Count(iteration => iteration.IterationStage == IterationStage.Actual));

        // Two calls are the set-up's, one is for the JIT, and one for the memory diagnoser.
        Assert.Equal(2 + 1 + 5 + 1, SlowAtFirst.CallsMade);
    }

    public class SlowAtFirst : FrameBenchmarks
    {
        public static int CallsMade { get; private set; }

        public override IEnumerable<LaneKind> Widths => [LaneKind.Portable];

        [GlobalSetup]
        public void SetUpCall() => SetUp(new FakeCase(_ => Thread.Sleep(++CallsMade == 2 ? 1100 : 1)));

        [Benchmark]
        public void Slow() => NextCall();
    }

    private sealed record FakeCase(Action<int> Call) : Case(LaneKind.Portable)
    {
        public override string Name => "fake";

        public override int Frames => 6;

        public override int FramesPerCall => 3;

        public override int BitsPerFrame => 1;

        public override double MostBer => 0;

        public override Work Prepare() => new(Call, () => 0);
    }
}
