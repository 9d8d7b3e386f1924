using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    /// <summary>The value of <see cref="Coherence"/> for one fade over a whole code block.</summary>
    internal const string WholeBlock = "block";

    public static readonly Key<string> Channel = Key.Choice("channel", KeyGroup.System, "The channel", "awgn", "rayleigh", "multipath");

    public static readonly Key<int> Taps =
        Key.Integer("taps", KeyGroup.System, "Paths of equal power in the multipath channel.", 1, Limits.Resources);

    /// <summary>The name of a table, or the powers as an array.</summary>
    public static readonly Key<object> Profile = new(
        "profile",
        KeyGroup.System,
        $"The taps of the multipath channel: a comma list of their powers in dB, or {string.Join(", ", TdlProfiles.Names)}.",
        text => IsName(text) ? ValueText.Choice(text, TdlProfiles.Names) : ValueText.List(text, -200, 200))
    {
        Placeholder = "list|name",
    };

    public static readonly Key<double> DelaySpread =
        Measure("delay-spread", "The RMS delay spread of a TDL profile", "seconds, such as 300e-9 for 300 ns", 0, 1e-4);

    public static readonly Key<double> SubcarrierSpacing =
        Measure("subcarrier-spacing", "The subcarrier spacing under a TDL profile", "Hz, such as 15e3 for 15 kHz", 1e3, 1e9);

    public static readonly Key<double> KFactor =
        Key.Real("k-factor", KeyGroup.System, "Rician K in dB: the power of the steady part of a gain over that which fades.", -100, 100);

    public static readonly Key<double> RxCorrelation =
        Key.Real("rx-correlation", KeyGroup.System, "r: receive antennas i and j correlate as r^|i − j|. Default 0.", 0, 1);

    public static readonly Key<double> TxCorrelation =
        Key.Real("tx-correlation", KeyGroup.System, "The same for the transmit antennas. Default 0.", 0, 1);

    /// <summary>A whole number, or <see cref="WholeBlock"/>.</summary>
    public static readonly Key<object> Coherence = new(
        "coherence",
        KeyGroup.System,
        $"The frames that share one fade, or {WholeBlock} for a whole code block. Default 1.",
        text => Names.Normalise(text) == WholeBlock ? WholeBlock
            : !IsName(text) ? (int)ValueText.Whole(text, 1, int.MaxValue)
            : throw new FormatException($"must be a number of frames or '{WholeBlock}', not {Files.InputFile.Quote(text)}."))
    {
        Placeholder = "n|block",
    };

    public static readonly Key<double[]> UserPower = new(
        "user-power",
        KeyGroup.System,
        "Each user's received power in dB, as a comma list. snr and ebn0 are those of a user at 0 dB.",
        text => ValueText.List(text, -100, 100))
    {
        Placeholder = "list",
    };

    public static readonly Key<double> EstimationError = Key.Real(
        "estimation-error", KeyGroup.System, "ρ: the receiver knows H + ρΩ in place of H, with Ω of unit variance. Default 0.", 0, 10);

    public static readonly Key<bool> EstimationAsNoise =
        Key.Switch("estimation-as-noise", KeyGroup.System, "The receiver adds the power of its estimation error to n0.");

    private static bool IsName(string text) => text is [var first, ..] && char.IsLetter(first);

    /// <summary>A quantity in an SI unit, whose range keeps out numbers that are meant in another.</summary>
    private static Key<double> Measure(string name, string help, string unit, double least, double most) =>
        new(name, KeyGroup.System, $"{help}, in {unit}.", text => ValueText.Measure(text, least, most, unit)) { Placeholder = "x" };
}
