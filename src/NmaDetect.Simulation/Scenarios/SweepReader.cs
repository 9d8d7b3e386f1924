using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to its noise levels.</summary>
internal static class SweepReader
{
    /// <summary>Reads snr or ebn0, or takes the scheme's default. The code rate is information bits over sent bits.</summary>
    public static Sweep ReadSweep(this ScenarioReader scenario, Link link, double codeRate = 1)
    {
        (Key<double[]> usual, string range) = DefaultSweep(scenario.ReadScheme(), link.Channel.Kind);
        Key<double[]> key = scenario.Has(Keys.EbN0) ? Keys.EbN0 : scenario.Has(Keys.Snr) ? Keys.Snr : usual;
        double[] positions = scenario.Get(key, key.Parse(range));
        bool byEbN0 = key == Keys.EbN0;
        return positions.Length > 0 ? Sweep.Over(link, byEbN0, positions, codeRate)
            : scenario.FindsRange ? Sweep.Over(link, byEbN0, [0], codeRate) with { IsAutomatic = true }
            : throw scenario.Error(key, $"{key.Name} {Keys.AutomaticSweep} follows a BER curve, so only a simulation or a bound takes it. "
                + $"Give levels here, such as --{usual.Name} {range}.");
    }

    /// <summary>From a BER near 0.1 down to about 1e-4, on the main set-up.</summary>
    private static (Key<double[]>, string) DefaultSweep(string scheme, ChannelKind channel) => scheme switch
    {
        "scma" => (Keys.EbN0, channel == ChannelKind.Awgn ? "0:2:12" : "0:4:20"),
        "sm" => (Keys.Snr, "-2:1:5"),
        "stc-gsm" => (Keys.Snr, "-8:2:2"),
        "sstfs" => (Keys.Snr, "0:1:8"),
        "sm-scma" => (Keys.Snr, "8:2:16"),
        _ when DownlinkReader.Names.Contains(scheme) => (Keys.EbN0, "0:5:25"),
        _ => (Keys.Snr, "12:2:22"),
    };
}
