using System.Numerics;
using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>Real matrix products, with lanes along the rows of the right factor and of the result.</summary>
internal static unsafe class Matrices
{
    /// <summary>product = leftᵀ · right. The product's rows are written in whole vectors.</summary>
    /// <typeparam name="TLane">The lanes.</typeparam>
    /// <typeparam name="TStep">The floats from one column of <paramref name="left"/> to the next.</typeparam>
    /// <param name="left">[depth, height].</param>
    /// <param name="right">[depth, width].</param>
    /// <param name="product">[height, width].</param>
    /// <param name="width">The columns to work out.</param>
    [MethodImpl(Compile.Inline)]
    public static void Multiply<TLane, TStep>(Matrix<float> left, Matrix<float> right, Matrix<float> product, int width)
        where TLane : unmanaged, ILane<TLane>
        where TStep : IAxis
    {
        int depth = right.Rows, height = product.Rows;
        Bounds.Same(left.Rows, depth);
        Bounds.Index((height - 1) * TStep.Of(0), left.Columns);
        Bounds.Range(0, Layout.LanesFor<TLane>(width) * TLane.Count, Math.Min(right.Columns, product.Columns));

        // Eight sums in flight hide the latency of an FMA on two pipes.
        if (height % 8 == 0)
        {
            MultiplyInBands<TLane, TStep, Count8>(new(left), new(right), new(product), depth, height, width);
        }
        else if (height % 6 == 0)
        {
            MultiplyInBands<TLane, TStep, Count6>(new(left), new(right), new(product), depth, height, width);
        }
        else if (height % 2 == 0)
        {
            MultiplyInBands<TLane, TStep, Count2>(new(left), new(right), new(product), depth, height, width);
        }
        else
        {
            MultiplyInBands<TLane, TStep, Count1>(new(left), new(right), new(product), depth, height, width);
        }
    }

    /// <summary>
    /// Adds Σ factors[i] · rows[i] to each sum, in two chains that run side by side. The sums take the first vectors of the rows, and the
    /// last of those may end beyond its row, as in <see cref="Lanes.VectorsPastEnd"/>.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="factors">One for each row.</param>
    /// <param name="sums">The sums.</param>
    /// <param name="adds">Whether they start at what they hold, and not at zero.</param>
    [MethodImpl(Compile.Inline)]
    public static void Combine<TLane>(Matrix<float> rows, Line<float> factors, Row<TLane> sums, bool adds)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Same(factors.Length, rows.Rows);
        Bounds.Index((sums.Length - 1) * TLane.Count, rows.Columns);
        TLane* sum = sums.Start, column = (TLane*)rows.Start, last = sum + sums.Length - 1;
        for (; sum < last; sum += 2, column += 2)
        {
            Combine<TLane, Count2>(column, rows.Stride * sizeof(float), factors, sum, adds);
        }

