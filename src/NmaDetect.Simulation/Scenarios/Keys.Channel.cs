namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<string> Channel = Key.Choice("channel", KeyGroup.System, "The channel", "awgn", "rayleigh", "multipath");

    public static readonly Key<int> Taps =
        Key.Integer("taps", KeyGroup.System, "Paths of equal power in the multipath channel.", 1, Limits.Resources);

    public static readonly Key<double> EstimationError = Key.Real(
        "estimation-error", KeyGroup.System, "ρ: the receiver knows H + ρΩ in place of H, with Ω of unit variance. Default 0.", 0, 10);
}
