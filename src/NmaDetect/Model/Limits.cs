using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>The largest models that the library takes. Past one, it throws <see cref="NotSupportedException"/> at once.</summary>
internal static class Limits
{
    public const int Users = 4096;
    public const int Resources = 4096;
    public const int Edges = 65_536;
    public const int Codewords = 1024;
    public const int TransmitAntennas = 64;
    public const int ReceiveAntennas = 1024;
    public const int Slots = 16;
    public const int Iterations = 1000;

    /// <summary>Complex values in a codebook (edges × M × T × Z), and gains in a frame (edges × R × T).</summary>
    public const int Values = 1 << 23;

    /// <summary>Base-2 logarithm of M^d on one resource for the MPAs, and of M^K for exhaustive search.</summary>
    public const int HypothesisBits = 24;

    /// <summary>Pairs of users on a resource, summed over the resources, for the pairwise detector.</summary>
    public const int PairTerms = 1 << 16;

    public const long WorkspaceBytes = Workspace.Limit;

    /// <summary>Returns a size that lies between 1 and its limit.</summary>
    public static int Check(long value, int limit, string name, string wayOut = "Use a smaller system.")
    {
        if (value < 1)
        {
            throw new ArgumentOutOfRangeException(name, $"{name} must be at least 1, not {value}.");
        }

        return value <= limit ? (int)value : throw new NotSupportedException($"{name} is {value}, past the limit of {limit}. {wayOut}");
    }
}