        if (sum == last)
        {
            Combine<TLane, Count1>(column, rows.Stride * sizeof(float), factors, sum, adds);
        }
    }

    /// <summary>
    /// Transposes a square matrix whose size is a power of two, and whose rows are padded to whole vectors. The result's padding is zero.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static void Transpose<TLane, TRow, TColumn>(Grid<TRow, TColumn, TLane> source, Grid<TRow, TColumn, TLane> destination)
        where TLane : unmanaged, ILane<TLane>
        where TRow : IAxis
        where TColumn : IAxis
    {
        Bounds.Same(source.Rows, (long)BitOperations.RoundUpToPowerOf2((uint)destination.Rows));
        Bounds.Same(source.Columns, Layout.LanesFor<TLane>(source.Rows));
        Bounds.Same(destination.All.Length, source.All.Length);
        Transpose<TLane>((float*)source.Start, source.Rows, source.Columns * TLane.Count, (float*)destination.Start);
    }

    /// <summary>One or two neighbouring sums, which share their factors.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Combine<TLane, TWidth>(TLane* row, nint pitch, Line<float> factors, TLane* sums, bool adds)
        where TLane : unmanaged, ILane<TLane>
        where TWidth : IAxis
    {
        TLane even = default, nextEven = default, odd = default, nextOdd = default;
        if (adds)
        {
            even = sums[0];
            nextEven = sums[TWidth.Of(0) - 1];
        }

        byte* factor = (byte*)factors.Start;
        int left = factors.Length;
        for (; left >= 2; left -= 2, row = (TLane*)((byte*)row + (2 * pitch)), factor += 2 * factors.Pitch)
        {
            AddRow<TLane, TWidth>(row, *(float*)factor, ref even, ref nextEven);
            AddRow<TLane, TWidth>((TLane*)((byte*)row + pitch), *(float*)(factor + factors.Pitch), ref odd, ref nextOdd);
        }

        if (left != 0)
        {
            AddRow<TLane, TWidth>(row, *(float*)factor, ref odd, ref nextOdd);
        }

        sums[0] = even + odd;
        if (typeof(TWidth) == typeof(Count2))
        {
            sums[1] = nextEven + nextOdd;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddRow<TLane, TWidth>(TLane* row, in float factor, ref TLane sum, ref TLane next)
        where TLane : unmanaged, ILane<TLane>
    {
        TLane spread = TLane.Of(factor);
        sum = TLane.MultiplyAdd(row[0], spread, sum);
        if (typeof(TWidth) == typeof(Count2))
        {
            next = TLane.MultiplyAdd(row[1], spread, next);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Transpose<TLane>(float* source, int size, nint stride, float* destination)
        where TLane : unmanaged, ILane<TLane>
    {
        if (size < TLane.Count || size < 4)
        {
            new Span<float>(destination, size * (int)stride).Clear();
            Layout.TransposeOneByOne(source, stride, size, size, destination, stride);
            return;
        }

        for (nint row = 0; row < size; row += TLane.Count)
        {
            for (nint column = 0; column < size; column += 4)
            {
                Quad<TLane> columns = TLane.LoadColumns(source + (row * stride) + column, stride);
                float* target = destination + (column * stride) + row;
                TLane.Store(columns.A, target);
                TLane.Store(columns.B, target + stride);
                TLane.Store(columns.C, target + (2 * stride));
                TLane.Store(columns.D, target + (3 * stride));
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void MultiplyInBands<TLane, TStep, TBand>(Rows left, Rows right, Rows product, nint depth, nint height, nint width)
        where TLane : unmanaged, ILane<TLane>
        where TStep : IAxis
        where TBand : IAxis
    {
        for (nint row = 0; row < height; row += TBand.Of(0))
        {
            for (nint column = 0; column < width; column += TLane.Count)
            {
                Quad<TLane> upper = default, lower = default;
                float* factors = left.Start + (row * TStep.Of(0));
                float* source = right.Start + column;
                for (nint remaining = depth; remaining > 0; remaining--, source += right.Stride, factors += left.Stride)
                {
                    TLane values = TLane.Load(source);
                    AddProducts<TLane, TStep>(ref upper, values, factors, 0, TBand.Of(0));
                    AddProducts<TLane, TStep>(ref lower, values, factors, 4, TBand.Of(0) - 4);
                }

                float* target = product.Start + (row * product.Stride) + column;
                Store(upper, target, product.Stride, TBand.Of(0));
                Store(lower, target + (4 * product.Stride), product.Stride, TBand.Of(0) - 4);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddProducts<TLane, TStep>(ref Quad<TLane> sums, TLane values, float* factors, int first, int rows)
        where TLane : unmanaged, ILane<TLane>
        where TStep : IAxis
    {
        if (rows > 0)
        {
            sums.A = TLane.MultiplyAdd(values, factors, first * TStep.Of(0), sums.A);
        }

        if (rows > 1)
        {
            sums.B = TLane.MultiplyAdd(values, factors, (first + 1) * TStep.Of(0), sums.B);
        }

        if (rows > 2)
        {
            sums.C = TLane.MultiplyAdd(values, factors, (first + 2) * TStep.Of(0), sums.C);
            sums.D = TLane.MultiplyAdd(values, factors, (first + 3) * TStep.Of(0), sums.D);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void Store<TLane>(Quad<TLane> sums, float* target, nint stride, int rows)
        where TLane : unmanaged, ILane<TLane>
    {
        if (rows > 0)
        {
            TLane.Store(sums.A, target);
        }

        if (rows > 1)
        {
            TLane.Store(sums.B, target + stride);
        }

        if (rows > 2)
        {
            TLane.Store(sums.C, target + (2 * stride));
            TLane.Store(sums.D, target + (3 * stride));
        }
    }

    /// <summary>A matrix without its sizes, which a call passes in two registers.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Rows(Matrix<float> matrix)
    {
        public readonly float* Start = matrix.Start;
        public readonly nint Stride = matrix.Stride;
    }
}
