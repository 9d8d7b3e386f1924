using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;

namespace NmaDetect.Simd;

/// <summary>Moves data between the caller's rows and the kernels' lanes. All handling of partly filled lanes is here.</summary>
internal static unsafe class Layout
{
    /// <summary>How many lanes hold this many floats.</summary>
    [MethodImpl(Compile.Inline)]
    public static int LanesFor<TLane>(int floats)
        where TLane : unmanaged, ILane<TLane> => (int)((uint)(floats + TLane.Count - 1) / (uint)TLane.Count);

    /// <summary>
    /// Puts row <paramref name="first"/> + i of a dense matrix into lane i of one vector per column. Lanes past its last row become zero.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static void RowsToLanes<TLane>(in ReadOnlySpan2D<float> source, int first, Row<TLane> columns)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Index(first, source.Height);
        Bounds.Same(columns.Length, source.Width);
        fixed (float* start = &source.DangerousGetReferenceAt(first, 0))
        {
            RowsToLanes(start, source.Width, Math.Min(TLane.Count, source.Height - first), columns.Length, columns.Start);
        }
    }

    /// <summary>The same, with each lane times its own scale.</summary>
    [MethodImpl(Compile.Inline)]
    public static void RowsToLanes<TLane>(in ReadOnlySpan2D<float> source, int first, TLane scale, Row<TLane> columns)
        where TLane : unmanaged, ILane<TLane>
    {
        if (source.Height - first < TLane.Count || columns.Length % 4 != 0)
        {
            RowsToLanes(source, first, columns);
            foreach (ref TLane column in columns)
            {
                column *= scale;
            }

            return;
        }

        Bounds.Same(columns.Length, source.Width);
        fixed (float* start = &source.DangerousGetReferenceAt(first, 0))
        {
            ScaleFoursToLanes(start, columns.Length, scale, columns.Start);
        }
    }

    /// <summary>The same for the first columns of a matrix in a workspace.</summary>
    [MethodImpl(Compile.Inline)]
    public static void RowsToLanes<TLane>(Matrix<float> source, int first, Row<TLane> columns)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(0, columns.Length, source.Columns);
        RowsToLanes(source[first].Start, source.Stride, Math.Min(TLane.Count, source.Rows - first), columns.Length, columns.Start);
    }

    /// <summary>The inverse of <see cref="RowsToLanes{TLane}(in ReadOnlySpan2D{float}, int, Row{TLane})"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static void LanesToRows<TLane>(Row<TLane> columns, in Span2D<float> destination, int first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Index(first, destination.Height);
        Bounds.Same(columns.Length, destination.Width);
        fixed (float* start = &destination.DangerousGetReferenceAt(first, 0))
        {
            LanesToRows(columns.Start, Math.Min(TLane.Count, destination.Height - first), columns.Length, start, destination.Width);
        }
    }

    /// <summary>The same for the first columns of a matrix in a workspace.</summary>
    [MethodImpl(Compile.Inline)]
    public static void LanesToRows<TLane>(Row<TLane> columns, Matrix<float> destination, int first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(0, columns.Length, destination.Columns);
        int rows = Math.Min(TLane.Count, destination.Rows - first);
        LanesToRows(columns.Start, rows, columns.Length, destination[first].Start, destination.Stride);
    }

    /// <summary>Puts each float of one row of a dense matrix, times a scale, in its place among some lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Scatter(in ReadOnlySpan2D<float> source, int row, float scale, Row<int> places, Row<float> lanes)
    {
        Bounds.Index(row, source.Height);
        Bounds.Same(places.Length, source.Width);
        ref float start = ref source.DangerousGetReferenceAt(row, 0);
        for (nint column = 0; column < places.Length; column++)
        {
            lanes[places[column]] = Unsafe.Add(ref start, column) * scale;
        }
    }

    /// <summary>The inverse of <see cref="Scatter"/>, with no scale.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Gather(Row<float> lanes, Row<int> places, in Span2D<float> destination, int row)
    {
        Bounds.Index(row, destination.Height);
        Bounds.Same(places.Length, destination.Width);
        ref float start = ref destination.DangerousGetReferenceAt(row, 0);
        for (nint column = 0; column < places.Length; column++)
        {
            Unsafe.Add(ref start, column) = lanes[places[column]];
        }
    }

    /// <summary>Turns complex numbers [matrices, rows, columns] into [matrices, rows in whole vectors, columns].</summary>
    [MethodImpl(Compile.Hot)]
    public static void MatricesToLanes<TLane>(ReadOnlySpan<float> source, int rows, int columns, Row<ComplexLane<TLane>> destination)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Same((long)source.Length * LanesFor<TLane>(rows), 2L * rows * destination.Length);
        int floats = 2 * columns;
        TLane* target = (TLane*)destination.Start;
        fixed (float* start = source)
        {
            for (float* matrix = start; matrix < start + source.Length; matrix += rows * floats)
            {
                for (int row = 0; row < rows; row += TLane.Count, target += floats)
                {
                    RowsToLanes(matrix + (row * floats), floats, Math.Min(rows - row, TLane.Count), floats, target);
                }
            }
        }
    }

    /// <summary>
    /// Copies rows of <paramref name="columns"/> floats from the start of a span, times a scale, to the rows of a matrix. It writes whole
    /// vectors, so the floats after each row are overwritten with finite ones. The more of the span follows, the faster it is.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static void ScaleRows<TLane>(ReadOnlySpan<float> source, int columns, float scale, Matrix<float> target)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(0, target.Rows * columns, source.Length);
        Bounds.Range(0, LanesFor<TLane>(columns) * TLane.Count, target.Columns);
        fixed (float* start = &MemoryMarshal.GetReference(source))
        {
            ScaleRows<TLane>(start, start + source.Length, target.Rows, columns, scale, target.Start, target.Stride);
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void TransposeOneByOne(
        float* source, nint sourceStride, int rows, int columns, float* destination, nint destinationStride)
    {
        for (nint row = 0; row < rows; row++)
        {
            for (nint column = 0; column < columns; column++)
            {
                destination[(column * destinationStride) + row] = source[(row * sourceStride) + column];
            }
        }
    }

    /// <summary><see cref="ILane{TSelf}.Pick"/> for lanes that have no instruction for it.</summary>
    [MethodImpl(Compile.Hot)]
    public static TLane PickOneByOne<TLane>(TLane source, TLane picks, TLane otherwise)
        where TLane : unmanaged, ILane<TLane>
    {
        for (int lane = 0; lane < TLane.Count; lane++)
        {
            int pick = ((int*)&picks)[lane];
            otherwise.Lane(lane) = pick < 0 ? otherwise.Lane(lane) : source.Lane(pick);
        }

        return otherwise;
    }

    /// <summary>Half the lanes of one vector, from a given lane on, and then the same lanes of another.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane JoinHalvesOneByOne<TLane>(TLane first, TLane second, int from)
        where TLane : unmanaged, ILane<TLane>
    {
        TLane joined = default;
        for (int lane = 0; lane < TLane.Count / 2; lane++)
        {
            joined.Lane(lane) = first.Lane(from + lane);
            joined.Lane((TLane.Count / 2) + lane) = second.Lane(from + lane);
        }

        return joined;
    }

    [MethodImpl(Compile.Hot)]
    private static void RowsToLanes<TLane>(float* source, nint rowStride, int rows, int columns, TLane* destination)
        where TLane : unmanaged, ILane<TLane>
    {
        int column = 0;
        for (; rows == TLane.Count && column + 4 <= columns; column += 4)
        {
            Quad<TLane> four = TLane.LoadColumns(source + column, rowStride);
            TLane* target = destination + column;
            (target[0], target[1], target[2], target[3]) = (four.A, four.B, four.C, four.D);
        }

        if (column < columns)
        {
            new Span<TLane>(destination + column, columns - column).Clear();
            TransposeOneByOne(source + column, rowStride, rows, columns - column, (float*)(destination + column), TLane.Count);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void ScaleFoursToLanes<TLane>(float* source, nint columns, TLane scale, TLane* target)
        where TLane : unmanaged, ILane<TLane>
    {
        for (float* end = source + columns; source < end; source += 4, target += 4)
        {
            Quad<TLane> four = TLane.LoadColumns(source, columns);
            target[0] = four.A * scale;
            target[1] = four.B * scale;
            target[2] = four.C * scale;
            target[3] = four.D * scale;
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void LanesToRows<TLane>(TLane* source, int rows, int columns, float* destination, nint rowStride)
        where TLane : unmanaged, ILane<TLane>
    {
        int column = 0;
        for (; rows == TLane.Count && column + 4 <= columns; column += 4)
        {
            TLane* four = source + column;
            TLane.StoreColumns(new(four[0], four[1], four[2], four[3]), destination + column, rowStride);
        }

        if (column < columns)
        {
            TransposeOneByOne((float*)(source + column), TLane.Count, columns - column, rows, destination + column, rowStride);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void ScaleRows<TLane>(
        float* source, float* sourceEnd, int rows, nint columns, float scale, float* target, nint targetStride)
        where TLane : unmanaged, ILane<TLane>
    {
        if (TLane.Count > PortableLane.Count && columns <= PortableLane.Count)
        {
            // A narrower store is less likely to straddle two cache lines.
            ScaleRows<PortableLane>(source, sourceEnd, rows, columns, scale, target, targetStride);
            return;
        }

        TLane factor = TLane.Of(scale);
        float* end = source + (rows * columns);
        float* wholeLanesEnd = end < sourceEnd - TLane.Count + 1 ? end : sourceEnd - TLane.Count + 1;
        for (nint column = 0; column < columns; column += TLane.Count)
        {
            float* from = source + column;
            float* to = target + column;
            for (; from < wholeLanesEnd; from += columns, to += targetStride)
            {
                TLane.Store(factor * TLane.Load(from), to);
            }

            for (; from < end; from += columns, to += targetStride)
            {
                for (nint index = 0; index < Math.Min(TLane.Count, columns - column); index++)
                {
                    to[index] = scale * from[index];
                }
            }
        }
    }
}
