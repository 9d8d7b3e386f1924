using NmaDetect.Schemes;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to the link of the scheme that it names.</summary>
internal static class LinkReader
{
    public static IEnumerable<string> Names => NamedScheme.All.Select(scheme => scheme.Name).Concat(DownlinkReader.Names);

    public static string ReadScheme(this ScenarioReader scenario) => scenario.Get(Keys.Scheme, "scma");

    /// <summary>The link for a caller that works on one code, and so refuses redraw.</summary>
    public static Link ReadLink(this ScenarioReader scenario)
    {
        scenario.RefuseRedraw();
        return scenario.ReadOneLink();
    }

    /// <summary>Reads the keys of the scheme and its channel. A key that is left out takes its value in the scheme's paper.</summary>
    public static Link ReadOneLink(this ScenarioReader scenario)
    {
        string name = scenario.ReadScheme();
        SymbolReader.RefuseWhereIdle(scenario, name);
        return NamedScheme.Find(name) is { } scheme ? ReadUplink(scenario, scheme) : DownlinkReader.Read(scenario, name);
    }

    private static Link ReadUplink(ScenarioReader scenario, NamedScheme scheme)
    {
        bool downlink = scenario.Get(Keys.Downlink, false);
        List<string> notes = [];
        Codebook codebook;
        Channel channel;
        if (scheme.FromQam is not null)
        {
            FactorGraph graph = SparseCodeReader.ReadGraph(scenario, UsualSizes.Of(scheme), notes);
            channel = scenario.ReadChannel(graph.Resources, ChannelKind.Multipath);
            codebook = SymbolReader.Read(scenario, scheme, graph, channel, downlink);
        }
        else
        {
            bool plain = scheme.Name == "scma";
            Codebook scma = SparseCodeReader.ReadScma(scenario, UsualSizes.Of(scheme), notes);
            channel = scenario.ReadChannel(scma.Graph.Resources, plain ? ChannelKind.Rayleigh : ChannelKind.Multipath);
            codebook = scheme.FromScma!(scma, scenario.Get(Keys.Tx, plain ? scma.TransmitAntennas : scheme.TransmitAntennas));
        }

        if (channel.Kind == ChannelKind.Awgn && codebook.TransmitAntennas > codebook.Slots)
        {
            throw scenario.AntennasAlike();
        }

        int receiveAntennas = scenario.Get(Keys.Rx, scheme.ReceiveAntennas);
        channel = scenario.ReadCorrelation(channel, receiveAntennas, codebook.TransmitAntennas);
        double energy = codebook.MeanEnergy();
        codebook = scenario.ReadUserPowers(codebook.Graph.Users, notes) is { } decibels ? codebook.WithUserPowers(decibels) : codebook;
        return downlink
            ? new Broadcast(codebook, receiveAntennas, channel)
            { MpaIterations = scheme.Iterations, Notes = notes, MeanCodewordEnergy = energy }
            : new Uplink(codebook, receiveAntennas, channel)
            { MpaIterations = scheme.Iterations, Notes = notes, MeanCodewordEnergy = energy };
    }
}
