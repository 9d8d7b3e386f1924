using System.CommandLine;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Commands;

/// <summary>The flags that this program adds to BenchmarkDotNet's.</summary>
internal static class InputOptions
{
    private const int MostRounds = 1000;

    private static readonly Option<string[]> s_peer =
        new("--peer") { Description = "A shared library with another SCMA detector to time. May be given several times." };

    private static readonly Option<int> s_rounds =
        new("--rounds") { Description = "How often each case is timed, each time in a new process. Default 1." };

    private static readonly Option<string?> s_scenario = new("--scenario") { Description = "A scenario file of your own to time." };

    private static readonly Option<string?>[] s_scenarioKeys =
    [
        new("--detector") { Description = "A comma list of detectors, in place of the scenario's." },
        new("--snr") { Description = "The SNRs in dB, in place of the scenario's." },
        new("--ebn0") { Description = "The same as Eb/N0." },
    ];

    private static Option[] All => [s_peer, s_rounds, s_scenario, .. s_scenarioKeys];

    public static void AddTo(Command command) => Array.ForEach(All, option =>
    {
        option.Recursive = true;
        command.Add(option);
    });

    /// <summary>The first argument that is neither one of these flags nor its value; null if there is none.</summary>
    public static string? FirstOtherThanThese(ReadOnlySpan<string> args) => args switch
    {
        [] => null,
        [var flag, _, .. var rest] when IsOurs(flag) => FirstOtherThanThese(rest),
        [var flag, .. var rest] when IsOurs(flag.Split('=', ':')[0]) => FirstOtherThanThese(rest),
        [var other, ..] => other,
    };

    public static int? Rounds(ParseResult parsed) => parsed.GetResult(s_rounds) is null ? null
        : parsed.GetValue(s_rounds) is >= 1 and <= MostRounds and var rounds ? rounds
        : throw new InputException($"--rounds must be at least 1, and at most {MostRounds}.");

    /// <summary>Makes the flags the current <see cref="Inputs"/>, and refuses a bad one before anything is built or timed.</summary>
    public static void Apply(ParseResult parsed)
    {
        Inputs.Current = new()
        {
            Peers = PeersOf(parsed.GetValue(s_peer) ?? []),
            ScenarioFile = parsed.GetValue(s_scenario) is { } file ? FullPath(file, s_scenario) : null,
            ScenarioFlags = s_scenarioKeys.Where(key => parsed.GetValue(key) is not null)
                .ToDictionary(key => key.Name[2..], key => parsed.GetRequiredValue(key)!),
        };
        if (Inputs.Current is { ScenarioFile: null, ScenarioFlags.Count: > 0 })
        {
            throw new InputException($"--{Inputs.Current.ScenarioFlags.Keys.First()} changes a scenario. Name its file with --scenario.");
        }

        foreach (string note in UserScenario.Current?.Notes ?? [])
        {
            Console.Error.WriteLine($"Note: {note}");
        }

        foreach (Peer peer in Inputs.Current.Peers)
        {
            new CallLoop(new PeerCase(peer, ScmaAgainstPeers.OurCase(Workloads.Scma.Snr, Vectors.Widest))).Dispose();
        }
    }

    private static bool IsOurs(string flag) => All.Any(option => option.Name == flag);

    private static string FullPath(string path, Option option) =>
        path.Length > 0 ? Path.GetFullPath(path) : throw new InputException($"{option.Name} needs a file.");

    /// <summary>A peer is named for its file. Where that name is taken, it gets its place among the flags too.</summary>
    private static List<Peer> PeersOf(string[] paths)
    {
        List<Peer> peers = [];
        HashSet<string> names = [ScmaAgainstPeers.Ours];
        foreach (string path in paths.Select(path => FullPath(path, s_peer)).Distinct())
        {
            string name = Path.GetFileNameWithoutExtension(path);
            while (!names.Add(name))
            {
                name += $" ({peers.Count + 1})";
            }

            peers.Add(new(name, path));
        }

        return peers;
    }
}
