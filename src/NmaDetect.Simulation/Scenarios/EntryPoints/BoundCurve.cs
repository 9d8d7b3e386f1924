using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation;

/// <summary>The union bound on the BER of ML detection without a code, as <c>nmadetect bound</c> gives it.</summary>
public sealed class BoundCurve
{
    internal BoundCurve(ScenarioReader scenario, Link link, Sweep sweep)
    {
        scenario.RequireKnownGains(link.Channel);
        if (link is MisoLink downlink && downlink.Users > downlink.Precoder.Superusers && downlink.Amplitudes.Distinct().Count() > 1)
        {
            throw scenario.Error(Keys.Distance, "The bound needs one distance for all users when they share their streams. Give one.");
        }

        LinkBound bound = new(link);
        sweep = scenario.Resolve(sweep, bound);
        (Link, Sweep, Diversity) = (link, sweep, bound.Diversity);
        Points = [.. sweep.Points.Select(bound.At)];
        Results = scenario.ToResults(Points);
    }

    /// <summary>The bound at each noise level, from the noisiest up.</summary>
    public IReadOnlyList<BoundPoint> Points { get; }

    /// <summary>The slope of the bound at high SNR, in decades per 10 dB; null where nothing fades.</summary>
    public int? Diversity { get; }

    internal Link Link { get; }

    internal Sweep Sweep { get; }

    internal ResultFiles Results { get; }

    /// <summary>Works out the bound of a scenario's system over its sweep. Other keys are passed over, and nothing is written.</summary>
    /// <exception cref="InputException">The scenario cannot be used.</exception>
    /// <exception cref="NotSupportedException">The system is past a limit.</exception>
    /// <exception cref="ArgumentException">The scheme has no system of these sizes.</exception>
    public static BoundCurve Compute(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ScenarioReader reader = new(scenario) { FindsRange = true };
        Link link = reader.ReadLink();
        return new(reader, link, reader.ReadSweep(link));
    }
}
