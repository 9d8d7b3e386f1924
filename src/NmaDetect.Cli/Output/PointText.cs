using NmaDetect.Simulation;

namespace NmaDetect.Cli.Output;

/// <summary>The values of a simulated point, as tables and the progress line write them.</summary>
internal static class PointText
{
    public const string Missing = "-";

    /// <summary>For a point with no errors, its upper bound.</summary>
    public static string Ber(SimulationPoint point) => point.Ber > 0 ? Rate(point.Ber) : $"< {Rate(point.BerHigh)}";

    /// <summary>Two significant decimals.</summary>
    public static string Rate(double? value) => value is null ? Missing : value == 0 ? "0" : $"{value:0.00e+0}";

    public static string Reason(SimulationPoint point) => point.StoppedBy.ToString().ToLowerInvariant();
}
