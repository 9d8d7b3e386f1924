namespace NmaDetect.Simulation.Files;

/// <summary>Index arithmetic for arrays of any rank. A stride is the distance in memory between neighbours along an axis.</summary>
internal static class Axes
{
    public static int[] RowMajorStrides(int[] shape) => [.. Enumerable.Reverse(ColumnMajorStrides([.. Enumerable.Reverse(shape)]))];

    public static int[] ColumnMajorStrides(int[] shape)
    {
        int[] strides = new int[shape.Length];
        for (int axis = 0; axis < shape.Length; axis++)
        {
            strides[axis] = axis == 0 ? 1 : strides[axis - 1] * shape[axis - 1];
        }

        return strides;
    }

    /// <summary>Reorders values from last index fastest to first index fastest.</summary>
    public static T[] ToColumnMajor<T>(T[] values, int[] shape)
    {
        int[] reversed = [.. Enumerable.Reverse(shape)];
        return Gather<T>(values, reversed, ColumnMajorStrides(reversed));
    }

    /// <summary>Copies the array that a shape and strides describe within <paramref name="source"/>, last index fastest.</summary>
    public static T[] Gather<T>(ReadOnlySpan<T> source, int[] shape, int[] strides)
    {
        T[] gathered = new T[shape.Aggregate(1, (product, length) => product * length)];
        int[] index = new int[shape.Length];
        for (int next = 0, offset = 0; next < gathered.Length; next++)
        {
            gathered[next] = source[offset];
            for (int axis = shape.Length - 1; axis >= 0; axis--)
            {
                offset += strides[axis];
                if (++index[axis] < shape[axis])
                {
                    break;
                }

                offset -= strides[axis] * shape[axis];
                index[axis] = 0;
            }
        }

        return gathered;
    }
}
