using NmaDetect.Simulation;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Cli.Reproduction.Curves;

/// <summary>The measures that no noise changes. Each is taken from the link that a simulation would run, and is never drawn.</summary>
internal static class SystemFacts
{
    /// <summary>All but the first are rows of Tables IV and V of Wu et al., "SBMA".</summary>
    private static readonly Dictionary<string, Func<Link, double>> Facts = new()
    {
        ["papr"] = link => PeakPower.Of(link.Codebook)?.Worst ?? throw new InputException("The codebook is too large for its PAPR."),
        ["streams-a-slot"] = StreamsASlot,
        ["multiplexing-gain"] = link => StreamsASlot(link) / link.Load,
        ["coherence-slots"] = link => Downlink(link).Precoder.Slots,
        ["leakage"] = link => ExposureOf(Downlink(link)).LeakedShare,
        ["needless-decoding"] = link => ExposureOf(Downlink(link)).NeedlessShare,
    };

    public static IReadOnlyCollection<string> Names => Facts.Keys;

    public static double Of(string name, Link link) => Facts[name](link);

    private static double StreamsASlot(Link link) => (double)link.SymbolsPerFrame / Downlink(link).Precoder.Slots;

    private static Exposure ExposureOf(MisoLink link) => Exposure.Of(link.Layer.Graph, link.Precoder, link.Users);

    private static MisoLink Downlink(Link link) =>
        link as MisoLink ?? throw new InputException("That measure needs a 2 x 1 downlink: bia, sbma, stbc-scma or alamouti.");
}
