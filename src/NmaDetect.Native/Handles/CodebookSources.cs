using System.Numerics;
using NmaDetect.Schemes;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Native;

/// <summary>The ways in which a caller gives and gets a codebook. Each takes its own options off the text.</summary>
internal static unsafe class CodebookSources
{
    public static Codebook FromFile(string path, OptionText options) => CodebookFile.Load(path, Reading(options, options.Word("variable")));

    /// <summary>An array whose axes are in any order.</summary>
    public static Codebook FromStored(in ShapedArray stored, OptionText options)
    {
        ComplexF[] values = ValuesOf(stored);
        int[] shape = [.. stored.ShapeIn(0).Select(int.CreateSaturating)];
        return CodebookFile.Load(StoredArray.Of("", shape, values.Select(value => (Complex)value)), Reading(options, variable: null));
    }

    public static (Codebook Codebook, NamedScheme Scheme) FromScheme(string name, OptionText options)
    {
        NamedScheme scheme = OptionText.Choose("uplink scheme", name, NamedScheme.All, each => each.Name);
        Codebook codebook = scheme.Create(
            options.Integer("users"),
            options.Integer("resources"),
            options.Integer("tx"),
            options.Integer("order"),
            options.Choice<Spreading>("spreading") ?? Spreading.Real);
        return (codebook, scheme);
    }

    /// <summary>An array that should be [K, M, N, T, Z]. If it looks like another order, the result or the error says so.</summary>
    public static (Codebook Codebook, string? AxisDoubt) FromDense(ReadOnlySpan<ComplexF> values, int[] shape, bool checkAxes = true)
    {
        string? doubt = checkAxes && Transposition.Of(values, shape) is AxisOrder likely
            ? $"The codebook looks transposed. Its axes are taken as K × M × N ({shape[0]} users, {shape[2]} resources, {shape[1]} "
                + $"codewords), but it looks like {likely} ({likely.Sizes}). Pass it through load_codebook, which puts the axes in order. "
                + "If they are in order, set the detector's option check_axes to false."
            : null;
        try
        {
            return (Codebook.FromDense(values, shape[0], shape[1], shape[2], shape[3], shape[4]), doubt);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException && doubt is not null)
        {
            throw new ArgumentException(doubt, error);
        }
    }

    public static (Codebook Codebook, string? AxisDoubt) FromDense(in ShapedArray codebook, bool checkAxes = true) =>
        FromDense(ValuesOf(codebook), [.. codebook.ShapeIn(ShapedArray.MostAxes).Select(int.CreateSaturating)], checkAxes);

    /// <summary>A new array [K, M, N, T, Z] for the caller.</summary>
    public static ShapedArray ToArray(Codebook codebook)
    {
        int[] shape = DenseCodebook.ShapeOf(codebook);
        Limits.Check((long)StoredArray.LengthOf(shape), int.MaxValue / 2, "the size of the codebook with its zeros");
        ComplexF[] values = DenseCodebook.ValuesOf(codebook);
        ShapedArray made = MadeArrays.Make([.. shape.Select(length => (long)length)]);
        values.CopyTo(new Span<ComplexF>(made.Data, values.Length));
        return made;
    }

    private static CodebookFileOptions Reading(OptionText options, string? variable) =>
        new() { Variable = variable, Axes = options.Word("axes"), LsbFirst = options.Switch("lsb-first") ?? false };

    /// <summary>All values, last index fastest.</summary>
    private static ComplexF[] ValuesOf(in ShapedArray array)
    {
        array.Check("codebook");
        if (array.Length == 0)
        {
            return [];
        }

        // The first axis serves as the frames, so that the map is only as long as the others.
        Limits.Check(array.Length, int.MaxValue / 2, "the size of the codebook with its zeros");
        long[] shape = array.ShapeIn(1);
        FrameAxis rows = new(shape[0], IsPresent: true);
        FrameMap map = rows.Map(array, "codebook", [.. shape[1..].Select((length, axis) => new NamedAxis($"{axis}", length))]);
        ComplexF[] room = [];
        return [.. map.Read(array, 0, (int)rows.Count, ref room)];
    }
}
