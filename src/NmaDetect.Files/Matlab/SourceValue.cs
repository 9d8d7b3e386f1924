using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>A constant of MATLAB source: an array of two or more axes, first index fastest.</summary>
internal sealed record SourceValue(int[] Shape, Complex[] Values)
{
    public bool IsScalar => Values.Length == 1;

    public static SourceValue Scalar(Complex value) => new([1, 1], [value]);

    public static SourceValue Zeros(int[] shape) =>
        shape.Length <= FileLimits.Axes && StoredArray.LengthOf(shape) <= FileLimits.SourceValues
            ? new(shape, new Complex[(int)StoredArray.LengthOf(shape)])
            : throw new FormatException($"an array is past the limit of {FileLimits.SourceValues} values");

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
        : Shape.SequenceEqual(right.Shape) ? new(Shape, [.. Values.Zip(right.Values, function)])
        : throw new FormatException("two arrays differ in size");

    public SourceValue Transposed() => Shape is [int rows, int columns]
        ? new([columns, rows], Axes.Gather<Complex>(Values, Shape, [1, rows]))
        : throw new FormatException("only a matrix can be transposed");

    /// <summary>A(:, :, 3) = part, in place unless the array has to grow. An index counts from 0, and null is a colon.</summary>
    public SourceValue Assign(int?[] indices, SourceValue part)
    {
        int[] colons = [.. Enumerable.Range(0, indices.Length).Where(axis => indices[axis] is null)];
        int[] sides = part.Shape.Length == colons.Length ? part.Shape : [.. part.Shape.Where(side => side != 1)];
        int[] shape = [.. indices.Select((index, axis) => Math.Max(index + 1 ?? 1, Values.Length > 0 ? Side(axis) : 1))];
        foreach ((int axis, int side) in colons.Zip(sides).Where(_ => Values.Length == 0))
        {
            shape[axis] = side;
        }

        IEnumerable<int> room = colons.Select(axis => shape[axis]).Where(side => side != 1);
        if (indices.Length < Shape.Length || !room.SequenceEqual(sides.Where(side => side != 1)))
        {
            throw new FormatException($"{StoredArray.Describe(part.Shape)} does not fit these indices of {StoredArray.Describe(Shape)}");
        }

        SourceValue whole = this;
        if (!shape.SequenceEqual(Shape))
        {
            whole = Zeros(shape);
            whole.Place(new int?[shape.Length], [.. shape.Select((_, axis) => Side(axis))], Values);
        }

        whole.Place(indices, shape, part.Values);
        return whole;
    }

    private void Place(int?[] indices, int[] sides, Complex[] values)
    {
        int[] strides = Axes.ColumnMajorStrides(Shape);
        for (int next = 0; next < values.Length; next++)
        {
            int offset = 0, rest = next;
            for (int axis = 0; axis < indices.Length; axis++)
            {
                offset += strides[axis] * (indices[axis] ?? rest % sides[axis]);
                rest /= indices[axis] is null ? sides[axis] : 1;
            }

            Values[offset] = values[next];
        }
    }
}
