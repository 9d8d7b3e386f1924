using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NmaDetect.Simd;

/// <summary>The moves of <see cref="ILane{TSelf}"/> between vectors and floats, on views. Kernels use these and see no address.</summary>
internal static unsafe class Lanes
{
    /// <summary>The mask of the first <paramref name="count"/> lanes, or of all if there are fewer.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint Mask<TLane>(int count)
        where TLane : unmanaged, ILane<TLane> => (1u << Math.Min(count, TLane.Count)) - 1;

    /// <summary>1 in the lanes whose bits are set, and 0 in the others.</summary>
    [MethodImpl(Compile.Hot)]
    public static TLane OnesIn<TLane>(uint mask)
        where TLane : unmanaged, ILane<TLane>
    {
        TLane ones = default;
        for (int lane = 0; lane < TLane.Count; lane++)
        {
            ones.Lane(lane) = (int)(mask >> lane) & 1;
        }

        return ones;
    }

    /// <summary>0, 1, 2 and so on.</summary>
    public static TLane Numbers<TLane>()
        where TLane : unmanaged, ILane<TLane>
    {
        TLane numbers = default;
        for (int lane = 0; lane < TLane.Count; lane++)
        {
            numbers.Lane(lane) = lane;
        }

        return numbers;
    }

    /// <summary>Lane by lane, the largest of one vector and a row of others.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Largest<TLane>(TLane largest, Row<TLane> others)
        where TLane : unmanaged, ILane<TLane>
    {
        foreach (TLane other in others)
        {
            largest = TLane.Max(largest, other);
        }

        return largest;
    }

    /// <summary>The least of all lanes, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane MinAcross<TLane>(TLane value)
        where TLane : unmanaged, ILane<TLane> => TLane.Count == 1 ? value : TLane.Of(0) - TLane.MaxAcross(TLane.Of(0) - value);

    /// <summary>One float of a vector. A local variable that is used so lives in memory, not in a register.</summary>
    [MethodImpl(Compile.Inline)]
    public static ref float Lane<TLane>(this ref TLane vector, nint lane)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Index(lane, TLane.Count);
        return ref Unsafe.Add(ref Unsafe.As<TLane, float>(ref vector), lane);
    }

    /// <summary>One float of a row of vectors, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Spread<TLane>(this Row<TLane> row, nint index)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Index(index, row.Length * TLane.Count);
        return TLane.Of(((float*)row.Start)[index]);
    }

    /// <summary>left · (one float of a row of vectors) + addend.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane MultiplyAdd<TLane>(TLane left, Row<TLane> right, nint index, TLane addend)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Index(index, right.Length * TLane.Count);
        return TLane.MultiplyAdd(left, (float*)right.Start, index, addend);
    }

    [MethodImpl(Compile.Inline)]
    public static TLane Load<TLane>(this Row<float> row, nint first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(first, TLane.Count, row.Length);
        return TLane.Load(row.Start + first);
    }

    /// <summary>The vector that starts at one column, in every row.</summary>
    [MethodImpl(Compile.Inline)]
    public static Line<TLane> Vectors<TLane>(this Matrix<float> matrix, nint first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(first, TLane.Count, matrix.Columns);
        return matrix.VectorsPastEnd<TLane>(first);
    }

    /// <summary>The same where a vector may end beyond its row. Those lanes hold anything, so they must go unused.</summary>
    [MethodImpl(Compile.Inline)]
    public static Line<TLane> VectorsPastEnd<TLane>(this Matrix<float> matrix, nint first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Index(first, matrix.Columns);
        return new((TLane*)(matrix.Start + first), matrix.Stride * sizeof(float), matrix.Rows);
    }

    /// <summary>Part of a workspace's row of interleaved complex numbers, with the real and imaginary parts exchanged.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Swapped<TLane>(this ref TLane inRow)
        where TLane : unmanaged, ILane<TLane> => TLane.LoadSwapped((float*)Unsafe.AsPointer(ref inRow));

    [MethodImpl(Compile.Inline)]
    public static void Store<TLane>(this Row<float> row, nint first, TLane value)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(first, TLane.Count, row.Length);
        TLane.Store(value, row.Start + first);
    }

    /// <summary>Lane i of the result comes from item <paramref name="first"/> + i.</summary>
    [MethodImpl(Compile.Inline)]
    public static Quad<TLane> Gather<TLane>(this Line<Quad<float>> items, nint first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(first, TLane.Count, items.Length);
        return TLane.LoadColumns((float*)((byte*)items.Start + (first * items.Pitch)), items.Pitch >> 2);
    }

    /// <summary>Four neighbouring lanes of <see cref="ILane{TSelf}.Count"/> vectors: lane i of each result comes from vector i.</summary>
    [MethodImpl(Compile.Inline)]
    public static Quad<TLane> Transposed<TLane>(this Row<TLane> vectors, nint firstLane)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(0, TLane.Count, vectors.Length);
        Bounds.Range(firstLane, 4, TLane.Count);
        return TLane.LoadColumns((float*)vectors.Start + firstLane, TLane.Count);
    }

    /// <summary>Sets the first three floats of a workspace's item to the sums over the lanes of three vectors.</summary>
    [MethodImpl(Compile.Inline)]
    public static void StoreSums<TLane>(ref Quad<float> sums, TLane first, TLane second, TLane third)
        where TLane : unmanaged, ILane<TLane> => TLane.StoreSums(first, second, third, (float*)Unsafe.AsPointer(ref sums));

    /// <summary>
    /// Appends first + i to a list of <paramref name="count"/> items for each lane i with left ≥ right, and returns the new count.
    /// The list needs room for every lane.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static nint AppendAtLeast<TLane>(this Row<int> list, nint count, TLane left, TLane right, int first)
        where TLane : unmanaged, ILane<TLane>
    {
        Bounds.Range(count, TLane.Count, list.Length);
        return TLane.AppendAtLeast(left, right, first, list.Start, count);
    }

    /// <summary>Sets four items with one store.</summary>
    [MethodImpl(Compile.Inline)]
    public static void FillFour(this Row<int> list, nint first, int value)
    {
        Bounds.Range(first, 4, list.Length);
        Vector128.Create(value).Store(list.Start + first);
    }
}
