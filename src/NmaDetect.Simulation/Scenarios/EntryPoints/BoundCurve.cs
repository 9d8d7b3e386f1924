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
        if (link is MisoLink downlink)
        {
            RequireBoundable(scenario, downlink);
        }

        LinkBound bound = new(link);
        sweep = scenario.Resolve(sweep, bound);
        (Link, Sweep, Diversity, Note) = (link.WithNote(bound.Note), sweep, bound.Diversity, bound.Note);
        Points = [.. sweep.Points.Select(bound.At)];
        Results = scenario.ToResults(Points);
    }

    /// <summary>The bound at each noise level, from the noisiest up.</summary>
    public IReadOnlyList<BoundPoint> Points { get; }

    /// <summary>The slope of the bound at high SNR, in decades per 10 dB; null where nothing fades.</summary>
    public int? Diversity { get; }

    internal Link Link { get; }

    /// <inheritdoc cref="LinkBound.Note"/>
    internal string? Note { get; }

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
        Link link = reader.ReadLinkWithCodes();
        return new(reader, link, reader.ReadSweep(link));
    }

    private static void RequireBoundable(ScenarioReader scenario, MisoLink link)
    {
        if (link.Users > link.Precoder.Superusers && link.Amplitudes.Distinct().Count() > 1)
        {
            Key key = scenario.Has(Keys.UserPower) ? Keys.UserPower : Keys.Distance;
            throw scenario.Error(key, $"The bound needs one {key.Name} for all users when they share their streams. Give them the same.");
        }

        if (link.Channel.KFactor > 0)
        {
            throw scenario.Error(Keys.KFactor, "The bound of a 2 x 1 downlink cannot follow Rician fading. Leave out k-factor.");
        }

        if (link is { Precoder: BlindAlignment, Channel.TxCorrelation: > 0 })
        {
            throw scenario.Error(
                Keys.TxCorrelation, "The bound of bia and sbma cannot follow correlated transmit antennas. Leave out tx-correlation.");
        }
    }
}
