using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation.Tests.Theory;

public class CapacityTests
{
    /// <summary>The limits of binary signalling at rate 1/2: 0.187 dB on AWGN, and 1.83 dB with known Rayleigh gains.</summary>
    [Theory]
    [InlineData(false, 0.187)]
    [InlineData(true, 1.83)]
    public void BPSK_reaches_half_a_bit_at_the_known_limit(bool fades, double ebn0Db)
    {
        Codebook bpsk = Codebooks.SpatialModulation(Graphs.Distributed(16, 16), 1, 2);
        DcmcCapacity capacity = new(bpsk, 1, new(fades ? ChannelKind.Rayleigh : ChannelKind.Awgn, 16), 100_000, seed: 1);
        double n0 = 2 / Math.Pow(10, ebn0Db / 10);
        (double bits, double margin) = capacity.At(capacity.OneSubcarrier, n0);

        Assert.InRange(margin, 1e-3, 2e-3);
        Assert.Equal(0.5, bits, 2 * margin);
        Assert.Equal(fades, capacity.At(capacity.WholeCodeword, n0).Bits > 0.52);
    }

    /// <summary>Two antennas with one gain are one antenna at twice the SNR, and a gain that is all steady does not fade.</summary>
    [Theory]
    [InlineData(0, 1, 1.83)]
    [InlineData(1e6, 0, 0.187)]
    public void The_capacity_follows_correlation_and_the_steady_part(double kFactor, double correlation, double ebn0Db)
    {
        Channel channel = new(ChannelKind.Rayleigh, 1) { KFactor = kFactor, RxCorrelation = correlation };
        DcmcCapacity capacity = new(Codebooks.SpatialModulation(new(1, [[0]]), 1, 2), 2, channel, 50_000, seed: 1);
        (double bits, double margin) = capacity.At(capacity.WholeCodeword, 4 / Math.Pow(10, ebn0Db / 10));
        Assert.Equal(0.5, bits, 2 * margin);
    }

    [Fact]
    public void A_rate_that_the_codewords_cannot_carry_has_no_threshold()
    {
        // Codewords 0 and 1 are the same, and so are 2 and 3: only one of the two bits gets through.
        Codebook codebook = new(new(1, [[0]]), 4, 1, 1, [new(1, 0), new(1, 0), new(-1, 0), new(-1, 0)]);
        DcmcCapacity capacity = new(codebook, 1, new(ChannelKind.Awgn, 1), 100, seed: 1);
        Assert.Equal(1, capacity.At(capacity.WholeCodeword, 1e-3).Bits, 1e-6);
        Assert.Null(capacity.NoiseAt(capacity.WholeCodeword, 1.5));
    }
}
