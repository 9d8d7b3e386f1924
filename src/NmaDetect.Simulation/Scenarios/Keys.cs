using System.Reflection;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>
/// The one table of scenario keys. A public field of this class, in any of its files, is a TOML key, a flag with its help,
/// and a field of results.json. Its default stands where it is read, in the call to <see cref="ScenarioReader"/>.
/// </summary>
internal static partial class Keys
{
    public static readonly Key<string> Sampling = Key.Choice(
        "sampling", KeyGroup.Run, "How frames are drawn. Without a code, importance reaches any BER in seconds", "plain", "importance");

    public static readonly Key<long> Frames =
        Extensible(Key.Count("frames", KeyGroup.Run, "A point ends at this many frames.", 1, RunLimits.Frames));

    public static readonly Key<long> Errors = Extensible(Key.Count(
        "errors", KeyGroup.Run, "A point ends at this many frame errors; 0 runs all the frames. Default 200.", 0, RunLimits.Frames));

    public static readonly Key<double> RelativeWidth = Extensible(Key.Real(
        "relative-width", KeyGroup.Run, "A point ends once its 95% interval is narrower than this share of its BER, such as 0.2.", 0, 10));

    public static readonly Key<double> BerFloor = Extensible(Key.Real(
        "ber-floor", KeyGroup.Run, "A curve ends at its first point below this BER, such as 1e-6.", 0, 1));

    public static readonly Key<double> TimeLimit = Extensible(Key.Real(
        "time-limit", KeyGroup.Run, "A point ends after this many seconds, earlier runs included.", 0, 1e9));

    public static readonly Key<long> Seed = Key.Count("seed", KeyGroup.Run, "Chooses the random frames. Default 1.", 0, long.MaxValue);

    public static readonly Key<int> Threads =
        Extensible(Key.Integer("threads", KeyGroup.Run, "Threads of each process. Default: all its cores.", 1, RunLimits.Threads));

    public static readonly Key<bool> Mpi = Extensible(Key.Switch("mpi", KeyGroup.Run, "Spread the frames over the ranks of an MPI job."));

    public static readonly Key<bool> Fresh =
        Extensible(Key.Switch("fresh", KeyGroup.Output, "Discard the results in the folder and start afresh."));

    public static readonly Key<string> Out = Extensible(Key.Text("out", KeyGroup.Output, "The results folder.", "folder"));

    /// <summary>Every key, group by group.</summary>
    public static IReadOnlyList<Key> All => field ??= [.. typeof(Keys)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(member => member.GetValue(null))
        .OfType<Key>()
        .OrderBy(key => (key.Group, key != Scheme))];

    /// <summary>The key of a name as a user typed it, or null.</summary>
    public static Key? Find(string name) => All.FirstOrDefault(key => key.Name == Names.Normalise(name));

    private static Key<T> Extensible<T>(Key<T> key) => key with { MayChangeOnResume = true };
}
