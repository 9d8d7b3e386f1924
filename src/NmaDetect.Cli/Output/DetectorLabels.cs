using NmaDetect.Schemes;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>What a legend calls a detector: its name in the papers, and not that on the command line.</summary>
internal static class DetectorLabels
{
    /// <summary>On a scheme of two slots, <c>amp</c> is not the paper's, which is <c>amp-printed</c>.</summary>
    public static string Of(string detector, bool twoSlots) => detector switch
    {
        "amp" when twoSlots => "Improved AMP",
        "mpa" or "amp" or "eamp" or "eamp-ep" or "ep" or "ml" or "map" or "zf" or "mmse" or "zf-mpa" => detector.ToUpperInvariant(),
        "amp-printed" => "AMP as printed",
        "map-local" => "Local MAP",
        "maxlog" => "Max-log MPA",
        "mpa-literal" => "Literal MPA",
        "jmpa" => "Joint MPA",
        "zf-mpa-weighted" => "ZF-MPA, noise weighted",
        "pairwise" => "Pairwise",
        "auto" => "Automatic",
        _ => detector,
    };

    /// <summary>For a file, which has only the name of its scheme.</summary>
    public static bool HasTwoSlots(string? scheme) => NamedScheme.Find(Names.Normalise(scheme ?? "")) is { SpansSlots: true };
}
