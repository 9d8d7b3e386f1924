using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Coding;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>An IEEE 802.11n code of rate 1/2, on BPSK and AWGN. Its frame is a code block, and its bits are information bits.</summary>
/// <param name="Length">648, 1296 or 1944.</param>
/// <param name="Lanes">The vectors of the decoder.</param>
internal abstract record LdpcCase(int Length, LaneKind Lanes) : Case(Lanes)
{
    public override int Frames => 256;

    public override int FramesPerCall => 16;

    public override int BitsPerFrame => Length / 2;

    protected LdpcCode Code => field ??= LdpcCode.Ieee80211n(Length);

    protected byte[] DrawInformation(RandomStream random)
    {
        int[] bits = new int[Frames * BitsPerFrame];
        random.FillBits(bits, bits: 1);
        return [.. bits.Select(bit => (byte)bit)];
    }

    protected static double ShareThatDiffer(byte[] sent, byte[] decoded) =>
        sent.Zip(decoded).Average(pair => pair.First == pair.Second ? 0 : 1);
}

/// <summary>The decoder at an Eb/N0 of 2 dB, where nearly all blocks end as codewords after a few passes.</summary>
internal sealed record LdpcDecoding(int Length, LaneKind Lanes, bool OneBlockACall = false) : LdpcCase(Length, Lanes)
{
    private const double EbN0 = 2;

    public override string Name => $"ldpc-{Length}, decode{(OneBlockACall ? " (one block a call)" : "")}, {Vectors.NameOf(Lanes)}";

    public override int FramesPerCall => OneBlockACall ? 1 : base.FramesPerCall;

    /// <summary>The channel alone gets 10% wrong.</summary>
    public override double MostBer => 0.005;

    public override Work Prepare()
    {
        RandomStream random = new(seed: 1);
        byte[] sent = DrawInformation(random), decoded = new byte[sent.Length];
        float[] llr = Transmit(sent, random);
        LdpcDecoder decoder = new(Code, LdpcDecoder.DefaultIterations, Lanes == LaneKind.Vector512);
        (int blocks, int length, int bits) = (FramesPerCall, Length, BitsPerFrame);
        return new(
            first => decoder.Decode(llr.AsSpan(first * length, blocks * length), decoded.AsSpan(first * bits, blocks * bits)),
            () => ShareThatDiffer(sent, decoded),
            decoder.Dispose);
    }

    private float[] Transmit(byte[] information, RandomStream random)
    {
        byte[] coded = new byte[Frames * Length];
        ComplexF[] noise = new ComplexF[coded.Length];
        double n0 = 1 / (Code.Rate * Math.Pow(10, EbN0 / 10));
        Code.Encode(information, coded);
        random.FillGaussian(noise, n0);
        return [.. coded.Zip(noise, (bit, sample) => (float)(4 * (1 - (2 * bit) + sample.Real) / n0))];
    }
}

/// <summary>The encoder. Its answers are right if the decoder finds that they pass every check and hold the information.</summary>
internal sealed record LdpcEncoding(int Length, LaneKind Lanes) : LdpcCase(Length, Lanes)
{
    public override string Name => $"ldpc-{Length}, encode";

    public override double MostBer => 0;

    public override Work Prepare()
    {
        byte[] sent = DrawInformation(new(seed: 1)), coded = new byte[Frames * Length];
        (LdpcCode code, int blocks, int length, int bits) = (Code, FramesPerCall, Length, BitsPerFrame);
        return new(first => code.Encode(sent.AsSpan(first * bits, blocks * bits), coded.AsSpan(first * length, blocks * length)), () =>
        {
            using LdpcDecoder decoder = new(code, iterations: 1);
            byte[] decoded = new byte[sent.Length];

            // No check's message can outweigh these LLRs.
            int failed = decoder.Decode([.. coded.Select(bit => bit == 0 ? 1e4f : -1e4f)], decoded);
            return Math.Max(ShareThatDiffer(sent, decoded), (double)failed / Frames);
        });
    }
}
