using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>The subscripts of A(…), by MATLAB's rules. Each is an array of places counted from 1, or null for a colon.</summary>
internal sealed class SourceIndex(List<SourceValue?> subscripts)
{
    private readonly int[]?[] _places = [.. subscripts.Select(subscript => subscript?.Values.Select(Place).ToArray())];

    public bool IsLinear => _places.Length == 1;

    public bool HasColon => _places.Contains(null);

    /// <summary>The number of one cell, or of one element of a struct array.</summary>
    public int Element => _places is [[int place]] ? place + 1 : throw new FormatException("a cell or a structure takes one index here");

    /// <summary>The sides of an array as so many subscripts see it: the last one runs over all the axes that are left.</summary>
    public static int[] Sides(SourceValue array, int subscripts) =>
    [
        .. Enumerable.Range(0, subscripts - 1).Select(array.Side),
        (int)StoredArray.LengthOf([.. array.Shape.Skip(subscripts - 1)]),
    ];

    /// <summary>How many values the subscripts pick from an array.</summary>
    public double CountIn(SourceValue array) => StoredArray.LengthOf(Lengths(Sides(array, _places.Length)));

    public SourceValue Read(SourceValue whole)
    {
        int[] sides = Sides(whole, _places.Length);
        if (!Reach(sides).SequenceEqual(sides))
        {
            throw new FormatException($"an index lies outside {StoredArray.Describe(whole.Shape)}");
        }

        Complex[] values = Array.ConvertAll(Offsets(sides), offset => whole.Values[offset]);
        int[] shape = subscripts switch
        {
            [null] => [values.Length, 1],
            [{ } list] when IsVector(whole) && IsVector(list) => [.. whole.Shape.Select(side => side == 1 ? 1 : values.Length)],
            [{ } list] => list.Shape,
            _ => Lengths(sides),
        };
        SourceValue part = new(shape, values);
        return part with { Shape = part.Size };
    }

    /// <summary>A(…) = part, in place unless the array has to grow. An empty part, which deletes, is refused.</summary>
    public SourceValue Assign(SourceValue whole, SourceValue part)
    {
        bool isBlank = whole.Shape is [0, 0];
        int[] before = Sides(whole, _places.Length), sides = Reach(isBlank && !IsLinear ? SidesFrom(part) : before);
        int[] lengths = Lengths(sides);
        bool fits = part.IsScalar || (IsLinear ? lengths[0] == part.Values.Length : Squeeze(lengths).SequenceEqual(Squeeze(part.Shape)));
        int[]? shape = _places.Length >= whole.Shape.Length ? sides
            : sides.SequenceEqual(before) ? whole.Shape
            : IsLinear && (isBlank || whole.Size is [1, _]) ? [1, sides[0]]
            : IsLinear && whole.Size is [_, 1] ? [sides[0], 1]
            : null;
        if (!fits || shape is null || part.Values.Length == 0)
        {
            throw new FormatException(
                $"{StoredArray.Describe(part.Shape)} does not fit these indices of {StoredArray.Describe(whole.Shape)}");
        }

        SourceValue grown = whole;
        if (!shape.SequenceEqual(whole.Shape))
        {
            grown = SourceValue.Zeros(shape);
            Put(whole, grown, Offsets(new int[]?[sides.Length], before, sides));
        }

        Put(part, grown, Offsets(sides));
        return grown;
    }

    private static int Place(Complex index) => index == (int)index.Real && index.Real >= 1
        ? (int)index.Real - 1
        : throw new FormatException("an index is not a whole number from 1");

    private static bool IsVector(SourceValue array) => Squeeze(array.Shape).Length == 1;

    private static int[] Squeeze(int[] shape) => Array.FindAll(shape, side => side != 1);

    private static void Put(SourceValue part, SourceValue whole, int[] offsets)
    {
        for (int next = 0; next < offsets.Length; next++)
        {
            whole.Values[offsets[next]] = part.Values[part.IsScalar ? 0 : next];
        }
    }

    /// <summary>Where each picked value lies in an array of these sides, first subscript fastest.</summary>
    private static int[] Offsets(int[]?[] places, int[] lengths, int[] sides)
    {
        int[] strides = Axes.ColumnMajorStrides(sides), offsets = new int[SourceValue.LengthWithinLimit(lengths)];
        for (int next = 0; next < offsets.Length; next++)
        {
            for (int axis = 0, rest = next; axis < lengths.Length; rest /= lengths[axis++])
            {
                int step = rest % lengths[axis];
                offsets[next] += strides[axis] * (places[axis]?[step] ?? step);
            }
        }

        return offsets;
    }

    private int[] Offsets(int[] sides) => Offsets(_places, Lengths(sides), sides);

    private int[] Lengths(int[] sides) => [.. _places.Zip(sides, (places, side) => places?.Length ?? side)];

    /// <summary>The sides that hold every place.</summary>
    private int[] Reach(int[] sides) =>
        [.. _places.Zip(sides, (places, side) => places is [_, ..] ? Math.Max(side, places.Max() + 1) : side)];

    /// <summary>In an array that has no size yet, the colons take theirs from what is assigned.</summary>
    private int[] SidesFrom(SourceValue part)
    {
        int[] open = [.. Enumerable.Range(0, _places.Length).Where(axis => _places[axis] is not [_])];
        int[] given = open.Length == part.Size.Length || _places.All(places => places is null) ? part.Size : Squeeze(part.Shape);
        return [.. _places.Select((places, axis) => places is null ? Math.Max(1, given.ElementAtOrDefault(open.IndexOf(axis))) : 0)];
    }
}
