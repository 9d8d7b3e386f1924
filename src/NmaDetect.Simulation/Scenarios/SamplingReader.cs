using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to the way that its frames are drawn.</summary>
internal static class SamplingReader
{
    /// <summary>
    /// The experiment as it is, or its weighted form. Plain sampling is recorded as null, as in results from before the key.
    /// </summary>
    public static Experiment ReadSampling(this ScenarioReader scenario, Experiment plain)
    {
        if (scenario.OptionalText(Keys.Sampling) != "importance")
        {
            scenario.Record<string?>(Keys.Sampling, null);
            return plain;
        }

        return Obstacle(scenario, plain) is { } obstacle
            ? throw scenario.Error(Keys.Sampling, $"Importance sampling does not serve {obstacle}")
            : RedrawnExperiment.IfNeeded(plain.Link, link => new WeightedExperiment(link, plain.Link.RedrawsEachBlock));
    }

    private static string? Obstacle(ScenarioReader scenario, Experiment plain)
    {
        Link link = plain.Link;
        double codewords = link.Codebook.Codewords;
        double signals = codewords * link.Codebook.Graph.Edges * link.Codebook.Slots * link.ReceiveAntennas;
        return plain.CodeBlocksPerSample is not null
            ? "a code: a decoder fails on the noise of many frames together, and the sampler tilts one at a time. Leave out sampling."
            : link is MisoLink
            ? "the 2 x 1 downlinks: each user has a receiver of its own, whose errors the sampler does not describe. Leave out sampling."
            : link.Channel.Coherence > 1
            ? "coherence: it gives each frame a fade of its own. Without a code the BER is the same, so leave out coherence."
            : scenario.Get(Keys.PerIteration, false)
            ? "per-iteration: early iterations make errors that the sampler does not aim at. Leave out sampling or per-iteration."
            : link.Users * codewords * codewords > ChangeClasses.MostChanges || signals > Limits.Values
            ? $"{link.Users} users with {codewords} codewords each, which have too many error events. Use a lower order or fewer antennas."
            : null;
    }
}
