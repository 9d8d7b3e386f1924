namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<bool> PerUser =
        Extensible(Key.Switch("per-user", KeyGroup.Run, "Also show each user's BER, in a table and in the plot."));

    public static readonly Key<bool> Ser =
        Extensible(Key.Switch("ser", KeyGroup.Run, "Also show the symbol error rate, in the table and in the plot."));
}
