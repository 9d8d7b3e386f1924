using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    /// <summary>The value of <see cref="Snr"/> or <see cref="EbN0"/> that leaves the levels to be found. It parses to no levels.</summary>
    public const string AutomaticSweep = "auto";

    public static readonly Key<double[]> Snr = Decibels(
        Sweep.SnrAxis, "Energy per user and slot over n0, in dB: 4, -4,-2,0 or -4:1:2. In simulate and bound, auto finds the waterfall.");

    public static readonly Key<double[]> EbN0 = Decibels(Sweep.EbN0Axis, "Energy per information bit over n0, in dB, in place of snr.");

    private static Key<double[]> Decibels(string name, string help) =>
        new(name, KeyGroup.Sweep, help, ParseDecibels) { Placeholder = "dB", MayChangeOnResume = true };

    private static double[] ParseDecibels(string text) => Names.Normalise(text) == AutomaticSweep ? []
        : text.Contains(AutomaticSweep, StringComparison.OrdinalIgnoreCase)
            ? throw new FormatException($"takes either levels in dB or the word {AutomaticSweep} alone, not {InputFile.Quote(text)}.")
            : ValueText.Sweep(text, -RunLimits.Decibels, RunLimits.Decibels);
}
