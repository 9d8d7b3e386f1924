using System.Numerics;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Tests.Channels;

public class FadingTests
{
    [Theory]
    [InlineData(0, 0.9, 0.5, 3, 2)]
    [InlineData(2, 0.7, 0, 5, 1)]
    [InlineData(0.5, 1, 0.8, 2, 3)]
    public void Gains_have_the_steady_part_and_the_Kronecker_covariance(double kFactor, double rx, double tx, int receive, int transmit)
    {
        const int Frames = 8000;
        Channel channel = new(ChannelKind.Multipath, 8, 3)
        {
            Profile = PowerProfile.OneSampleApart([3, 0, -7], 8),
            KFactor = kFactor,
            RxCorrelation = rx,
            TxCorrelation = tx,
        };
        FactorGraph graph = new(8, [[0, 3], [1]]);
        int pairs = receive * transmit, perFrame = graph.Edges * pairs;
        ComplexF[] gains = new ComplexF[Frames * perFrame];
        new Fading(channel, graph, receive, transmit).Draw(new(1), gains);

        double share = kFactor / (kFactor + 1);
        double[] powers = [Math.Pow(10, 0.3), 1, Math.Pow(10, -0.7)];
        AssertMoments(gains, perFrame, 0.04, (first, second) =>
        {
            int apart = graph.ResourceOf(first / pairs) - graph.ResourceOf(second / pairs);
            Complex overTones = graph.UserOf(first / pairs) != graph.UserOf(second / pairs) ? 0 : powers
                .Select((power, tap) => Complex.FromPolarCoordinates(power / powers.Sum(), -Math.Tau * apart * tap / 8))
                .Aggregate(Complex.Add);
            return share + ((1 - share) * overTones * Math.Pow(rx, Math.Abs((first % pairs / transmit) - (second % pairs / transmit)))
                * Math.Pow(tx, Math.Abs((first % transmit) - (second % transmit))));
        });
        Assert.Equal(Math.Sqrt(share), gains.Average(gain => gain.Real), 0.02);
    }

    /// <summary>A short delay spread makes the covariance all but singular.</summary>
    [Theory]
    [InlineData(0, 4)]
    [InlineData(10e-9, 8)]
    [InlineData(1e-6, 8)]
    [InlineData(1e-6, 9)]
    public void A_TDL_profile_is_drawn_with_its_covariance(double delaySpread, int resources)
    {
        Channel channel = new(ChannelKind.Multipath, 4096, 24) { Profile = TdlProfiles.Scaled("tdl-c", delaySpread, 30e3) };
        int[] used = [.. Enumerable.Range(0, resources - 1), 4095];
        ComplexF[] gains = new ComplexF[8000 * resources];
        new Fading(channel, new(4096, [used]), 1, 1).Draw(new(2), gains);
        AssertMoments(gains, resources, 0.04, (first, second) => channel.Correlation(used[first], used[second]));
    }

    /// <summary>The standard normalises each table to an RMS delay spread of 1, which a wrong entry would spoil.</summary>
    [Theory]
    [InlineData("tdl-a", 23)]
    [InlineData("tdl-b", 23)]
    [InlineData("tdl-c", 24)]
    public void A_TDL_profile_has_unit_power_and_the_delay_spread_that_was_asked_for(string name, int taps)
    {
        const double Spread = 300e-9, Spacing = 15e3;
        PowerProfile profile = TdlProfiles.Scaled(name, Spread, Spacing);
        double Moment(int order) => Enumerable.Range(0, taps).Select(tap => profile.Response(1, tap))
            .Sum(response => Math.Pow(response.Magnitude, 2) * Math.Pow(-response.Phase / Math.Tau / Spacing, order));

        Assert.Equal(taps, profile.Taps);
        Assert.Equal(1, Moment(0), 1e-12);
        Assert.Equal(1, Math.Sqrt(Moment(2) - Math.Pow(Moment(1), 2)) / Spread, 1e-4);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(37, 3)]
    [InlineData(700, 2)]
    public void The_prefix_sum_over_antennas_is_their_recursion(int antennas, int stride)
    {
        ComplexF[] gains = new ComplexF[11 * antennas * stride];
        new RandomStream(3).FillGaussian(gains);
        ComplexF[] expected = [.. gains];
        for (int index = 0; index < gains.Length; index++)
        {
            expected[index] = index / stride % antennas == 0 ? gains[index] : (0.8f * expected[index - stride]) + (0.6f * gains[index]);
        }

        new AntennaCorrelation(0.8, antennas, stride).Apply(gains);
        Assert.InRange(gains.Zip(expected, (left, right) => Complex.Abs(left - right)).Max(), 0, 1e-5);
    }

    /// <summary>Checks E[h h*] for every two gains of a frame.</summary>
    private static void AssertMoments(ComplexF[] gains, int perFrame, double tolerance, Func<int, int, Complex> expected)
    {
        for (int pair = 0; pair < perFrame * perFrame; pair++)
        {
            (int first, int second) = Math.DivRem(pair, perFrame);
            Complex sum = 0;
            for (int start = 0; start < gains.Length; start += perFrame)
            {
                sum += gains[start + first] * ComplexF.Conjugate(gains[start + second]);
            }

            Assert.InRange(((sum * perFrame / gains.Length) - expected(first, second)).Magnitude, 0, tolerance);
        }
    }
}
