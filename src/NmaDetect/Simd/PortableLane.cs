using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using NmaDetect.Complexity;

namespace NmaDetect.Simd;

/// <summary><c>Vector&lt;float&gt;</c>: right on every CPU. Its moves across lanes are vector code with four lanes, or on AVX2.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct PortableLane(Vector<float> value) : ILane<PortableLane>
{
    private const int MantissaBits = 23;
    private const int ExponentBias = 127;

    private readonly Vector<float> _value = value;

    public static int Count => Vector<float>.Count;

    /// <summary>For each four-bit number, the places of its set bits, padded to four.</summary>
    private static ReadOnlySpan<int> SetBits =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
        3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
    ];

    private static bool IsAvx2
    {
        [MethodImpl(Compile.Inline)]
        get => Avx2.IsSupported && Vector<float>.Count == 8;
    }

    private Vector128<float> Four
    {
        [MethodImpl(Compile.Inline)]
        get => _value.AsVector128();
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLane operator +(PortableLane left, PortableLane right) => Wrap(left._value + right._value);

    [MethodImpl(Compile.Inline)]
    public static PortableLane operator -(PortableLane left, PortableLane right) => Wrap(left._value - right._value);

    [MethodImpl(Compile.Inline)]
    public static PortableLane operator *(PortableLane left, PortableLane right) => Wrap(left._value * right._value);

    [MethodImpl(Compile.Inline)]
    public static PortableLane operator /(PortableLane left, PortableLane right) => Wrap(left._value / right._value);

    [MethodImpl(Compile.Inline)]
    public static PortableLane Of(float value) => Wrap(new Vector<float>(value));

    [MethodImpl(Compile.Inline)]
    public static PortableLane Load(float* source) => Wrap(Vector.Load(source));

    [MethodImpl(Compile.Inline)]
    public static PortableLane LoadSwapped(float* source)
    {
        Vector<ulong> pairs = Vector.Load((ulong*)source);
        return Wrap(Vector.AsVectorSingle((pairs << 32) | (pairs >> 32)));
    }

    [MethodImpl(Compile.Inline)]
    public static void Store(PortableLane value, float* destination) => value._value.Store(destination);

    [MethodImpl(Compile.Inline)]
    public static PortableLane MultiplyAdd(PortableLane left, PortableLane right, PortableLane addend) =>
        Wrap(Vector.MultiplyAddEstimate(left._value, right._value, addend._value));

    [MethodImpl(Compile.Inline)]
    public static PortableLane MultiplyAdd(PortableLane left, float* right, nint index, PortableLane addend) =>
        Wrap(Vector.MultiplyAddEstimate(left._value, new Vector<float>(right[index]), addend._value));

    /// <remarks>The JIT does not fold a negation into the FMA.</remarks>
    [MethodImpl(Compile.Inline)]
    public static PortableLane SubtractProduct(PortableLane left, PortableLane right, PortableLane minuend) =>
        Wrap(IsAvx2 && Fma.IsSupported
            ? Fma.MultiplyAddNegated(left._value.AsVector256(), right._value.AsVector256(), minuend._value.AsVector256()).AsVector()
            : AdvSimd.IsSupported && Vector<float>.Count == 4
            ? AdvSimd.FusedMultiplySubtract(minuend.Four, left.Four, right.Four).AsVector()
            : Vector.MultiplyAddEstimate(-left._value, right._value, minuend._value));

    [MethodImpl(Compile.Inline)]
    public static PortableLane Max(PortableLane left, PortableLane right) => Wrap(Vector.MaxNative(left._value, right._value));

    [MethodImpl(Compile.Inline)]
    public static PortableLane Min(PortableLane left, PortableLane right) => Wrap(Vector.MinNative(left._value, right._value));

    [MethodImpl(Compile.Inline)]
    public static PortableLane LargerSize(PortableLane left, PortableLane right) =>
        Wrap(Vector.MaxNative(Vector.Abs(left._value), Vector.Abs(right._value)));

    [MethodImpl(Compile.Inline)]
    public static PortableLane Reciprocal(PortableLane value) => Wrap(Vector<float>.One / value._value);

    /// <remarks>The bits of a float are nearly its logarithm, so this negates that.</remarks>
    [MethodImpl(Compile.Inline)]
    public static PortableLane RoughReciprocal(PortableLane value) =>
        Wrap(Vector.AsVectorSingle(new Vector<int>((2 * ExponentBias) << MantissaBits) - Vector.AsVectorInt32(value._value)));

    [MethodImpl(Compile.Inline)]
    public static PortableLane Exp2(PortableLane value) => Exp2(value, Polynomials.Exp2Coefficients<PortableLane>());

    [MethodImpl(Compile.Inline)]
    public static PortableLane Exp2(PortableLane value, in Quad<PortableLane> coefficients)
    {
        Vector<float> whole = Vector.Floor(value._value);
        Vector<float> mantissa = Polynomials.Exp2(Wrap(value._value - whole), coefficients)._value;
        return Wrap(Vector.AsVectorSingle(Vector.AsVectorInt32(mantissa) + (Vector.ConvertToInt32Native(whole) << MantissaBits)));
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLane Log2(PortableLane value)
    {
        Vector<int> bits = Vector.AsVectorInt32(value._value);
        Vector<int> exponent = (bits >> MantissaBits) - new Vector<int>(ExponentBias);
        Vector<float> mantissa = Vector.AsVectorSingle(bits - (exponent << MantissaBits));
        return Polynomials.Log2(Wrap(Vector.ConvertToSingle(exponent)), Wrap(mantissa));
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLane IfGreater(PortableLane left, PortableLane right, PortableLane then, PortableLane otherwise)
    {
        Vector<float> mask = Vector.GreaterThan<float>(left._value, right._value);
        return Wrap(IsAvx2
            ? Avx.BlendVariable(otherwise._value.AsVector256(), then._value.AsVector256(), mask.AsVector256()).AsVector()
            : Vector.ConditionalSelect(mask, then._value, otherwise._value));
    }

    [MethodImpl(Compile.Inline)]
    public static uint AtLeast(PortableLane left, PortableLane right)
    {
        Vector<int> mask = Vector.GreaterThanOrEqual(left._value, right._value);
        return Count == 4 ? mask.AsVector128().ExtractMostSignificantBits()
            : Count == 8 ? mask.AsVector256().ExtractMostSignificantBits()
            : (uint)mask.AsVector512().ExtractMostSignificantBits();
    }

    [MethodImpl(Compile.Inline)]
    public static nint AppendAtLeast(PortableLane left, PortableLane right, int first, int* list, nint count)
    {
        // Eight or four lanes at a time from a table, and no branch, because no predictor can learn the mask.
        uint mask = AtLeast(left, right);
        if (IsAvx2)
        {
            Vector256<uint> digits = Vector256.Create(Unsafe.Add(ref MemoryMarshal.GetReference(SetBitsOfBytes.Places), mask));
            Vector256<uint> places = Avx2.ShiftRightLogicalVariable(digits, Vector256.Create(0u, 4, 8, 12, 16, 20, 24, 28));
            ((places.AsInt32() & Vector256.Create(7)) + Vector256.Create(first)).Store(list + count);
            return count + (nint)nuint.PopCount(mask);
        }

        Vector128<int> firsts = Vector128.Create(first);
        for (int lane = 0; lane < Count; lane += 4)
        {
            nuint four = (mask >> lane) & 15;
            (Vector128.LoadUnsafe(in MemoryMarshal.GetReference(SetBits), 4 * four) + firsts).Store(list + count);
            firsts += Vector128.Create(4);
            count += (nint)nuint.PopCount(four);
        }

        return count;
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLane Pick(PortableLane source, PortableLane picks, PortableLane otherwise)
    {
        if (IsAvx2)
        {
            Vector256<float> picked = Avx2.PermuteVar8x32(source._value.AsVector256(), picks._value.AsVector256().AsInt32());
            return Wrap(Avx.BlendVariable(picked, otherwise._value.AsVector256(), picks._value.AsVector256()).AsVector());
        }

        return Vector<float>.Count == 4
            ? Wrap(FourLanes.Pick(source.Four, picks.Four.AsInt32(), otherwise.Four))
            : Layout.PickOneByOne(source, picks, otherwise);
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLane JoinLowerHalves(PortableLane first, PortableLane second) => IsAvx2
        ? Wrap(first._value.AsVector256().WithUpper(second._value.AsVector256().GetLower()).AsVector())
        : Vector<float>.Count == 4 ? Wrap(FourLanes.JoinLowerHalves(first.Four, second.Four))
        : Layout.JoinHalvesOneByOne(first, second, from: 0);

    [MethodImpl(Compile.Inline)]
    public static PortableLane UpperHalfTwice(PortableLane value) => IsAvx2
        ? Wrap(Avx.Permute2x128(value._value.AsVector256(), value._value.AsVector256(), 0x11).AsVector())
        : Vector<float>.Count == 4 ? Wrap(FourLanes.UpperHalfTwice(value.Four))
        : Layout.JoinHalvesOneByOne(value, value, from: Count / 2);

    [MethodImpl(Compile.Inline)]
    public static PortableLane SumAcross(PortableLane value) => Of(Vector.Sum(value._value));

    [MethodImpl(Compile.Inline)]
    public static void StoreSums(PortableLane first, PortableLane second, PortableLane third, float* destination)
    {
        if (Vector<float>.Count == 4)
        {
            FourLanes.Sums(first.Four, second.Four, third.Four).Store(destination);
            return;
        }

        if (!IsAvx2)
        {
            (destination[0], destination[1], destination[2]) =
                (Vector.Sum(first._value), Vector.Sum(second._value), Vector.Sum(third._value));
            return;
        }

        Vector256<float> a = first._value.AsVector256(), b = second._value.AsVector256(), c = third._value.AsVector256();
        Vector256<float> pairs = Avx.UnpackLow(a, b) + Avx.UnpackHigh(a, b), thirds = c + Avx.Permute(c, 0b10_11_00_01);
        Vector256<float> halves = Avx.Shuffle(pairs, thirds, 0b00_00_01_00) + Avx.Shuffle(pairs, thirds, 0b10_10_11_10);
        (halves.GetLower() + halves.GetUpper()).Store(destination);
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLane MaxAcross(PortableLane value)
    {
        if (!IsAvx2)
        {
            return Vector<float>.Count == 4 ? Wrap(FourLanes.MaxAcross(value.Four)) : MaxOneByOne(value);
        }

        Vector256<float> max = value._value.AsVector256();
        max = Avx.Max(max, Avx.Permute2x128(max, max, 1));
        max = Avx.Max(max, Avx.Permute(max, 0b01_00_11_10));
        return Wrap(Avx.Max(max, Avx.Permute(max, 0b10_11_00_01)).AsVector());
    }

    [MethodImpl(Compile.Inline)]
    public static float First(PortableLane value) => value._value.ToScalar();

    [MethodImpl(Compile.Inline)]
    public static Quad<PortableLane> LoadColumns(float* source, nint rowStride)
    {
        if (Vector<float>.Count == 4)
        {
            Quad<Vector128<float>> four = FourLanes.Transpose(
                Vector128.Load(source),
                Vector128.Load(source + rowStride),
                Vector128.Load(source + (2 * rowStride)),
                Vector128.Load(source + (3 * rowStride)));
            return new(Wrap(four.A), Wrap(four.B), Wrap(four.C), Wrap(four.D));
        }

        if (!IsAvx2)
        {
            Quad<PortableLane> columns;
            Layout.TransposeOneByOne(source, rowStride, Count, 4, (float*)&columns, Count);
            return columns;
        }

        return TransposeFours(
            Vector256.Create(Vector128.Load(source), Vector128.Load(source + (4 * rowStride))),
            Vector256.Create(Vector128.Load(source + rowStride), Vector128.Load(source + (5 * rowStride))),
            Vector256.Create(Vector128.Load(source + (2 * rowStride)), Vector128.Load(source + (6 * rowStride))),
            Vector256.Create(Vector128.Load(source + (3 * rowStride)), Vector128.Load(source + (7 * rowStride))));
    }

    [MethodImpl(Compile.Inline)]
    public static void StoreColumns(in Quad<PortableLane> columns, float* destination, nint rowStride)
    {
        if (Vector<float>.Count == 4)
        {
            Quad<Vector128<float>> four = FourLanes.Transpose(columns.A.Four, columns.B.Four, columns.C.Four, columns.D.Four);
            four.A.Store(destination);
            four.B.Store(destination + rowStride);
            four.C.Store(destination + (2 * rowStride));
            four.D.Store(destination + (3 * rowStride));
            return;
        }

        if (!IsAvx2)
        {
            Quad<PortableLane> copy = columns;
            Layout.TransposeOneByOne((float*)&copy, Count, 4, Count, destination, rowStride);
            return;
        }

        Quad<PortableLane> rows = TransposeFours(
            columns.A._value.AsVector256(), columns.B._value.AsVector256(), columns.C._value.AsVector256(), columns.D._value.AsVector256());
        StoreHalves(rows.A, destination, rowStride);
        StoreHalves(rows.B, destination + rowStride, rowStride);
        StoreHalves(rows.C, destination + (2 * rowStride), rowStride);
        StoreHalves(rows.D, destination + (3 * rowStride), rowStride);
    }

    [MethodImpl(Compile.Inline)]
    public static void Step(DetectionPhase phase, string name)
    {
    }

    /// <summary>A constructor call would leave a register copy behind every operation.</summary>
    [MethodImpl(Compile.Inline)]
    private static PortableLane Wrap(Vector<float> vector) => Unsafe.BitCast<Vector<float>, PortableLane>(vector);

    [MethodImpl(Compile.Inline)]
    private static PortableLane Wrap(Vector128<float> four) => Wrap(four.AsVector());

    private static PortableLane MaxOneByOne(PortableLane value)
    {
        float max = value._value[0];
        for (int lane = 1; lane < Count; lane++)
        {
            max = float.MaxNative(max, value._value[lane]);
        }

        return Of(max);
    }

    [MethodImpl(Compile.Inline)]
    private static void StoreHalves(PortableLane rows, float* destination, nint rowStride)
    {
        rows._value.AsVector256().GetLower().Store(destination);
        rows._value.AsVector256().GetUpper().Store(destination + (4 * rowStride));
    }

    /// <summary>A 4 × 4 transposition within each 128-bit half.</summary>
    [MethodImpl(Compile.Inline)]
    private static Quad<PortableLane> TransposeFours(Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d)
    {
        Vector256<float> acLow = Avx.UnpackLow(a, c), acHigh = Avx.UnpackHigh(a, c);
        Vector256<float> bdLow = Avx.UnpackLow(b, d), bdHigh = Avx.UnpackHigh(b, d);
        return new(
            Wrap(Avx.UnpackLow(acLow, bdLow).AsVector()),
            Wrap(Avx.UnpackHigh(acLow, bdLow).AsVector()),
            Wrap(Avx.UnpackLow(acHigh, bdHigh).AsVector()),
            Wrap(Avx.UnpackHigh(acHigh, bdHigh).AsVector()));
    }
}
