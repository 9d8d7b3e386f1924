using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>Between log-weights and the form in which a semiring holds the weights of a message, whose largest is about One.</summary>
internal static class Weights<TLane, TSemiring>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    /// <summary>A plain weight is kept above 2^-100 (e^-69) of its message's largest, so that no product becomes a denormal.</summary>
    private const float FloorBits = -100, Floor = 1f / (1L << 50) / (1L << 50);

    /// <summary>The start of a sum whose first terms may be too small for a normal float.</summary>
    public static float Negligible
    {
        [MethodImpl(Compile.Inline)]
        get => TSemiring.IsLinear ? Floor : TSemiring.Zero;
    }

    [MethodImpl(Compile.Inline)]
    public static TLane FromLog(TLane logWeight) => TSemiring.IsLinear ? TLane.Exp2(TLane.Max(logWeight, TLane.Of(FloorBits))) : logWeight;

    [MethodImpl(Compile.Inline)]
    public static TLane ToLog(TLane weight) => TSemiring.IsLinear ? TLane.Log2(weight) : weight;

    [MethodImpl(Compile.Inline)]
    public static TLane FlooredProduct(TLane left, TLane right) =>
        TSemiring.IsLinear ? TLane.MultiplyAdd(left, right, TLane.Of(Floor)) : left + right;
}
