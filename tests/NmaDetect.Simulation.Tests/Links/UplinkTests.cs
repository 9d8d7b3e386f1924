using System.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Tests.Links;

public class UplinkTests
{
    private static readonly FactorGraph Graph = new(16, [[0, 5], [3], [0, 1, 2, 9], [.. Enumerable.Range(2, 10)]]);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    [InlineData(4, 1)]
    [InlineData(4, 150)]
    [InlineData(16, 4)]
    public void Gains_have_the_covariance_that_the_taps_imply(int taps, int antennaPairs)
    {
        Channel channel = taps == 0 ? new(ChannelKind.Rayleigh, 16) : new(ChannelKind.Multipath, 16, taps);
        int frames = 6000 / antennaPairs, edges = Graph.Edges;
        ComplexF[] gains = new ComplexF[frames * edges * antennaPairs];
        new Fading(channel, Graph, antennaPairs, 1).Draw(new(taps), gains);

        for (int first = 0; first < edges; first++)
        {
            for (int second = 0; second <= first; second++)
            {
                int apart = Graph.ResourceOf(first) - Graph.ResourceOf(second);
                Complex expected = Graph.UserOf(first) != Graph.UserOf(second) ? 0 : taps == 0 ? (apart == 0 ? 1 : 0)
                    : Mean(taps, tap => Complex.Exp(new(0, -2 * Math.PI * apart * tap / 16)));
                Complex measured = Mean(frames * antennaPairs, draw => Gain(draw, first) * Complex.Conjugate(Gain(draw, second)));
                Assert.InRange((measured - expected).Magnitude, 0, 0.05);
            }
        }

        Assert.InRange(Mean((frames * antennaPairs) - 1, draw => Gain(draw, 0) * Complex.Conjugate(Gain(draw + 1, 0))).Magnitude, 0, 0.05);

        Complex Gain(int draw, int edge) => gains[(((draw / antennaPairs * edges) + edge) * antennaPairs) + (draw % antennaPairs)];
    }

    [Fact]
    public void The_observations_are_the_signal_through_the_gains_and_noise_of_variance_n0()
    {
        const int Frames = 2000;
        Transmitter transmitter = new(Codebooks.Competition(), receiveAntennas: 2);
        int[] symbols = new Random(1).GetItems([0, 1, 2, 3], Frames * 6);
        ReceivedBlock block = new Uplink(transmitter.Codebook, 2, new(ChannelKind.Rayleigh, 4)).CreateBlock(Frames);
        block.Transmit(symbols, n0: 0.01, new(1));

        ComplexF[] signal = new ComplexF[block.Observations.Length];
        transmitter.Transmit(symbols, block.Gains, signal);
        Assert.Equal(0.01, block.Observations.Zip(signal, (heard, sent) => ComplexF.AbsSquared(heard - sent)).Average(), 3e-4);
    }

    [Fact]
    public void Estimation_error_changes_the_known_gains_and_not_the_signal()
    {
        ReceivedBlock exact = Transmit(0), estimated = Transmit(0.1);

        Assert.Equal(exact.Observations, estimated.Observations);
        IEnumerable<Complex> errors = exact.Gains.Zip(estimated.Gains, (left, right) => (Complex)left - right);
        Assert.Equal(0.01, errors.Average(error => error.Magnitude * error.Magnitude), 5e-4);

        static ReceivedBlock Transmit(double error)
        {
            Channel channel = new(ChannelKind.Rayleigh, 4, EstimationError: error);
            ReceivedBlock block = new Uplink(Codebooks.Competition(), 1, channel).CreateBlock(999);
            block.Transmit(new int[999 * 6], n0: 0.1, new(1));
            return block;
        }
    }

    private static Complex Mean(int count, Func<int, Complex> term) =>
        Enumerable.Range(0, count).Select(term).Aggregate(Complex.Add) / count;
}
