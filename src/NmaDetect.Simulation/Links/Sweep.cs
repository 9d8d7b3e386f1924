namespace NmaDetect.Simulation.Links;

/// <summary>The noise levels at which a link is measured, from the noisiest up.</summary>
/// <param name="ByEbN0">Whether they were given as ebn0 rather than as snr.</param>
/// <param name="Points">The levels.</param>
internal sealed record Sweep(bool ByEbN0, IReadOnlyList<ResultPoint> Points)
{
    public const string SnrAxis = "snr", EbN0Axis = "ebn0";

    /// <summary>Whether the levels are yet to be found. <see cref="Points"/> then has just one, at 0 dB.</summary>
    public bool IsAutomatic { get; init; }

    /// <summary>The name of what is swept.</summary>
    public string Axis => ByEbN0 ? EbN0Axis : SnrAxis;

    /// <summary>The level to take if only one is wanted: three quarters up the sweep, where a default sweep has a BER near 1e-3.</summary>
    public ResultPoint UsualLevel => Points[(Points.Count - 1) * 3 / 4];

    private double EnergyPerBit { get; init; }

    private double EnergyPerSlot { get; init; }

    /// <summary>The levels at some positions, in dB. The code rate is information bits over sent bits.</summary>
    public static Sweep Over(Link link, bool byEbN0, IEnumerable<double> positions, double codeRate) =>
        new Sweep(byEbN0, []) { EnergyPerBit = link.EnergyPerBit / codeRate, EnergyPerSlot = link.EnergyPerSlot }.Through(positions);

    /// <summary>A sweep of the same link and axis through given positions, in dB.</summary>
    public Sweep Through(IEnumerable<double> positions) => this with { Points = [.. positions.Select(LevelAt)], IsAutomatic = false };

    /// <summary>The level at any position on the swept axis, in dB.</summary>
    public ResultPoint LevelAt(double decibels)
    {
        double ebN0OverSnr = 10 * Math.Log10(EnergyPerBit / EnergyPerSlot);
        return new()
        {
            SnrDb = ByEbN0 ? decibels - ebN0OverSnr : decibels,
            Ebn0Db = ByEbN0 ? decibels : decibels + ebN0OverSnr,
            N0 = (ByEbN0 ? EnergyPerBit : EnergyPerSlot) / Math.Pow(10, decibels / 10),
        };
    }

    /// <summary>Where a point lies on the swept axis, in dB.</summary>
    public double Position(ResultPoint point) => ByEbN0 ? point.Ebn0Db : point.SnrDb;

    /// <summary>What names a noise level, and keys its random numbers: its position in millionths of a dB.</summary>
    public long KeyOf(ResultPoint point) => (long)Math.Round(Position(point) * 1e6);
}
