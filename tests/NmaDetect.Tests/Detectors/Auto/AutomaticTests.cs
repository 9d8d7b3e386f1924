using NmaDetect.Simulation;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Auto;

/// <summary>What auto chooses must keep the errors of the MPA on the same frames.</summary>
[Trait("Category", "MonteCarlo")]
public class AutomaticTests
{
    private static readonly FactorGraph s_graph = Graphs.Distributed(12, 8);

    [Theory]
    [InlineData(1, 20, "MPA")]
    [InlineData(2, 11, "MPA")]
    [InlineData(4, 5, "pairwise")]
    [InlineData(6, 3, "pairwise")]
    [InlineData(8, 1, "pairwise")]
    [InlineData(16, -2, "pairwise")]
    public void Auto_keeps_the_errors_of_mpa_with_any_number_of_antennas(int antennas, double snr, string method)
    {
        var frames = Frames.Random(Codebooks.SpatialModulation(s_graph, 4, 4), antennas, N0(snr), 320);
        using var auto = new Detector(DetectorKind.Auto, frames.Codebook, antennas);
        int errors = frames.BitErrors(frames.Detect(DetectorKind.Mpa));
        Assert.StartsWith(method, auto.Method);
        Assert.Null(auto.Warning);
        Assert.True(errors > 100);
        Assert.InRange(frames.BitErrors(frames.Detect(auto)), 0, 1.05 * errors);
    }

