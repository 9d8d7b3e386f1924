using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Channels;

/// <summary>
/// Random numbers in bulk: sixteen interleaved xoshiro128++ generators (Blackman and Vigna). There are sixteen at any vector width,
/// so every CPU draws the same words, and the same Gaussians to rounding. One stream per thread; fill long spans.
/// </summary>
internal sealed class RandomStream
{
    private const int Generators = 16;

    /// <summary>[4 words, generators].</summary>
    private readonly uint[] _state = new uint[4 * Generators];

    /// <summary>Words for <see cref="NextUniform"/>, of which the first <see cref="_spareWords"/> are unused.</summary>
    private readonly int[] _words = new int[4 * Generators];
    private int _spareWords;

    public RandomStream(long seed = 0) => Restart(seed, 0, 0);

    private static int VectorsOfGenerators => Generators / Vector<uint>.Count;

    /// <summary>Jumps to the numbers of one block of frames at one point of a sweep.</summary>
    public void Restart(long seed, long point, long block)
    {
        _spareWords = 0;

        // Each word hashes all three keys, so two blocks could share their numbers only by a collision of 2048 bits.
        Span<ulong> words = _state.AsSpan().Cast<uint, ulong>();
        for (int word = 0; word < words.Length; word++)
        {
            ulong ofSeed = SplitMix.Hash(SplitMix.Hash((ulong)word) ^ (ulong)seed);
            words[word] = SplitMix.Hash(SplitMix.Hash(ofSeed ^ (ulong)point) ^ (ulong)block);
        }
    }

    /// <summary>Fills with uniform whole numbers below 2^<paramref name="bits"/>, for 1 to 31 bits.</summary>
    public void FillBits(Span<int> values, int bits)
    {
        int whole = values.Length - (values.Length % Generators);
        Span<int> last = stackalloc int[Generators];
        BitRows(values[..whole].Cast<int, Vector<uint>>(), bits);
        BitRows(last.Cast<int, Vector<uint>>(), bits);
        last[..(values.Length - whole)].CopyTo(values[whole..]);
    }

    /// <summary>One number from 0 to below 1, with 52 bits.</summary>
    public double NextUniform()
    {
        const int WordBits = 26;
        if (_spareWords == 0)
        {
            FillBits(_words, WordBits);
            _spareWords = _words.Length;
        }

        _spareWords -= 2;
        return (((long)_words[_spareWords] << WordBits) + _words[_spareWords + 1]) / (double)(1L << (2 * WordBits));
    }

    /// <summary>Fills with circular complex Gaussians of the given variance, half of it in each part.</summary>
    public void FillGaussian(Span<ComplexF> values, double variance = 1)
    {
        (int whole, float deviation) = (values.Length - (values.Length % Generators), (float)Math.Sqrt(variance));
        GaussianRows(values[..whole].Cast<ComplexF, Vector<float>>(), deviation);
        if (whole < values.Length)
        {
            Span<ComplexF> last = stackalloc ComplexF[Generators];
            GaussianRows(last.Cast<ComplexF, Vector<float>>(), deviation);
            last[..(values.Length - whole)].CopyTo(values[whole..]);
        }
    }

    /// <summary>−ln of a value in (0, 1], to a relative 2e-7, from ln m = 2 artanh((m − 1) / (m + 1)) for m from √½ to √2.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector<float> NegativeLog(Vector<float> value)
    {
        const int RootOfHalf = 0x3F3504F3, MantissaBits = 23;
        Vector<int> exponent = (Vector.AsVectorInt32(value) - new Vector<int>(RootOfHalf)) >> MantissaBits;
        Vector<float> mantissa = Vector.AsVectorSingle(Vector.AsVectorInt32(value) - (exponent << MantissaBits));
        Vector<float> ratio = (Vector<float>.One - mantissa) / (Vector<float>.One + mantissa), square = ratio * ratio;
        Vector<float> series = Horner(Horner(Horner(new(2f / 7), square, 2f / 5), square, 2f / 3), square, 2);
        return Vector.MultiplyAddEstimate(series, ratio, Vector.ConvertToSingle(exponent) * -0.693147181f);
    }

