namespace NmaDetect.Simulation.Files;

/// <summary>A block of an array: its first index and its length along each axis.</summary>
internal readonly record struct Tile(int[] Start, int[] Sides);

/// <summary>Cuts an array that is stored in chunks into tiles of whole chunks, so that each chunk is read once.</summary>
/// <remarks>The last index runs fastest: within a tile, and from tile to tile.</remarks>
internal sealed class Tiling
{
    private readonly int[] _shape;
    private readonly long[] _sides;

    /// <param name="shape">The array; it has at least one axis, and none of length 0.</param>
    /// <param name="chunk">The sides of a chunk, which may reach beyond the array.</param>
    /// <param name="tileValues">A tile takes as many chunks as fit into this many values, first along the last axis.</param>
    /// <param name="inOrder">Whether the tiles must give the values in the array's own order, however large that makes them.</param>
    public Tiling(int[] shape, int[] chunk, int tileValues, bool inOrder)
    {
        (_shape, _sides) = (shape, Array.ConvertAll(chunk, side => (long)side));
        long Whole(int axis) => ((long)shape[axis] + chunk[axis] - 1) / chunk[axis] * chunk[axis];
        for (int axis = 1; inOrder && axis < shape.Length; axis++)
        {
            bool followsThickAxis = Enumerable.Range(0, axis).Any(earlier => Math.Min(chunk[earlier], shape[earlier]) > 1);
            _sides[axis] = followsThickAxis ? Whole(axis) : chunk[axis];
        }

        for (int axis = shape.Length - 1; axis >= 0 && (axis == shape.Length - 1 || _sides[axis + 1] >= shape[axis + 1]); axis--)
        {
            _sides[axis] = Math.Min(Whole(axis), _sides[axis] * Math.Max(1, (long)(tileValues / TileChunkValues)));
        }

        AllChunkValues = Enumerable.Range(0, shape.Length).Aggregate(1.0, (product, axis) => product * Whole(axis));
    }

    /// <summary>The values in the chunks of one tile, with those that lie beyond the array.</summary>
    public double TileChunkValues => _sides.Aggregate(1.0, (product, side) => product * side);

    /// <summary>The values in all chunks, with those that lie beyond the array.</summary>
    public double AllChunkValues { get; }

    /// <summary>The tiles, cut off at the array's ends. None is larger than the first.</summary>
    public IEnumerable<Tile> Tiles()
    {
        int[] counts = [.. _shape.Select((length, axis) => (int)((length + _sides[axis] - 1) / _sides[axis]))];
        int[] index = new int[counts.Length];
        do
        {
            int[] start = [.. index.Select((tile, axis) => (int)(tile * _sides[axis]))];
            yield return new(start, [.. start.Select((first, axis) => (int)Math.Min(_sides[axis], _shape[axis] - first))]);
        }
        while (Advance(index, counts));
    }

    /// <summary>Where each row of a tile, along the last axis, starts within the whole array.</summary>
    public IEnumerable<long> RowOffsets(Tile tile)
    {
        int[] rows = [.. tile.Sides[..^1], 1], index = new int[rows.Length];
        do
        {
            long offset = 0;
            for (int axis = 0; axis < index.Length; axis++)
            {
                offset = (offset * _shape[axis]) + tile.Start[axis] + index[axis];
            }

            yield return offset;
        }
        while (Advance(index, rows));
    }

    /// <summary>Steps to the next index; false after the last.</summary>
    private static bool Advance(int[] index, int[] counts)
    {
        for (int axis = index.Length - 1; axis >= 0; axis--)
        {
            if (++index[axis] < counts[axis])
            {
                return true;
            }

            index[axis] = 0;
        }

        return false;
    }
}