    [Fact]
    public void Auto_keeps_the_errors_of_mpa_on_scma_without_fading()
    {
        // The layered schedule makes 40% more errors here.
        var scenario = new Scenario().With("channel", "awgn").With("ebn0", 12).With("frames", 500_000).With("errors", 0);
        var points = Simulator.Run(scenario.With("detector", "mpa,auto"));
        Assert.InRange(points[1].BitErrors, 1000, 1.05 * points[0].BitErrors);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void With_few_antennas_auto_has_the_schedule_and_the_iterations_of_mpa(int antennas)
    {
        // With one antenna, layers lock about one frame in 400 into wrong codewords, for twenty times the BER of mpa.
        var codebook = Codebooks.SpatialModulation(Graphs.CoLocated(32, 16), 4, 4);
        using var auto = new Detector(DetectorKind.Auto, codebook, antennas);
        using var mpa = new Detector(DetectorKind.Mpa, codebook, antennas);
        Assert.Contains("flooding", auto.Method);
        Assert.Equal(mpa.Iterations, auto.Iterations);
    }

    [Fact]
    public void On_small_tables_auto_is_mpa()
    {
        var frames = Frames.Random(Codebooks.Scma(Graphs.Distributed(24, 16)), 1, N0(12), 32).WithPriors(3);
        Assert.Equal(frames.Detect(DetectorKind.Mpa), frames.Detect(DetectorKind.Auto));
    }

    [Theory]
    [InlineData("scheme=scma", 6)]
    [InlineData("scheme=scma iterations=3", 3)]
    [InlineData("scheme=scma users=24 resources=16", 8)]
    [InlineData("scheme=sm", 9)]
    [InlineData("scheme=sbma", 12)]
    [InlineData("scheme=stc-gsm resources=8", 10)]
    public void A_scenario_gives_auto_the_iterations_of_its_paper_unless_the_graph_is_large_or_beyond_mpa(string keys, int iterations)
    {
        var scenario = keys.Split(' ').Select(key => key.Split('=')).Aggregate(new Scenario(), (all, key) => all.With(key[0], key[1]));
        Assert.Equal(iterations, Simulator.Run(scenario.With("snr", 10).With("frames", 1).With("threads", 1)).Single().Iterations);
    }

    [Theory]
    [InlineData(8, 3, 1, true)]
    [InlineData(8, -3, 1, true)]
    [InlineData(8, 3, 0.1, false)]
    [InlineData(8, 3, 10, false)]
    [InlineData(5, 8, 1, true)]
    [InlineData(5, -1, 1, false)]
    public void Pairwise_keeps_frames_with_the_stated_noise_and_at_a_heavy_load_only_sure_ones(
        int antennas, double snr, double statedOverTrue, bool keeps)
    {
        var frames = Frames.Random(MainSetups.Codebook("sm"), antennas, N0(snr), 20) with { N0 = [(float)(statedOverTrue * N0(snr))] };
        var pairwise = frames.Detect(DetectorKind.Pairwise, new() { Schedule = Schedule.Layered, EarlyStop = true, Damping = 0 });
        var auto = frames.Detect(DetectorKind.Auto);
        int kept = auto.Chunk(auto.Length / 20).Zip(pairwise.Chunk(auto.Length / 20)).Count(pair => pair.First.SequenceEqual(pair.Second));
        Assert.InRange(kept, keeps ? 18 : 0, keeps ? 20 : 0);
    }

    [Fact]
    public void On_one_channel_for_all_pairwise_keeps_no_doubtful_frame_however_light_the_load()
    {
        var scenario = new Scenario().With("scheme", "stc-gsm").With("downlink", true).With("snr", -8);
        var source = new FrameSource(scenario);
        var drawn = source.Draw(source.Levels[0], 4);
        var frames = new Frames(source.Codebook, 16, drawn.Gains, drawn.Observations, [drawn.N0], [], drawn.Symbols);
        Assert.Equal(frames.Detect(DetectorKind.Auto, new() { EarlyStop = false }), frames.Detect(DetectorKind.Auto));
    }

    [Fact]
    public void Options_replace_the_choices_of_auto()
    {
        var frames = Frames.Random(Codebooks.SpatialModulation(s_graph, 4, 4), 16, N0(-2), 4);
        DetectorOptions options = new() { Iterations = 3, Schedule = Schedule.Layered, Damping = 0.2f, EarlyStop = false };
        Assert.Equal(frames.Detect(DetectorKind.Mpa, options), frames.Detect(DetectorKind.Auto, options));
    }

    [Fact]
    public void Auto_notices_when_correlated_gains_break_pairwise()
    {
        // Every receive antenna sees nearly the same gains, so sixteen are little better than one.
        var codebook = Codebooks.SpatialModulation(s_graph, 4, 4);
        var one = Frames.Random(codebook, 1, 1e-5, 20);
        var frames = one with
        {
            Antennas = 16,
            Gains = [.. one.Gains.Chunk(4).SelectMany(row => Enumerable.Repeat(row, 16).SelectMany(copy => copy))],
            Observations = [.. one.Observations.SelectMany(sample => Enumerable.Repeat(sample, 16))],
            N0 = [16e-5f],
        };
        Assert.True(frames.BitErrors(frames.Detect(DetectorKind.Pairwise)) > 100);
        Assert.Equal(0, frames.BitErrors(frames.Detect(DetectorKind.Auto)));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(160)]
    public void Auto_seldom_falls_back_on_mpa_in_a_system_of_any_size(int resources)
    {
        var frames = Frames.Random(Codebooks.SpatialModulation(Graphs.Distributed(resources * 3 / 2, resources), 4, 4), 16, N0(2), 150);
        var pairwise = frames.Detect(DetectorKind.Pairwise, new() { Schedule = Schedule.Layered, EarlyStop = true, Damping = 0 });
        var auto = frames.Detect(DetectorKind.Auto);
        int perFrame = auto.Length / 150;
        Assert.InRange(auto.Chunk(perFrame).Zip(pairwise.Chunk(perFrame)).Count(pair => !pair.First.SequenceEqual(pair.Second)), 0, 7);
    }

    [Theory]
    [InlineData(16, "pairwise", false)]
    [InlineData(2, "expectation propagation", true)]
    public void Beyond_the_reach_of_mpa_auto_warns_if_antennas_are_few(int antennas, string method, bool warns)
    {
        using var auto = new Detector(DetectorKind.Auto, Codebooks.StcGsm(Graphs.Distributed(24, 8), 6, 2), antennas);
        Assert.Contains(method, auto.Method, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(warns, auto.Warning is not null);
    }

    [Fact]
    public void Auto_takes_thousands_of_users_on_a_resource()
    {
        var frames = Frames.Random(Codebooks.Scma(new(1, [.. Enumerable.Repeat<int[]>([0], 2048)])), 1, 1, 1);
        Assert.All(frames.Detect(DetectorKind.Auto), llr => Assert.True(float.IsFinite(llr)));
    }
}
