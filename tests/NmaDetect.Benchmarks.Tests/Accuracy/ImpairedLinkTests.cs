using System.Numerics;
using NmaDetect.Benchmarks.Accuracy;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Benchmarks.Tests.Accuracy;

/// <summary>The frames must really be in the conditions that the report names.</summary>
public sealed class ImpairedLinkTests
{
    private const int Frames = 2000, Antennas = 2;
    private const double N0 = 1e-6;

    [Fact]
    public void Neighbouring_antennas_have_the_correlation_and_keep_their_power()
    {
        ComplexF[] gains = Draw(new() { Correlation = 0.9 }).Gains;
        Assert.Equal(0.9, gains.Chunk(Antennas).Average(edge => (edge[0] * ComplexF.Conjugate(edge[1])).Real), 0.03);
        Assert.Equal(1, Power(gains), 0.03);
    }

    [Fact]
    public void A_line_of_sight_has_the_fading_of_Rice()
    {
        // E |h|⁴ = (K² + 4 K + 2) / (K + 1)².
        ComplexF[] gains = Draw(new() { LineOfSight = 3 }).Gains;
        Assert.Equal(1, Power(gains), 0.03);
        Assert.Equal(23.0 / 16, gains.Average(gain => Math.Pow(Complex.Abs(gain), 4)), 0.05);
    }

    [Fact]
    public void Near_and_far_users_span_the_spread()
    {
        ComplexF[] gains = Draw(new() { NearFar = 40 }, "scma --users 24 --resources 16").Gains;
        double[] decibels = [.. gains.Chunk(2 * Antennas).Index().GroupBy(user => user.Index % 24)
            .Select(user => 10 * Math.Log10(Power([.. user.SelectMany(frame => frame.Item)])))];
        Assert.Equal(0, decibels.Min(), 0.3);
        Assert.Equal(40, decibels.Max(), 0.3);
    }

    [Fact]
    public void Silent_users_send_nothing_and_the_receiver_is_misinformed()
    {
        ReceivedBlock block = Draw(new() { SilentUsers = 6, EstimationError = 0.5, N0Error = 10 });
        Assert.Equal(1, Power(block.Observations) / N0, 0.03);
        Assert.Equal(1.25, Power(block.Gains), 0.03);
        Assert.Equal(10, block.N0 / N0, 1e-3);
    }

    [Fact]
    public void On_a_downlink_the_users_of_a_resource_keep_one_channel()
    {
        ComplexF[] gains = Draw(new() { Correlation = 0.5, LineOfSight = 1, EstimationError = 0.1 }, "scma --downlink true").Gains;
        Assert.Equal(4 * Antennas, gains.Take(12 * Antennas).Distinct().Count());
    }

    private static double Power(ComplexF[] values) => values.Average(value => (double)ComplexF.AbsSquared(value));

    private static ReceivedBlock Draw(Conditions conditions, string flags = "scma")
    {
        Link link = new ImpairedLink(new ScenarioReader(Workload.ScenarioOf($"{flags} --rx {Antennas}")).ReadLink(), conditions);
        ReceivedBlock block = link.CreateBlock(Frames);
        block.Transmit(new int[Frames * link.SymbolsPerFrame], N0, new(seed: 1));
        return block;
    }
}
