namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<bool> Redraw = Key.Switch(
        "redraw", KeyGroup.System, "With graph random, draw the codes anew during a run, so that a BER or a bound is the mean over them.");
}
