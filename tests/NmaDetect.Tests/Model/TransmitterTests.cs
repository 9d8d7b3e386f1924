using System.Numerics;
using CsCheck;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Model;

public sealed class TransmitterTests
{
    private static readonly Transmitter Scma = new(Codebooks.Competition());

    [Fact]
    public void The_signal_is_the_sum_of_the_faded_codewords() =>
        Gen.Select(Gen.Int, Gen.Int[1, 19], Gen.Int[1, 3], Gen.Int[1, 4], Gen.Int[0, 90]).Sample(
            (seed, receive, transmit, slots, frames) =>
            {
                Random random = new(seed);
                Transmitter transmitter = new(SparseCodebook(random, transmit, slots), receive);
                int[] symbols = random.GetItems([0, 1, 2, 3], frames * transmitter.Codebook.Graph.Users);
                ComplexF[] gains = RandomModels.Gaussians(random, frames * transmitter.GainsPerFrame);
                ComplexF[] noise = RandomModels.Gaussians(random, frames * transmitter.ObservationsPerFrame);
                ComplexF[] clean = [.. noise], noisy = [.. noise];

                transmitter.Transmit(symbols, gains, clean);
                transmitter.AddSignal(symbols, gains, noisy);

                for (int index = 0; index < noise.Length; index++)
                {
                    Complex expected = PlainSignal(transmitter, symbols, gains, index);
                    Assert.InRange((expected - clean[index]).Magnitude, 0, 1e-5);
                    Assert.InRange((expected + noise[index] - noisy[index]).Magnitude, 0, 1e-5);
                }
            },
            seed: "0000transmit", iter: 150, threads: 1);

    [Fact]
    public void Bits_are_the_digits_of_their_codeword_most_significant_first()
    {
        Transmitter transmitter = new(Codebooks.SpatialModulation(new(1, [[0], [0]]), 2, 4));
        byte[] bits = [1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 0], back = new byte[bits.Length];
        int[] symbols = [9, 9, 9, 9];

        transmitter.ToSymbols(bits, symbols);
        transmitter.ToBits(symbols, back);

        Assert.Equal([4, 3, 0, 6], symbols);
        Assert.Equal(bits, back);
    }

    [Fact]
    public void A_detector_gives_back_the_bits_and_the_transmitter_allocates_nothing()
    {
        const int Frames = 100;
        Random random = new(1);
        byte[] bits = random.GetItems<byte>([0, 1], Frames * Scma.BitsPerFrame);
        ComplexF[] gains = RandomModels.Gaussians(random, Frames * Scma.GainsPerFrame);
        (int[] symbols, ComplexF[] observations) = (new int[Frames * 6], new ComplexF[Frames * Scma.ObservationsPerFrame]);
        float[] llr = new float[bits.Length];
        using Detector detector = new(DetectorKind.Map, Scma.Codebook);

        Send();
        Assert.Equal(0, Send());
        detector.Detect(gains, observations, 1e-4f, llr);
        Assert.Equal(bits, llr.Select(value => (byte)(value < 0 ? 1 : 0)));

        long Send()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Scma.ToSymbols(bits, symbols);
            Scma.ToBits(symbols, bits);
            Scma.Transmit(symbols, gains, observations);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Theory]
    [InlineData(7, 0, 12, 4, "symbols has 7 entries")]
    [InlineData(6, 4, 12, 4, "symbols[5] is 4; codewords are numbered from 0 to 3")]
    [InlineData(6, -1, 12, 4, "symbols[5] is -1")]
    [InlineData(6, 0, 24, 4, "gains has 24 entries")]
    [InlineData(12, 0, 24, 4, "observations has 4 entries")]
    public void Bad_frames_are_refused_before_anything_is_written(int length, int last, int gains, int outputs, string cause)
    {
        int[] symbols = [.. new int[length - 1], last];
        ComplexF[] observations = [.. Enumerable.Repeat(ComplexF.One, outputs)];

        AssertRefused(cause, () => Scma.Transmit(symbols, new ComplexF[gains], observations));
        AssertRefused(cause, () => Scma.AddSignal(symbols, new ComplexF[gains], observations));
        Assert.All(observations, value => Assert.Equal(ComplexF.One, value));
    }

    [Fact]
    public void A_value_that_is_not_finite_is_named_before_anything_is_written()
    {
        var transmitter = new Transmitter(Codebooks.Competition());
        ComplexF[] gains = new ComplexF[12], observations = [ComplexF.One, default, new(0, float.PositiveInfinity), default];
        Assert.Contains(
            "observations[2]", Assert.Throws<ArgumentException>(() => transmitter.AddSignal(new int[6], gains, observations)).Message);
        gains[7] = new(float.NaN, 0);
        Assert.Contains("gains[7]", Assert.Throws<ArgumentException>(() => transmitter.Transmit(new int[6], gains, observations)).Message);
        Assert.Equal(ComplexF.One, observations[0]);
    }

    [Fact]
    public void Bad_bits_shared_memory_and_no_antennas_are_refused()
    {
        ComplexF[] shared = new ComplexF[12];
        AssertRefused("bits[11] is 2", () => Scma.ToSymbols([.. new byte[11], 2], new int[6]));
        AssertRefused("bits has 6 entries", () => Scma.ToSymbols(new byte[6], new int[6]));
        AssertRefused("bits has 6 entries", () => Scma.ToBits(new int[6], new byte[6]));
        AssertRefused("symbols[0] is 7", () => Scma.ToBits([7, 0, 0, 0, 0, 0], new byte[12]));
        AssertRefused("observations overlaps", () => Scma.Transmit(new int[6], shared, shared.AsSpan(8)));
        AssertRefused("receiveAntennas must be at least 1", () => _ = new Transmitter(Scma.Codebook, 0));
    }

    private static void AssertRefused(string cause, Action call) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);

    /// <summary>A third of its entries are zero, so its codewords have different numbers of terms.</summary>
    private static Codebook SparseCodebook(Random random, int transmit, int slots)
    {
        FactorGraph graph = RandomModels.Graph(random, users: 4, mostUsersPerResource: 3);
        ComplexF[] values = RandomModels.Gaussians(random, graph.Edges * 4 * transmit * slots);
        return new(graph, 4, transmit, slots, [.. values.Select(value => random.Next(3) == 0 ? default : value)]);
    }

    private static Complex PlainSignal(Transmitter transmitter, int[] symbols, ComplexF[] gains, int index)
    {
        (Codebook codebook, int receive) = (transmitter.Codebook, transmitter.ReceiveAntennas);
        FactorGraph graph = codebook.Graph;
        (int slot, int antenna) = (index % codebook.Slots, index / codebook.Slots % receive);
        (int frame, int resource) = Math.DivRem(index / codebook.Slots / receive, graph.Resources);
        Complex sum = 0;
        foreach (int edge in graph.EdgesOn(resource))
        {
            ReadOnlySpan<ComplexF> codeword = codebook.Codeword(edge, symbols[(frame * graph.Users) + graph.UserOf(edge)]);
            for (int from = 0; from < codebook.TransmitAntennas; from++)
            {
                Complex gain = gains[(((((frame * graph.Edges) + edge) * receive) + antenna) * codebook.TransmitAntennas) + from];
                sum += gain * codeword[(from * codebook.Slots) + slot];
            }
        }

        return sum;
    }
}
