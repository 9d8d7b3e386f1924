namespace NmaDetect.Simulation.Files;

/// <summary>The end of a refusal: each reading that the user may mean, with the flag that selects it.</summary>
internal static class Choices
{
    private const int Most = 8;

    /// <param name="best">The readings that no other beats.</param>
    /// <param name="others">Where those have flaws, all readings. The cuts of a table are too many to offer those that lost.</param>
    public static string Of(Reading[] best, params Reading[] others)
    {
        bool isCentred = best.Any(reading => reading.IsCentred);
        IEnumerable<Reading> lesser = others.Where(reading => reading is { HasSilentUser: false, Order.IsFolded: false }
            && (reading.IsCentred || !isCentred || reading.Order.Kind == CodebookKind.Signatures));
        string[] choices = [.. best.Union(lesser).SelectMany(Offered).Select(order => $"--axes {order.Flag} for {order.Sizes}")];
        return string.Join("; ", choices.Take(Most)) + (choices.Length > Most ? "; …" : ".");
    }

    /// <summary>Users that only repeat each other are more likely the resources, stacked once for each antenna.</summary>
    private static AxisOrder[] Offered(Reading reading) =>
        reading is { Repeats: > 1 and <= Limits.TransmitAntennas, Order.Flag.Length: 3, Order.Kind: CodebookKind.Whole }
            && reading.Users % reading.Repeats == 0 && reading.Users > reading.Repeats
            ? [reading.Order.Unstacked(reading.Repeats), reading.Order]
            : [reading.Order];
}
