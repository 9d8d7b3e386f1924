using System.Text.Json;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>
/// The user's files and flags that benchmarks depend on. A benchmark runs in a process and a folder of its own, so they reach it
/// through the environment, with full paths.
/// </summary>
internal sealed record Inputs
{
    private const string Variable = "NMADETECT_BENCHMARK_INPUTS";

    public static string NativeLibraryInRepository => "artifacts/native/"
        + (OperatingSystem.IsWindows() ? "nmadetect.dll" : OperatingSystem.IsMacOS() ? "libnmadetect.dylib" : "libnmadetect.so");

    public static Inputs Current
    {
        get => field ??= Environment.GetEnvironmentVariable(Variable) is { } json ? JsonSerializer.Deserialize<Inputs>(json)! : new();
        set => Environment.SetEnvironmentVariable(Variable, JsonSerializer.Serialize(field = value));
    }

    public IReadOnlyList<Peer> Peers { get; init; } = [];

    public string? ScenarioFile { get; init; }

    /// <summary>Scenario keys that were given as flags, and so replace those of the file.</summary>
    public IReadOnlyDictionary<string, string> ScenarioFlags { get; init; } = new Dictionary<string, string>();

    public string NativeLibrary { get; init; } = Path.GetFullPath(NativeLibraryInRepository);

    /// <summary>The user's scenario, or null.</summary>
    public Scenario? LoadScenario() =>
        ScenarioFile is null ? null : Scenario.Load(ScenarioFile).With(ScenarioFlags.Select(flag => new Setting(flag.Key, flag.Value)));
}
