using NmaDetect.Detectors.Common;

namespace NmaDetect.Native;

/// <summary>What the shape of n0 means.</summary>
/// <param name="Map">Where a frame's variances lie.</param>
/// <param name="Layout">What they vary over.</param>
/// <param name="Doubt">Another meaning that the shape could have, or null.</param>
internal sealed record NoiseShape(FrameMap Map, NoiseLayout Layout, string? Doubt = null)
{
    public static NoiseShape Of(ShapedArray n0, FrameAxis frames, ModelAxes model)
    {
        n0.Check("n0");
        if (n0.Length == 1)
        {
            return new(new(frames: 1, frameStride: 0, [0]), NoiseLayout.PerFrame);
        }

        (NamedAxis resources, NamedAxis receive) = (model.Resources, model.Receive);
        NamedAxis[][] inFrame = [[resources], [resources, receive], [resources, NamedAxis.One], [NamedAxis.One, receive]];
        ArrayLayout[] layouts =
        [
            .. from first in (NamedAxis[])[frames.Axis, NamedAxis.One] from rest in inFrame select new ArrayLayout([first, .. rest]),
            .. frames.IsPresent ? [] : inFrame[..^1].Select(axes => new ArrayLayout(axes)),
        ];
        ArrayLayout? finer = Array.Find(layouts, layout => layout.Fits(n0));

        // F values are one for each frame in any shape, which in MATLAB has at most two axes.
        if (n0.Length == frames.Count && (n0.Order != MemoryOrder.Matlab || n0.Shape.Length <= 2))
        {
            string? doubt = finer is null || n0.ShapeIn(1)[0] == frames.Count ? null
                : $"{n0.Describe("n0")}, which is taken as one value for each frame, and not as {finer.Names(n0)}. "
                    + "For that meaning, repeat it for each frame; for this one, put the frames on the first axis.";
            return new(new(frames.Count, frameStride: 1, [0]), NoiseLayout.PerFrame, doubt);
        }

        return finer switch
        {
            null => throw new ArgumentException(
                $"n0 has {n0.Length} values ({n0.Describe("it")}). Give one, or one for each of the {frames.Count} frame(s); for each "
                + $"resource or antenna, {layouts[0].Describe(n0)} and {layouts[1].Describe(n0)}, where F may be 1."),
            _ when finer.StrideOf(receive, n0.Order) == 0 => new(frames.Map(finer, n0.Order, [0], resources), NoiseLayout.PerResource),
            _ => new(frames.Map(finer, n0.Order, [0], resources, receive), NoiseLayout.PerAntenna),
        };
    }
}
