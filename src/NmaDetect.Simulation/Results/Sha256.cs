using System.Buffers.Binary;
using System.Text;
using static System.Numerics.BitOperations;

namespace NmaDetect.Simulation.Results;

/// <summary>
/// The SHA-256 of FIPS 180-4, by which results know their files and folders. On Linux .NET's own calls OpenSSL, and aborts the
/// process where that is not installed.
/// </summary>
internal static class Sha256
{
    private const int BlockBytes = 64, Rounds = 64;

    private static readonly uint[] FirstState = FractionsOfPrimes(8, Math.Sqrt), RoundConstants = FractionsOfPrimes(Rounds, Math.Cbrt);

    /// <summary>The hash of a text in UTF-8, in lower-case hexadecimal.</summary>
    public static string Of(string text) => Of(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    /// <summary>The hash of the rest of a stream, in lower-case hexadecimal.</summary>
    public static string Of(Stream stream)
    {
        uint[] state = [.. FirstState];
        Span<byte> block = stackalloc byte[BlockBytes];
        long length = 0;
        int filled;
        for (; (filled = stream.ReadAtLeast(block, BlockBytes, throwOnEndOfStream: false)) == BlockBytes; length += BlockBytes)
        {
            Absorb(state, block);
        }

        // The padding is a one, zeros, and the length in bits, which may need another block.
        block[filled..].Clear();
        block[filled] = 0x80;
        if (filled >= BlockBytes - sizeof(long))
        {
            Absorb(state, block);
            block.Clear();
        }

        BinaryPrimitives.WriteInt64BigEndian(block[^sizeof(long)..], 8 * (length + filled));
        Absorb(state, block);
        return string.Concat(state.Select(word => $"{word:x8}"));
    }

    /// <summary>The first 32 bits after the point, of a root of each of the first primes. A double has 17 bits to spare.</summary>
    private static uint[] FractionsOfPrimes(int count, Func<double, double> root) => [.. Enumerable.InfiniteSequence(2, 1)
        .Where(number => Enumerable.Range(2, number - 2).All(factor => number % factor != 0))
        .Take(count)
        .Select(prime => (uint)Math.ScaleB(root(prime) % 1, 32))];

    private static void Absorb(Span<uint> state, ReadOnlySpan<byte> block)
    {
        Span<uint> schedule = stackalloc uint[Rounds];
        (uint a, uint b, uint c, uint d) = (state[0], state[1], state[2], state[3]);
        (uint e, uint f, uint g, uint h) = (state[4], state[5], state[6], state[7]);
        for (int round = 0; round < Rounds; round++)
        {
            schedule[round] = round < 16
                ? BinaryPrimitives.ReadUInt32BigEndian(block[(sizeof(uint) * round)..])
                : SmallSigma(schedule[round - 2], 17, 19, 10) + schedule[round - 7]
                    + SmallSigma(schedule[round - 15], 7, 18, 3) + schedule[round - 16];
            uint choice = (e & f) ^ (~e & g), majority = (a & b) ^ (a & c) ^ (b & c);
            uint sum = h + BigSigma(e, 6, 11, 25) + choice + RoundConstants[round] + schedule[round];
            (a, b, c, d, e, f, g, h) = (sum + BigSigma(a, 2, 13, 22) + majority, a, b, c, d + sum, e, f, g);
        }

        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int word = 0; word < state.Length; word++)
        {
            state[word] += mixed[word];
        }
    }

    private static uint BigSigma(uint word, int first, int second, int third) =>
        RotateRight(word, first) ^ RotateRight(word, second) ^ RotateRight(word, third);

    private static uint SmallSigma(uint word, int first, int second, int shift) =>
        RotateRight(word, first) ^ RotateRight(word, second) ^ (word >> shift);
}
