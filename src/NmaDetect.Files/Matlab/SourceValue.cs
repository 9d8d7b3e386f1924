using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>A constant of MATLAB source: an array of two or more axes, first index fastest.</summary>
internal sealed record SourceValue(int[] Shape, Complex[] Values)
{
    public bool IsScalar => Values.Length == 1;

    /// <summary>The shape as MATLAB has it, without axes of length 1 after the second.</summary>
    public int[] Size => Shape[..Math.Max(2, Array.FindLastIndex(Shape, side => side != 1) + 1)];

    public static SourceValue Scalar(Complex value) => new([1, 1], [value]);

    public static SourceValue Zeros(int[] shape) => new(shape, new Complex[LengthWithinLimit(shape)]);

    public static int LengthWithinLimit(int[] shape) =>
        shape.Length <= FileLimits.Axes && StoredArray.LengthOf(shape) <= FileLimits.SourceValues
            ? (int)StoredArray.LengthOf(shape)
            : throw new FormatException($"an array is past the limit of {FileLimits.SourceValues} values");

    public static SourceValue Range(SourceValue first, SourceValue step, SourceValue limit)
    {
        MatlabRange range = new(first.AsReal(), step.AsReal(), limit.AsReal());
        return range.Count is int count
            ? new([1, count], [.. range.Values()])
            : throw new FormatException($"a range is past the limit of {MatlabRange.Longest} values");
    }

    /// <summary>Joins arrays along an axis, counted from 0.</summary>
    public static SourceValue Join(int axis, List<SourceValue> parts)
    {
        parts = parts.FindAll(part => part.Values.Length > 0);
        if (parts.Count <= 1)
        {
            return parts.FirstOrDefault() ?? Zeros([0, 0]);
        }

        int[] shape = [.. Enumerable.Range(0, Math.Max(axis + 1, parts.Max(part => part.Shape.Length))).Select(parts[0].Side)];
        IEnumerable<int> otherAxes = Enumerable.Range(0, shape.Length).Except([axis]);
        if (parts.Find(part => otherAxes.Any(other => part.Side(other) != shape[other])) is { } odd)
        {
            throw new FormatException($"{StoredArray.Describe(odd.Shape)} does not fit beside {StoredArray.Describe(parts[0].Shape)}");
        }

        shape[axis] = (int)Math.Min(int.MaxValue, parts.Sum(part => (long)part.Side(axis)));
        SourceValue joined = Zeros(shape);
        for (int slice = 0, slices = (int)StoredArray.LengthOf(shape[(axis + 1)..]), next = 0; slice < slices; slice++)
        {
            foreach (SourceValue part in parts)
            {
                int run = part.Values.Length / slices;
                Array.Copy(part.Values, slice * run, joined.Values, next, run);
                next += run;
            }
        }

        return joined;
    }

    public int Side(int axis) => axis < Shape.Length ? Shape[axis] : 1;

    public int AsCount() => IsScalar && Values[0] == (int)Values[0].Real && Values[0].Real >= 0
        ? (int)Values[0].Real
        : throw new FormatException("an index or a size is not one whole number");

    public SourceValue Map(Func<Complex, Complex> function) => new(Shape, Array.ConvertAll(Values, value => function(value)));

    public SourceValue Combine(SourceValue right, Func<Complex, Complex, Complex> function) =>
        right.IsScalar ? Map(value => function(value, right.Values[0]))
        : IsScalar ? right.Map(value => function(Values[0], value))
        : Size.SequenceEqual(right.Size) ? new(Shape, [.. Values.Zip(right.Values, function)])
        : throw new FormatException("two arrays differ in size");

    public SourceValue Transposed() => Size is [int rows, int columns]
        ? new([columns, rows], Axes.Gather<Complex>(Values, [rows, columns], [1, rows]))
        : throw new FormatException("only a matrix can be transposed");

    private double AsReal() =>
        Values is [{ Imaginary: 0 } only] ? only.Real : throw new FormatException("the ends and the step of a range are real numbers");
}
