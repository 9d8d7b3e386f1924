namespace NmaDetect.Native;

/// <summary>The frames of a call: F of them along the first axis, or one with no such axis.</summary>
internal readonly record struct FrameAxis(long Count, bool IsPresent)
{
    public NamedAxis Axis => NamedAxis.Frames(Count);

    /// <summary>Reads the frames off an array that has the given axes in each. A shape that fits both ways has an axis of frames.</summary>
    /// <param name="array">The array, already checked.</param>
    /// <param name="name">What an error calls it.</param>
    /// <param name="inFrame">The axes of one frame.</param>
    /// <param name="hint">A further sentence for the error.</param>
    public static FrameAxis Of(in ShapedArray array, string name, NamedAxis[] inFrame, Func<string?> hint)
    {
        FrameAxis many = new(array.ShapeIn(1)[0], IsPresent: true), one = new(1, IsPresent: false);
        ArrayLayout ofMany = many.Before(inFrame), ofOne = one.Before(inFrame);
        return ofMany.Fits(array) ? many
            : ofOne.Fits(array) ? one
            : throw new ArgumentException($"{array.Describe(name, ofMany.Axes)}, but {ofMany.Describe(array)}, "
                + $"and for one frame {ofOne.Describe(array)}. {hint()}".TrimEnd());
    }

    public ArrayLayout Before(params NamedAxis[] inFrame) => new(IsPresent ? [Axis, .. inFrame] : inFrame);

    /// <summary>The map of an array that has these frames and the given axes in each. A lone frame may have its axis or not.</summary>
    public FrameMap Map(in ShapedArray array, string name, params NamedAxis[] inFrame)
    {
        array.Check(name);
        ArrayLayout usual = Before(inFrame), other = (this with { IsPresent = !IsPresent }).Before(inFrame);
        ArrayLayout layout = usual.Fits(array) ? usual
            : Count == 1 && other.Fits(array) ? other
            : throw new ArgumentException($"{array.Describe(name, usual.Axes)}, but {usual.Describe(array)}.");
        return Map(layout, array.Order, [0], inFrame);
    }

    /// <summary>The map of the values that follow from each of some starts along further axes.</summary>
    public FrameMap Map(ArrayLayout layout, MemoryOrder order, long[] starts, params NamedAxis[] along) =>
        new(Count, layout.StrideOf(Axis, order), layout.Offsets(starts, along, order));
}
