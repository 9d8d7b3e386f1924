namespace NmaDetect;

/// <summary>Counts in messages.</summary>
internal static class Plural
{
    /// <summary>Such as "1 slot" or "2 slots".</summary>
    public static string Of(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
