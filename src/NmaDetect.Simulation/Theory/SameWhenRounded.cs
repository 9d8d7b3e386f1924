namespace NmaDetect.Simulation.Theory;

/// <summary>Takes arrays as equal when they agree in single precision, as the distances of a symmetric codebook do.</summary>
internal sealed class SameWhenRounded : IEqualityComparer<double[]>
{
    public static SameWhenRounded Instance { get; } = new();

    public bool Equals(double[]? left, double[]? right)
    {
        bool isSame = left!.Length == right!.Length;
        for (int index = 0; isSame && index < left.Length; index++)
        {
            isSame = Rounded(left[index]) == Rounded(right[index]);
        }

        return isSame;
    }

    public int GetHashCode(double[] values)
    {
        HashCode hash = default;
        foreach (double value in values)
        {
            hash.Add(Rounded(value));
        }

        return hash.ToHashCode();
    }

    private static float Rounded(double value) => (float)value;
}
