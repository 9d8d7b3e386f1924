using NmaDetect.Schemes;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From the switch redraw to the random codes that a link stands for.</summary>
internal static class RedrawReader
{
    /// <summary>The scenario's link, with its <see cref="Link.Codes"/> if they are redrawn. The caller must average over those.</summary>
    public static Link ReadLinkWithCodes(this ScenarioReader scenario)
    {
        Link link = scenario.ReadOneLink();
        if (!IsRedrawn(scenario))
        {
            return link;
        }

        if (Obstacle(scenario, link) is { } obstacle)
        {
            throw scenario.Error(Keys.Redraw, obstacle);
        }

        scenario.Record<int?>(Keys.GraphSeed, null);
        return link.Among(new(graphSeed => scenario.With(Keys.GraphSeed, graphSeed).ReadOneLink())
        {
            HasEqualUsers = link.Users == 1 || !scenario.Has(Keys.UserPower),
            RepeatsOneSymbol = NamedScheme.Find(scenario.ReadScheme())?.FromQam is not null,
        });
    }

    /// <summary>For a caller that works on one code.</summary>
    public static void RefuseRedraw(this ScenarioReader scenario)
    {
        if (IsRedrawn(scenario))
        {
            throw scenario.Error(
                Keys.Redraw, "Only a simulation and a bound can average over codes. Leave out redraw, and choose a code with graph-seed.");
        }
    }

    /// <summary>When it is off it is recorded as null or not at all, as in results from before the key.</summary>
    private static bool IsRedrawn(ScenarioReader scenario) =>
        scenario.Has(Keys.Redraw) && scenario.Record<bool?>(Keys.Redraw, scenario.Get(Keys.Redraw, false) ? true : null) is not null;

    private static string? Obstacle(ScenarioReader scenario, Link link) =>
        link is MisoLink ? "redraw does not serve the 2 x 1 downlinks. Leave it out, and choose a code with graph-seed."
        : scenario.Unused.Contains(Keys.Graph) ? "redraw needs random codes, but this codebook has a graph of its own. Leave out codebook."
        : Names.Normalise(scenario.Get(Keys.Graph, "")) != "random" ? "redraw needs random codes. Set graph to random, or leave out redraw."
        : scenario.Has(Keys.GraphSeed) ? "graph-seed chooses one code, and with redraw they follow from seed. Leave out one of the two."
        : null;
}
