using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<double[]> Snr = Decibels(Sweep.SnrAxis, "Energy per user and slot over n0, in dB: 4, -4,-2,0 or -4:1:2.");

    public static readonly Key<double[]> EbN0 = Decibels(Sweep.EbN0Axis, "Energy per information bit over n0, in dB, in place of snr.");

    private static Key<double[]> Decibels(string name, string help) =>
        new(name, KeyGroup.Sweep, help, text => ValueText.Sweep(text, -RunLimits.Decibels, RunLimits.Decibels))
        {
            Placeholder = "dB",
            MayChangeOnResume = true,
        };
}
