using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>The noise levels of a scenario, from the noisiest up.</summary>
/// <param name="ByEbN0">Whether they were given as ebn0 rather than as snr.</param>
/// <param name="Points">The levels.</param>
internal sealed record Sweep(bool ByEbN0, IReadOnlyList<ResultPoint> Points)
{
    /// <summary>The name of the key that is swept.</summary>
    public string Axis => ByEbN0 ? Keys.EbN0.Name : Keys.Snr.Name;

    /// <summary>The level to take if only one is wanted: three quarters up the sweep, where a default sweep has a BER near 1e-3.</summary>
    public ResultPoint UsualLevel => Points[(Points.Count - 1) * 3 / 4];

    /// <summary>Reads snr or ebn0, or takes the link's default. The code rate is information bits over sent bits.</summary>
    public static Sweep Read(ScenarioReader scenario, Link link, double codeRate = 1)
    {
        (Key<double[]> usual, string range) = link.DefaultSweep;
        Key<double[]> key = scenario.Has(Keys.EbN0) ? Keys.EbN0 : scenario.Has(Keys.Snr) ? Keys.Snr : usual;
        bool byEbN0 = key == Keys.EbN0;
        double energyPerBit = link.EnergyPerBit / codeRate;
        double ebN0OverSnr = 10 * Math.Log10(energyPerBit / link.EnergyPerSlot);
        return new(byEbN0, [.. scenario.Get(key, key.Parse(range)).Select(decibels => new ResultPoint
        {
            SnrDb = byEbN0 ? decibels - ebN0OverSnr : decibels,
            Ebn0Db = byEbN0 ? decibels : decibels + ebN0OverSnr,
            N0 = (byEbN0 ? energyPerBit : link.EnergyPerSlot) / Math.Pow(10, decibels / 10),
        })]);
    }

    /// <summary>Where a point lies on the swept axis, in dB.</summary>
    public double Position(ResultPoint point) => ByEbN0 ? point.Ebn0Db : point.SnrDb;
}
