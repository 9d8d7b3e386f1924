namespace NmaDetect.Detectors.Common;

/// <summary>How closely an MPA that leaves hypotheses out follows the full sums. All values are in bits.</summary>
/// <param name="Depth">All that is left out of a sum lies at least this far below its total.</param>
/// <param name="Stillness">A resource keeps its messages until an entry of what it hears has moved by this much.</param>
internal readonly record struct Precision(float Depth, float Stillness)
{
    /// <summary>An LLR of 20 nats is 29 bits, and 6 more keep it to 0.02.</summary>
    public static Precision Exact => new(Tune.Get("D", 34), Tune.Get("S", 1f / 512));
}

internal static class Tune
{
    public static readonly long[] Counts = new long[16];
    public static readonly List<float> X = [], Y = [], Z = []; public static float x, y, z; public static double cells, all;
    public static float Get(string name, float value) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? float.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
