using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// I + scale · A = L D Lᴴ for a small covariance A. A search factors millions of them, so unlike a library's it allocates nothing.
/// The leading part of the factors is that of the leading part of A.
/// </summary>
internal sealed class HermitianSolver
{
    private Complex[] _lower = [];
    private double[] _pivots = [];
    private int _size;

    /// <summary>D. Each is at least 1, and their product is the determinant.</summary>
    public ReadOnlySpan<double> Pivots => _pivots.AsSpan(0, _size);

    /// <param name="matrix">A, row by row. Only its lower triangle is read.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="scale">At least 0.</param>
    [MethodImpl(Compile.Hot)]
    public void Factor(ReadOnlySpan<Complex> matrix, int size, double scale)
    {
        if (_pivots.Length < size)
        {
            (_lower, _pivots) = (new Complex[size * size], new double[size]);
        }

        _size = size;
        for (int row = 0; row < size; row++)
        {
            // The row holds L · D while it is worked out.
            Span<Complex> own = RowOf(row);
            for (int column = 0; column < row; column++)
            {
                own[column] = (scale * matrix[(row * size) + column]) - DotConjugate(own, RowOf(column));
            }

            double pivot = 1 + (scale * matrix[(row * size) + row].Real);
            for (int column = 0; column < row; column++)
            {
                Complex entry = own[column] * (1 / _pivots[column]);
                pivot -= (entry * Complex.Conjugate(own[column])).Real;
                own[column] = entry;
            }

            _pivots[row] = Math.Max(pivot, 1);
        }
    }

    /// <summary>values ← L⁻¹ values.</summary>
    [MethodImpl(Compile.Hot)]
    public void Whiten(Span<Complex> values)
    {
        for (int row = 1; row < _size; row++)
        {
            ReadOnlySpan<Complex> own = RowOf(row);
            for (int column = 0; column < row; column++)
            {
                values[row] -= own[column] * values[column];
            }
        }
    }

    /// <summary>values ← (I + scale · A)⁻¹ values.</summary>
    public void Solve(Span<Complex> values)
    {
        Whiten(values);
        for (int row = _size - 1; row >= 0; row--)
        {
            values[row] /= _pivots[row];
            for (int later = row + 1; later < _size; later++)
            {
                values[row] -= Complex.Conjugate(RowOf(later)[row]) * values[later];
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Complex DotConjugate(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        Complex sum = 0;
        for (int index = 0; index < right.Length; index++)
        {
            sum += left[index] * Complex.Conjugate(right[index]);
        }

        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private Span<Complex> RowOf(int row) => _lower.AsSpan(row * _size, row);
}
