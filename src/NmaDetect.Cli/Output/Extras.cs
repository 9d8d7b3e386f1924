using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>The rates that tables and plots show on request, beside the BER.</summary>
internal readonly record struct Extras(bool PerUser, bool Ser)
{
    public static Extras Read(ScenarioReader scenario) => new(scenario.Get(Keys.PerUser, false), scenario.Get(Keys.Ser, false));

    /// <summary>A sentence for each rate that was asked for and that some of the points lack.</summary>
    public IEnumerable<string> Gaps(IReadOnlyList<SimulationPoint> points)
    {
        if (Ser && points.Any(point => point.Ser is null))
        {
            yield return points.Any(point => point.CodeBlocks is not null)
                ? "There is no SER with a code."
                : "The SER is missing where some frames come from a release that did not count it.";
        }

        if (PerUser && points.Any(point => point.UserBer is null))
        {
            yield return "The users' BERs are missing where some frames come from a release that did not count them.";
        }

        if (PerUser && points.Any(point => point.UserBer?.Contains(null) == true))
        {
            yield return "A user's BER is missing where the user sends nothing, or has too few errors for a weighted estimate.";
        }
    }
}
