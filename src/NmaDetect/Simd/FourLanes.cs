using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace NmaDetect.Simd;

/// <summary>The moves across lanes for a <see cref="PortableLane"/> of 128 bits: on Arm, and on x86 without AVX2.</summary>
internal static class FourLanes
{
    [MethodImpl(Compile.Inline)]
    public static Vector128<float> JoinLowerHalves(Vector128<float> first, Vector128<float> second) =>
        first.AsDouble().WithElement(1, second.AsDouble().ToScalar()).AsSingle();

    [MethodImpl(Compile.Inline)]
    public static Vector128<float> UpperHalfTwice(Vector128<float> value) => Vector128.Shuffle(value, Vector128.Create(2, 3, 2, 3));

    /// <summary>See <see cref="ILane{TSelf}.Pick"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector128<float> Pick(Vector128<float> source, Vector128<int> picks, Vector128<float> otherwise)
    {
        Vector128<float> shuffled = Vector128.ShuffleNative(source, picks & Vector128.Create(3));
        return Vector128.ConditionalSelect((picks >> 31).AsSingle(), otherwise, shuffled);
    }

    [MethodImpl(Compile.Inline)]
    public static Vector128<float> MaxAcross(Vector128<float> value)
    {
        Vector128<float> pairs = Vector128.MaxNative(value, Vector128.Shuffle(value, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(pairs, Vector128.Shuffle(pairs, Vector128.Create(1, 0, 3, 2)));
    }

    /// <summary>The sums over the lanes of three vectors, in the first three lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector128<float> Sums(Vector128<float> first, Vector128<float> second, Vector128<float> third) =>
        AddHalves(AddHalves(first, third), AddHalves(second, second));

    /// <summary>Lane i of each result comes from vector i.</summary>
    [MethodImpl(Compile.Inline)]
    public static Quad<Vector128<float>> Transpose(Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d)
    {
        Vector128<float> acLow = ZipLow(a, c), acHigh = ZipHigh(a, c), bdLow = ZipLow(b, d), bdHigh = ZipHigh(b, d);
        return new(ZipLow(acLow, bdLow), ZipHigh(acLow, bdLow), ZipLow(acHigh, bdHigh), ZipHigh(acHigh, bdHigh));
    }

    /// <summary>The lower half plus the upper half of each vector, with the lanes of the two in turn.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector128<float> AddHalves(Vector128<float> left, Vector128<float> right) => ZipLow(left, right) + ZipHigh(left, right);

    // .NET has no portable shuffle of two vectors.
    [MethodImpl(Compile.Inline)]
    private static Vector128<float> ZipLow(Vector128<float> left, Vector128<float> right) =>
        AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(left, right)
        : Sse.IsSupported ? Sse.UnpackLow(left, right)
        : Vector128.Create(left[0], right[0], left[1], right[1]);

    [MethodImpl(Compile.Inline)]
    private static Vector128<float> ZipHigh(Vector128<float> left, Vector128<float> right) =>
        AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(left, right)
        : Sse.IsSupported ? Sse.UnpackHigh(left, right)
        : Vector128.Create(left[2], right[2], left[3], right[3]);
}
