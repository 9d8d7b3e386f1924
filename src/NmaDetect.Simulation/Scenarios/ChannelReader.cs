using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to the statistics of its gains.</summary>
internal static class ChannelReader
{
    private const int UsualTaps = 4;

    /// <summary>Reads channel, taps and estimation-error, with a scheme's usual channel. Giving taps alone chooses multipath.</summary>
    public static Channel ReadChannel(this ScenarioReader scenario, int resources, ChannelKind usual)
    {
        string name = (scenario.Has(Keys.Taps) ? ChannelKind.Multipath : usual).ToString().ToLowerInvariant();
        ChannelKind kind = Enum.Parse<ChannelKind>(scenario.Get(Keys.Channel, name), ignoreCase: true);
        int taps = kind == ChannelKind.Multipath ? scenario.Get(Keys.Taps, Math.Min(UsualTaps, resources)) : 1;
        return taps <= resources
            ? new(kind, resources, taps, scenario.Get(Keys.EstimationError, 0))
            : throw scenario.Error(Keys.Taps, $"taps is {taps}, more than the {resources} subcarriers. Use at most {resources}.");
    }

    public static void RequireKnownGains(this ScenarioReader scenario, Channel channel)
    {
        if (channel.EstimationError > 0)
        {
            throw scenario.Error(Keys.EstimationError, "Bounds and capacities take the gains as known. Set estimation-error to 0.");
        }
    }
}
