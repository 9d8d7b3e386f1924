namespace NmaDetect;

/// <summary>The generator SplitMix64. Unlike <see cref="Random"/>, it gives the same numbers in every version of .NET.</summary>
internal static class SplitMix
{
    public static ulong Next(ref ulong state)
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>The first number of a seed, which serves as its hash.</summary>
    public static ulong Hash(ulong seed) => Next(ref seed);
}
