namespace NmaDetect.Native;

/// <summary>How many of a call's items, frames or code blocks, are handled at a time.</summary>
internal static class Pieces
{
    /// <summary>The items that fill the widest vector, since many kernels give each item a lane.</summary>
    private const int Lanes = 16;

    /// <summary>A piece stays in the cache where it can. To fill the lanes it may grow far beyond.</summary>
    private const long CachedBytes = 128 << 10, MostBytes = 64 << 20;

    public static int Largest(long bytesPerItem) =>
        (int)Math.Max(CachedBytes / bytesPerItem / Lanes * Lanes, Math.Clamp(MostBytes / bytesPerItem, 1, Lanes));

    /// <summary>Several pieces for each thread even out their speeds.</summary>
    public static int ForThreads(long items, long bytesPerItem, int threads)
    {
        long share = (items + threads - 1) / threads;
        return (int)Math.Min(Largest(bytesPerItem), share < Lanes ? share : Math.Max(share / 4 / Lanes, 1) * Lanes);
    }
}
