using NmaDetect.Simd;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>The vector widths of this CPU.</summary>
internal static class Vectors
{
    /// <summary>Widest first.</summary>
    public static IReadOnlyList<LaneKind> All { get; } =
        Lane512.IsSupported ? [LaneKind.Vector512, LaneKind.Portable] : [LaneKind.Portable];

    public static LaneKind Widest => All[0];

    public static int Floats(LaneKind lanes) => lanes == LaneKind.Vector512 ? Lane512.Count : PortableLane.Count;

    public static string NameOf(LaneKind lanes) => $"{32 * Floats(lanes)}-bit";
}
