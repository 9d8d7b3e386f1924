using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation;

/// <summary>The capacity that a user has when alone, with equally likely codewords, as <c>nmadetect capacity</c> gives it.</summary>
public sealed class CapacityCurve
{
    private CapacityCurve(ScenarioReader scenario)
    {
        Link = ReadUplink(scenario);
        double? codeRate = scenario.ReadCode() is { } code ? CodedExperiment.RateOn(Link, code) : null;
        Rate = ReadRate(scenario, Link.BitsPerSymbol, codeRate ?? 0.5);
        Sweep = scenario.ReadSweep(Link, codeRate ?? 1);
        int samples = scenario.Get(Keys.Samples, DcmcCapacity.DefaultSamples(Link.Codebook, Link.ReceiveAntennas));
        DcmcCapacity capacity = new(Link.Codebook, Link.ReceiveAntennas, Link.Channel, samples, scenario.ReadSeed());
        Points = [.. Sweep.Points.Select(capacity.At)];
        Threshold = ThresholdAt(capacity.NoiseAt(capacity.OneSubcarrier, Rate));
        CodewordThreshold = ThresholdAt(capacity.NoiseAt(capacity.WholeCodeword, Rate));
        Results = scenario.ToResults(Points) with
        {
            Landmarks = new Dictionary<string, ResultPoint?> { ["threshold"] = Threshold, ["threshold_codeword"] = CodewordThreshold },
        };
    }

    /// <summary>The capacities at each noise level, from the noisiest up.</summary>
    public IReadOnlyList<CapacityPoint> Points { get; }

    /// <summary>The bits a codeword that the thresholds are for: the key <c>rate</c>, or what the code leaves, or half.</summary>
    public double Rate { get; }

    /// <summary>Where <see cref="CapacityPoint.Capacity"/> equals <see cref="Rate"/>; null if it never does.</summary>
    public RateThreshold? Threshold { get; }

    /// <summary>Where <see cref="CapacityPoint.CapacityCodeword"/> equals <see cref="Rate"/>; null if it never does.</summary>
    public RateThreshold? CodewordThreshold { get; }

    internal Link Link { get; }

    internal Sweep Sweep { get; }

    internal ResultFiles Results { get; }

    /// <summary>Estimates the capacity of a scenario's system over its sweep, by default from −20 to 20 dB. Nothing is written.</summary>
    /// <exception cref="InputException">The scenario cannot be used.</exception>
    /// <exception cref="NotSupportedException">The system is past a limit.</exception>
    /// <exception cref="ArgumentException">The scheme has no system of these sizes.</exception>
    public static CapacityCurve Compute(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        return new(new(scenario.HasSweep ? scenario : scenario.With(Keys.Snr.Name, "-20:2:20")));
    }

    private static Link ReadUplink(ScenarioReader scenario)
    {
        Link link = scenario.ReadLink();
        scenario.RequireKnownGains(link.Channel);
        return link is not MisoLink ? link : throw scenario.Error(
            Keys.Scheme, "The capacity is that of one user alone, and this scheme sends streams in pairs. Use an uplink scheme.");
    }

    private static double ReadRate(ScenarioReader scenario, int bits, double usualShare)
    {
        double rate = scenario.Get(Keys.Rate, usualShare * bits);
        return rate < bits ? rate : throw scenario.Error(
            Keys.Rate, $"rate is {rate}, but a codeword carries {bits} bits, which no finite SNR reaches. Give less.");
    }

    private RateThreshold? ThresholdAt(double? noise) => noise is not { } n0 ? null : new()
    {
        SnrDb = 10 * Math.Log10(Link.EnergyPerSlot / n0),
        Ebn0Db = 10 * Math.Log10(Link.EnergyPerBit * Link.BitsPerSymbol / Rate / n0),
        N0 = n0,
        Rate = Rate,
    };
}
