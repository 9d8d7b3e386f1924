namespace NmaDetect;

/// <summary>The names that the command line, the C library and all messages use for the detectors.</summary>
internal static class DetectorNames
{
    public static IEnumerable<string> All => Enum.GetValues<DetectorKind>().Select(Name);

    public static string Name(this DetectorKind kind) => kind switch
    {
        DetectorKind.MpaLiteral => "mpa-literal",
        DetectorKind.EampEp => "eamp-ep",
        DetectorKind.AmpPrinted => "amp-printed",
        DetectorKind.MapLocal => "map-local",
        _ => kind.ToString().ToLowerInvariant(),
    };

    public static DetectorKind? Find(string name) => Enum.GetValues<DetectorKind>()
        .Cast<DetectorKind?>()
        .FirstOrDefault(kind => string.Equals(kind?.Name(), name, StringComparison.OrdinalIgnoreCase));
}
