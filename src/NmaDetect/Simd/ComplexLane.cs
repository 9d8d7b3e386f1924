using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>A complex number in each lane.</summary>
[method: MethodImpl(Compile.Inline)]
internal struct ComplexLane<TLane>(TLane real, TLane imaginary)
    where TLane : unmanaged, ILane<TLane>
{
    public TLane Real = real, Imaginary = imaginary;

    /// <summary>The squared magnitude.</summary>
    public readonly TLane Power
    {
        [MethodImpl(Compile.Inline)]
        get => TLane.MultiplyAdd(Real, Real, Imaginary * Imaginary);
    }

    [MethodImpl(Compile.Inline)]
    public static ComplexLane<TLane> operator +(ComplexLane<TLane> left, ComplexLane<TLane> right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(Compile.Inline)]
    public static ComplexLane<TLane> operator -(ComplexLane<TLane> left, ComplexLane<TLane> right) =>
        new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    [MethodImpl(Compile.Inline)]
    public static ComplexLane<TLane> operator *(ComplexLane<TLane> left, TLane right) => new(left.Real * right, left.Imaginary * right);

    [MethodImpl(Compile.Inline)]
    public static ComplexLane<TLane> operator *(ComplexLane<TLane> left, ComplexLane<TLane> right) => new(
        TLane.SubtractProduct(left.Imaginary, right.Imaginary, left.Real * right.Real),
        TLane.MultiplyAdd(left.Imaginary, right.Real, left.Real * right.Imaginary));

    /// <summary>The conjugate of this, times <paramref name="other"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly ComplexLane<TLane> ConjugateTimes(ComplexLane<TLane> other) => new(
        TLane.MultiplyAdd(Imaginary, other.Imaginary, Real * other.Real),
        TLane.SubtractProduct(Imaginary, other.Real, Real * other.Imaginary));

    /// <summary>This, plus <paramref name="value"/> · <paramref name="weight"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly ComplexLane<TLane> Plus(ComplexLane<TLane> value, TLane weight) =>
        new(TLane.MultiplyAdd(value.Real, weight, Real), TLane.MultiplyAdd(value.Imaginary, weight, Imaginary));

    /// <summary>This, minus <paramref name="value"/> · <paramref name="weight"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly ComplexLane<TLane> Minus(ComplexLane<TLane> value, TLane weight) =>
        new(TLane.SubtractProduct(value.Real, weight, Real), TLane.SubtractProduct(value.Imaginary, weight, Imaginary));

    /// <summary>This, plus <paramref name="left"/> · <paramref name="right"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly ComplexLane<TLane> Plus(ComplexLane<TLane> left, ComplexLane<TLane> right) => new(
        TLane.SubtractProduct(left.Imaginary, right.Imaginary, TLane.MultiplyAdd(left.Real, right.Real, Real)),
        TLane.MultiplyAdd(left.Imaginary, right.Real, TLane.MultiplyAdd(left.Real, right.Imaginary, Imaginary)));
}
