namespace NmaDetect.Native;

/// <summary>An axis by the letter that the manual gives it.</summary>
internal readonly record struct NamedAxis(string Name, long Length)
{
    /// <summary>Stands in for an axis along which the values do not change.</summary>
    public static readonly NamedAxis One = new("1", 1);

    public static NamedAxis Frames(long count) => new("F", count);
}

/// <summary>One meaning that an array may have: what lies along each of its axes.</summary>
internal sealed class ArrayLayout(params NamedAxis[] axes)
{
    public int Axes => axes.Length;

    public bool Has(NamedAxis axis) => axes.Contains(axis);

    /// <summary>Whether an array has these axes, of which trailing ones of length 1 may be left out.</summary>
    public bool Fits(in ShapedArray array) => array.ShapeIn(axes.Length).SequenceEqual(axes.Select(axis => axis.Length));

    /// <summary>The distance in values between neighbours along an axis; 0 where the array does not change along it.</summary>
    public long StrideOf(NamedAxis axis, MemoryOrder order)
    {
        int place = Array.IndexOf(axes, axis);
        return place < 0 || axis.Length == 1
            ? 0
            : (order == MemoryOrder.C ? axes[(place + 1)..] : axes[..place]).Aggregate(1L, (stride, faster) => stride * faster.Length);
    }

    /// <summary>Where the values lie that follow from each of some starts along further axes, last index fastest.</summary>
    public long[] Offsets(long[] starts, NamedAxis[] along, MemoryOrder order)
    {
        foreach (NamedAxis axis in along)
        {
            (long stride, long[] longer) = (StrideOf(axis, order), new long[starts.Length * axis.Length]);
            for (long index = 0; index < longer.Length; index++)
            {
                longer[index] = starts[index / axis.Length] + (index % axis.Length * stride);
            }

            starts = longer;
        }

        return starts;
    }

    public string Names(in ShapedArray array) => array.Spell(axes.Select(axis => axis.Name));

    /// <summary>Such as "[F, K, b] is (100, 6, 2)".</summary>
    public string Describe(in ShapedArray array) => $"{Names(array)} is {array.Spell(axes.Select(axis => axis.Length))}";
}
