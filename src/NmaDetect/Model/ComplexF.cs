using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NmaDetect;

/// <summary>A single-precision complex number, laid out as C's <c>float _Complex</c> and NumPy's <c>complex64</c>.</summary>
/// <remarks>
/// As with <see cref="float"/>, arithmetic stays in single precision unless an operand is a <see cref="double"/> or a
/// <see cref="Complex"/>. Then the result is a <see cref="Complex"/>.
/// </remarks>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct ComplexF(float Real, float Imaginary)
{
    /// <summary>0.</summary>
    public static ComplexF Zero => default;

    /// <summary>1, the gain of a channel that does not fade.</summary>
    public static ComplexF One => new(1, 0);

    /// <summary>j.</summary>
    public static ComplexF ImaginaryOne => new(0, 1);

    /// <summary>Widens to double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Complex(ComplexF value) => new(value.Real, value.Imaginary);

    /// <summary>Rounds to single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static explicit operator ComplexF(Complex value) => new((float)value.Real, (float)value.Imaginary);

    /// <summary>The sum.</summary>
    public static ComplexF operator +(ComplexF left, ComplexF right) => new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    /// <summary>The difference.</summary>
    public static ComplexF operator -(ComplexF left, ComplexF right) => new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    /// <summary>The negative.</summary>
    public static ComplexF operator -(ComplexF value) => new(-value.Real, -value.Imaginary);

    /// <summary>The product.</summary>
    public static ComplexF operator *(ComplexF left, ComplexF right) =>
        new((left.Real * right.Real) - (left.Imaginary * right.Imaginary), (left.Real * right.Imaginary) + (left.Imaginary * right.Real));

    /// <summary>Scales both parts.</summary>
    public static ComplexF operator *(ComplexF left, float right) => new(left.Real * right, left.Imaginary * right);

    /// <summary>Scales both parts.</summary>
    public static ComplexF operator *(float left, ComplexF right) => right * left;

    /// <summary>Scales both parts, in double precision.</summary>
    public static Complex operator *(ComplexF left, double right) => (Complex)left * right;

    /// <summary>Scales both parts, in double precision.</summary>
    public static Complex operator *(double left, ComplexF right) => left * (Complex)right;

    /// <summary>The quotient. It is worked out in double precision, so that no square overflows on the way.</summary>
    public static ComplexF operator /(ComplexF left, ComplexF right) => (ComplexF)((Complex)left / (Complex)right);

    /// <summary>Divides both parts.</summary>
    public static ComplexF operator /(ComplexF left, float right) => new(left.Real / right, left.Imaginary / right);

    /// <summary>Divides both parts, in double precision.</summary>
    public static Complex operator /(ComplexF left, double right) => (Complex)left / right;

    /// <summary>The complex conjugate.</summary>
    public static ComplexF Conjugate(ComplexF value) => new(value.Real, -value.Imaginary);

    /// <summary>The magnitude, |z|.</summary>
    public static float Abs(ComplexF value) => float.Hypot(value.Real, value.Imaginary);

    /// <summary>The energy, |z|².</summary>
    public static float AbsSquared(ComplexF value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>Rounds each value to single precision.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static void Narrow(ReadOnlySpan<Complex> source, Span<ComplexF> destination)
    {
        CheckLengths(source.Length, destination.Length);
        for (int index = 0; index < source.Length; index++)
        {
            destination[index] = (ComplexF)source[index];
        }
    }

    /// <summary>Widens each value to double precision.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static void Widen(ReadOnlySpan<ComplexF> source, Span<Complex> destination)
    {
        CheckLengths(source.Length, destination.Length);
        for (int index = 0; index < source.Length; index++)
        {
            destination[index] = source[index];
        }
    }

    private static void CheckLengths(int source, int destination)
    {
        if (source != destination)
        {
            throw new ArgumentException($"destination has {destination} entries, but source has {source}.", nameof(destination));
        }
    }
}
