using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using NmaDetect.Complexity;

namespace NmaDetect.Simd;

/// <summary>Sixteen floats on AVX-512. It exists because the JIT keeps <c>Vector&lt;T&gt;</c> at 256 bits on such CPUs.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct Lane512(Vector512<float> value) : ILane<Lane512>
{
    private const byte RoundDownQuietly = 0b1001, LargerMagnitudeUnsigned = 0b1011;

    private readonly Vector512<float> _value = value;

    public static bool IsSupported => Avx512F.IsSupported && Avx512DQ.IsSupported;

    public static int Count => 16;

    [MethodImpl(Compile.Inline)]
    public static Lane512 operator +(Lane512 left, Lane512 right) => Wrap(left._value + right._value);

    [MethodImpl(Compile.Inline)]
    public static Lane512 operator -(Lane512 left, Lane512 right) => Wrap(left._value - right._value);

    [MethodImpl(Compile.Inline)]
    public static Lane512 operator *(Lane512 left, Lane512 right) => Wrap(left._value * right._value);

    [MethodImpl(Compile.Inline)]
    public static Lane512 operator /(Lane512 left, Lane512 right) => Wrap(left._value / right._value);

    [MethodImpl(Compile.Inline)]
    public static Lane512 Of(float value) => Wrap(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 Load(float* source) => Wrap(Vector512.Load(source));

    [MethodImpl(Compile.Inline)]
    public static Lane512 LoadSwapped(float* source) => Wrap(Avx512F.Permute4x32(Vector512.Load(source), 0b10_11_00_01));

    [MethodImpl(Compile.Inline)]
    public static void Store(Lane512 value, float* destination) => value._value.Store(destination);

    [MethodImpl(Compile.Inline)]
    public static Lane512 MultiplyAdd(Lane512 left, Lane512 right, Lane512 addend) =>
        Wrap(Avx512F.FusedMultiplyAdd(left._value, right._value, addend._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 MultiplyAdd(Lane512 left, float* right, nint index, Lane512 addend) =>
        Wrap(Avx512F.FusedMultiplyAdd(left._value, Vector512.Create(right[index]), addend._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 SubtractProduct(Lane512 left, Lane512 right, Lane512 minuend) =>
        Wrap(Avx512F.FusedMultiplyAddNegated(left._value, right._value, minuend._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 Max(Lane512 left, Lane512 right) => Wrap(Avx512F.Max(left._value, right._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 Min(Lane512 left, Lane512 right) => Wrap(Avx512F.Min(left._value, right._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 LargerSize(Lane512 left, Lane512 right) =>
        Wrap(Avx512DQ.Range(left._value, right._value, LargerMagnitudeUnsigned));

    [MethodImpl(Compile.Inline)]
    public static Lane512 Reciprocal(Lane512 value) => Wrap(Avx512F.Reciprocal14(value._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 Exp2(Lane512 value) => Exp2(value, Polynomials.Exp2Coefficients<Lane512>());

    [MethodImpl(Compile.Inline)]
    public static Lane512 Exp2(Lane512 value, in Quad<Lane512> coefficients) =>
        Wrap(Avx512F.Scale(Polynomials.Exp2(Wrap(Avx512DQ.Reduce(value._value, RoundDownQuietly)), coefficients)._value, value._value));

    [MethodImpl(Compile.Inline)]
    public static Lane512 Log2(Lane512 value) =>
        Polynomials.Log2(Wrap(Avx512F.GetExponent(value._value)), Wrap(Avx512F.GetMantissa(value._value, 0)));

    [MethodImpl(Compile.Inline)]
    public static Lane512 IfGreater(Lane512 left, Lane512 right, Lane512 then, Lane512 otherwise) =>
        Wrap(Vector512.ConditionalSelect(Vector512.GreaterThan(left._value, right._value), then._value, otherwise._value));

    [MethodImpl(Compile.Inline)]
    public static uint AtLeast(Lane512 left, Lane512 right) =>
        (uint)Vector512.GreaterThanOrEqual(left._value, right._value).ExtractMostSignificantBits();

    [MethodImpl(Compile.Inline)]
    public static nint AppendAtLeast(Lane512 left, Lane512 right, int first, int* list, nint count)
    {
        Vector512<int> indices = Vector512<int>.Indices + Vector512.Create(first);
        Avx512F.Compress(indices.AsSingle(), Vector512.GreaterThanOrEqual(left._value, right._value), indices.AsSingle())
            .Store((float*)(list + count));
        return count + BitOperations.PopCount(AtLeast(left, right));
    }

    [MethodImpl(Compile.Inline)]
    public static Lane512 Pick(Lane512 source, Lane512 picks, Lane512 otherwise) => Wrap(Vector512.ConditionalSelect(
        Vector512.IsNegative(picks._value.AsInt32()).AsSingle(),
        otherwise._value,
        Avx512F.PermuteVar16x32(source._value, picks._value.AsInt32())));

    [MethodImpl(Compile.Inline)]
    public static Lane512 JoinLowerHalves(Lane512 first, Lane512 second) =>
        Wrap(Avx512F.Shuffle4x128(first._value, second._value, 0b01_00_01_00));

    [MethodImpl(Compile.Inline)]
    public static Lane512 UpperHalfTwice(Lane512 value) => Wrap(Avx512F.Shuffle4x128(value._value, value._value, 0b11_10_11_10));

    [MethodImpl(Compile.Inline)]
    public static Lane512 SumAcross(Lane512 value)
    {
        Vector512<float> sum = value._value;
        sum += Avx512F.Shuffle4x128(sum, sum, 0b01_00_11_10);
        sum += Avx512F.Shuffle4x128(sum, sum, 0b10_11_00_01);
        sum += Avx512F.Permute4x32(sum, 0b01_00_11_10);
        return Wrap(sum + Avx512F.Permute4x32(sum, 0b10_11_00_01));
    }

    [MethodImpl(Compile.Inline)]
    public static void StoreSums(Lane512 first, Lane512 second, Lane512 third, float* destination)
    {
        Vector512<float> pairs = Avx512F.UnpackLow(first._value, second._value) + Avx512F.UnpackHigh(first._value, second._value);
        Vector512<float> thirds = third._value + Avx512F.Permute4x32(third._value, 0b10_11_00_01);
        Vector512<float> parts = Avx512F.Shuffle(pairs, thirds, 0b00_00_01_00) + Avx512F.Shuffle(pairs, thirds, 0b10_10_11_10);
        Vector256<float> halves = parts.GetLower() + parts.GetUpper();
        (halves.GetLower() + halves.GetUpper()).Store(destination);
    }

    [MethodImpl(Compile.Inline)]
    public static Lane512 MaxAcross(Lane512 value)
    {
        Vector512<float> max = value._value;
        max = Avx512F.Max(max, Avx512F.Shuffle4x128(max, max, 0b01_00_11_10));
        max = Avx512F.Max(max, Avx512F.Shuffle4x128(max, max, 0b10_11_00_01));
        max = Avx512F.Max(max, Avx512F.Permute4x32(max, 0b01_00_11_10));
        return Wrap(Avx512F.Max(max, Avx512F.Permute4x32(max, 0b10_11_00_01)));
    }

    [MethodImpl(Compile.Inline)]
    public static float First(Lane512 value) => value._value.ToScalar();

    [MethodImpl(Compile.Inline)]
    public static Quad<Lane512> LoadColumns(float* source, nint rowStride) => TransposeFours(
        LoadEveryFourthRow(source, rowStride),
        LoadEveryFourthRow(source + rowStride, rowStride),
        LoadEveryFourthRow(source + (2 * rowStride), rowStride),
        LoadEveryFourthRow(source + (3 * rowStride), rowStride));

    [MethodImpl(Compile.Inline)]
    public static void StoreColumns(in Quad<Lane512> columns, float* destination, nint rowStride)
    {
        Quad<Lane512> rows = TransposeFours(columns.A._value, columns.B._value, columns.C._value, columns.D._value);
        StoreEveryFourthRow(rows.A._value, destination, rowStride);
        StoreEveryFourthRow(rows.B._value, destination + rowStride, rowStride);
        StoreEveryFourthRow(rows.C._value, destination + (2 * rowStride), rowStride);
        StoreEveryFourthRow(rows.D._value, destination + (3 * rowStride), rowStride);
    }

    [MethodImpl(Compile.Inline)]
    public static void Step(DetectionPhase phase, string name)
    {
    }

    /// <summary>A constructor call would leave a register copy behind every operation.</summary>
    [MethodImpl(Compile.Inline)]
    private static Lane512 Wrap(Vector512<float> vector) => Unsafe.BitCast<Vector512<float>, Lane512>(vector);

    [MethodImpl(Compile.Inline)]
    private static Vector512<float> LoadEveryFourthRow(float* source, nint rowStride)
    {
        Vector512<float> rows = Vector128.Load(source).ToVector256Unsafe().ToVector512Unsafe();
        rows = Avx512F.InsertVector128(rows, Vector128.Load(source + (4 * rowStride)), 1);
        rows = Avx512F.InsertVector128(rows, Vector128.Load(source + (8 * rowStride)), 2);
        return Avx512F.InsertVector128(rows, Vector128.Load(source + (12 * rowStride)), 3);
    }

    [MethodImpl(Compile.Inline)]
    private static void StoreEveryFourthRow(Vector512<float> rows, float* destination, nint rowStride)
    {
        rows.GetLower().GetLower().Store(destination);
        Avx512F.ExtractVector128(rows, 1).Store(destination + (4 * rowStride));
        Avx512F.ExtractVector128(rows, 2).Store(destination + (8 * rowStride));
        Avx512F.ExtractVector128(rows, 3).Store(destination + (12 * rowStride));
    }

    /// <summary>A 4 × 4 transposition within each 128-bit part.</summary>
    [MethodImpl(Compile.Inline)]
    private static Quad<Lane512> TransposeFours(Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d)
    {
        Vector512<float> acLow = Avx512F.UnpackLow(a, c), acHigh = Avx512F.UnpackHigh(a, c);
        Vector512<float> bdLow = Avx512F.UnpackLow(b, d), bdHigh = Avx512F.UnpackHigh(b, d);
        return new(
            Wrap(Avx512F.UnpackLow(acLow, bdLow)),
            Wrap(Avx512F.UnpackHigh(acLow, bdLow)),
            Wrap(Avx512F.UnpackLow(acHigh, bdHigh)),
            Wrap(Avx512F.UnpackHigh(acHigh, bdHigh)));
    }
}