    /// <summary>Taylor series, to 1e-7 for an angle within ±π/2.</summary>
    [MethodImpl(Compile.Inline)]
    private static (Vector<float> Sine, Vector<float> Cosine) SineAndCosine(Vector<float> angle)
    {
        Vector<float> square = angle * angle;
        Vector<float> sine = Horner(Horner(Horner(new(-1f / 39916800), square, 1f / 362880), square, -1f / 5040), square, 1f / 120);
        Vector<float> cosine = Horner(Horner(Horner(new(1f / 479001600), square, -1f / 3628800), square, 1f / 40320), square, -1f / 720);
        return (
            angle * Horner(Horner(sine, square, -1f / 6), square, 1),
            Horner(Horner(Horner(cosine, square, 1f / 24), square, -1f / 2), square, 1));
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<float> Horner(Vector<float> sum, Vector<float> variable, float coefficient) =>
        Vector.MultiplyAddEstimate(sum, variable, new Vector<float>(coefficient));

    [MethodImpl(Compile.Hot)]
    private void BitRows(Span<Vector<uint>> rows, int bits)
    {
        for (int first = 0; first < Generators; first += Vector<uint>.Count)
        {
            Xoshiro generator = new(_state, first);
            for (int index = first / Vector<uint>.Count; index < rows.Length; index += VectorsOfGenerators)
            {
                rows[index] = generator.Next() >>> (32 - bits);
            }

            generator.Save(_state, first);
        }
    }

    /// <summary>Box and Muller's method. A row is 16 cosine parts, then 16 sine parts: 32 independent real Gaussians.</summary>
    [MethodImpl(Compile.Hot)]
    private void GaussianRows(Span<Vector<float>> rows, float deviation)
    {
        for (int first = 0; first < Generators; first += Vector<uint>.Count)
        {
            Xoshiro generator = new(_state, first);
            for (int index = first / Vector<uint>.Count; index < rows.Length; index += 2 * VectorsOfGenerators)
            {
                // Two words give 39 bits to the radius, which reaches 7.4 standard deviations, 24 to the angle and 1 to a sign.
                Vector<uint> coarse = generator.Next(), shared = generator.Next();
                Vector<float> fine = Vector.ConvertToSingle(Vector.AsVectorInt32(shared & new Vector<uint>(255))) + new Vector<float>(0.5f);
                Vector<float> uniform = Vector.MultiplyAddEstimate(
                    Vector.ConvertToSingle(Vector.AsVectorInt32(coarse >>> 1)), new(1f / (1L << 31)), fine * (1f / (1L << 39)));
                Vector<float> radius = Vector.SquareRoot(NegativeLog(uniform)) * deviation;
                (Vector<float> sine, Vector<float> cosine) =
                    SineAndCosine(Vector.ConvertToSingle(Vector.AsVectorInt32(shared) >> 8) * (MathF.PI / (1 << 24)));
                rows[index] = (radius * cosine) ^ Vector.AsVectorSingle(coarse << 31);
                rows[index + VectorsOfGenerators] = radius * sine;
            }

            generator.Save(_state, first);
        }
    }

    /// <summary>One vector's worth of the generators, held in registers.</summary>
    [method: MethodImpl(Compile.Inline)]
    private struct Xoshiro(uint[] state, int first)
    {
        private Vector<uint> _a = new(state, first), _b = new(state, Generators + first);
        private Vector<uint> _c = new(state, (2 * Generators) + first), _d = new(state, (3 * Generators) + first);

        [MethodImpl(Compile.Inline)]
        public Vector<uint> Next()
        {
            Vector<uint> sum = _a + _d, shifted = _b << 9;
            Vector<uint> word = ((sum << 7) | (sum >>> 25)) + _a;
            _c ^= _a;
            _d ^= _b;
            _b ^= _c;
            _a ^= _d;
            _c ^= shifted;
            _d = (_d << 11) | (_d >>> 21);
            return word;
        }

        [MethodImpl(Compile.Inline)]
        public readonly void Save(uint[] state, int first)
        {
            _a.CopyTo(state, first);
            _b.CopyTo(state, Generators + first);
            _c.CopyTo(state, (2 * Generators) + first);
            _d.CopyTo(state, (3 * Generators) + first);
        }
    }
}
