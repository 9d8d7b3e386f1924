using NmaDetect.Schemes;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to the codebook of a scheme that spreads symbols: their shape, space-time code and antennas.</summary>
internal static class SymbolReader
{
    private const string SpaceTimeCoded = "stc-gsm", Qam = "qam";

    /// <summary>Refuses the keys of this reader for a scheme that would pass them over.</summary>
    public static void RefuseWhereIdle(ScenarioReader scenario, string scheme)
    {
        if (scenario.Has(Keys.Constellation) && NamedScheme.Find(scheme)?.FromQam is null)
        {
            throw scenario.Error(Keys.Constellation, $"constellation is for sm, stc-gsm and sstfs, not {scheme}. Leave it out.");
        }

        if (scenario.Has(Keys.ActiveAntennas) && scheme != SpaceTimeCoded)
        {
            throw scenario.Error(Keys.ActiveAntennas, $"active-antennas is for {SpaceTimeCoded}, not {scheme}. Leave it out.");
        }
    }

    public static Codebook Read(ScenarioReader scenario, NamedScheme scheme, FactorGraph graph, Channel channel, bool downlink)
    {
        string spreading = scenario.Get(Keys.Spreading, downlink || channel.Kind == ChannelKind.Awgn ? "rotated" : "real");
        if (scenario.Has(Keys.ActiveAntennas))
        {
            scheme = scheme.With(new(ChannelReader.Departure(scenario, Keys.ActiveAntennas, scheme.ActiveAntennas)));
        }

        int antennas = scenario.Get(Keys.Tx, scheme.TransmitAntennas);
        Constellation constellation = ReadConstellation(scenario, scheme.Order);
        if (antennas > scheme.ActiveAntennas && constellation.HasZero)
        {
            throw scenario.Error(
                Keys.Constellation,
                "This constellation has a point at zero, where no detector can tell which antennas are on. "
                + $"Use another, or tx {scheme.ActiveAntennas}.");
        }

        Codebook codebook = scheme.FromQam!(graph, antennas, constellation, Enum.Parse<Spreading>(spreading, ignoreCase: true));
        return antennas > scheme.ActiveAntennas && channel.Kind == ChannelKind.Awgn ? throw scenario.AntennasAlike() : codebook;
    }

    /// <summary>The error for bits that choose antennas on a channel without fading.</summary>
    public static InputException AntennasAlike(this ScenarioReader scenario) => scenario.Error(
        Keys.Channel, "On awgn all antennas have the same gain, so no detector can tell them apart. Use rayleigh or multipath.");

    private static Constellation ReadConstellation(ScenarioReader scenario, int usualOrder)
    {
        string name = scenario.Has(Keys.Constellation) ? ChannelReader.Departure(scenario, Keys.Constellation, Qam) : Qam;
        int order = scenario.Get(Keys.Order, name is Qam or "psk" ? usualOrder : 8);
        try
        {
            return Constellation.Named(name, order);
        }
        catch (ArgumentException error)
        {
            throw scenario.Error(Keys.Constellation, error.Message);
        }
    }
}
