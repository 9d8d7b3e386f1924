using NmaDetect.Simulation.Coding;

namespace NmaDetect.Example;

/// <summary>Six SCMA users each send one LDPC block over Rayleigh fading. The detector and the decoder trade extrinsic LLRs.</summary>
internal static class CodedLink
{
    private const int Users = 6, Bits = 2, Length = 1296, Frames = Length / Bits;
    private const float N0 = 0.28f;

    public static void Run()
    {
        Codebook codebook = Codebooks.Competition();
        LdpcCode code = LdpcCode.Ieee80211n(Length);
        Random random = new(1);
        byte[] sent = random.GetItems<byte>([0, 1], Users * code.InformationBits), coded = new byte[Users * Length];
        code.Encode(sent, coded);
        (ComplexF[] gains, ComplexF[] observations) = Transmit(codebook, Transposed(coded, Users, Frames), random);

        using Detector detector = new(DetectorKind.Mpa, codebook, receiveAntennas: 1, new() { Iterations = 6, Extrinsic = true });
        using LdpcDecoder decoder = new(code);
        float[] prior = new float[coded.Length], llr = new float[coded.Length], feedback = new float[coded.Length];
        byte[] decoded = new byte[sent.Length];
        for (int round = 1; round <= 4; round++)
        {
            detector.Detect(gains, observations, [N0], prior, llr);
            int failed = decoder.Decode(Transposed(llr, Frames, Users), decoded, feedback);
            prior = Transposed(feedback, Users, Frames);
            Console.WriteLine($"round {round}: {failed} blocks failed, {sent.Where((bit, i) => bit != decoded[i]).Count()} bit errors");
        }
    }

    /// <summary>Swaps the first two axes: the detector's bits are [frames, users, b], and the code's [users, frames, b].</summary>
    private static T[] Transposed<T>(T[] values, int rows, int columns) =>
    [
        .. from column in Enumerable.Range(0, columns)
           from row in Enumerable.Range(0, rows)
           from bit in Enumerable.Range(0, Bits)
           select values[(((row * columns) + column) * Bits) + bit],
    ];

    /// <summary>The channel: gains as [frames, edges], and observations as [frames, resources].</summary>
    private static (ComplexF[] Gains, ComplexF[] Observations) Transmit(Codebook codebook, byte[] bits, Random random)
    {
        Transmitter transmitter = new(codebook, receiveAntennas: 1);
        ComplexF[] gains = Gaussian.Draw(random, Frames * transmitter.GainsPerFrame, variance: 1);
        ComplexF[] observations = Gaussian.Draw(random, Frames * transmitter.ObservationsPerFrame, N0);
        int[] symbols = new int[Frames * Users];
        transmitter.ToSymbols(bits, symbols);
        transmitter.AddSignal(symbols, gains, observations);
        return (gains, observations);
    }
}
