using System.Text.Json;
using System.Text.Json.Nodes;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Results;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>
/// Hands out the values of a scenario and records each one, given or default. After everything is built, that record is the
/// complete scenario of results.json, and a given key that is not in it had no effect.
/// </summary>
internal sealed class ScenarioReader(Scenario scenario)
{
    private readonly Dictionary<string, JsonNode?> _used = [];
    private readonly Dictionary<string, string> _files = [];

    /// <summary>Whether the caller finds the levels of an automatic sweep. For any other, such a sweep is an error.</summary>
    public bool FindsRange { get; init; }

    /// <summary>The keys that were given but never read.</summary>
    public IEnumerable<Key> Unused => Keys.All.Where(key => Has(key) && !_used.ContainsKey(key.Name));

    /// <inheritdoc cref="Scenario.CustomDetectors"/>
    public IReadOnlyList<CustomDetector> CustomDetectors => scenario.CustomDetectors;

    /// <summary>Whether the user gave the key.</summary>
    public bool Has(Key key) => scenario.Has(key);

    /// <summary>A new reader, of this scenario with another value for one key.</summary>
    public ScenarioReader With(Key<int> key, int value) => new(scenario.With(key.Name, value));

    /// <summary>The given value, or else the default.</summary>
    public T Get<T>(Key<T> key, T fallback) =>
        Record(key, scenario.Settings.TryGetValue(key.Name, out Setting? setting) ? key.Parse(setting.Text) : fallback);

    /// <summary>The given value, or null.</summary>
    public T? Optional<T>(Key<T> key)
        where T : struct => Has(key) ? Get(key, default) : Record<T?>(key, null);

    /// <summary>The given text, or null.</summary>
    public string? OptionalText(Key<string> key) => Has(key) ? Get(key, "") : Record<string?>(key, null);

    /// <summary>Records a value that follows from others, such as the users of a codebook file.</summary>
    public T Record<T>(Key key, T value)
    {
        _used[key.Name] = JsonSerializer.SerializeToNode(value);
        return value;
    }

    /// <summary>The file that a given key names. A relative path in a scenario file starts beside that file.</summary>
    /// <param name="key">A key that the user gave.</param>
    /// <param name="builtIn">The names that the key takes in place of a file, for the message if there is no such file.</param>
    public string FilePath(Key<string> key, params IReadOnlyCollection<string> builtIn)
    {
        string text = Get(key, ""), path = Path.Combine(scenario.Settings[key.Name].Folder ?? "", text);
        string hint = builtIn.Count > 0 ? $" {Names.Suggest(text, builtIn)}" : "";
        return File.Exists(path) ? _files[key.Name] = path : throw Error(key, $"{key.Name}: there is no file '{path}'.{hint}");
    }

    /// <summary>An error about a key, which starts with its file and line if it came from a file.</summary>
    public InputException Error(Key key, string message) => scenario.Settings.GetValueOrDefault(key.Name)?.Error(message) ?? new(message);

    /// <summary>Every key that was read, with the value that it took.</summary>
    public JsonObject ToJson() => new(Keys.All
        .Where(key => _used.ContainsKey(key.Name))
        .Select(key => KeyValuePair.Create(key.Name, _used[key.Name]?.DeepClone())));

    /// <summary>The results of a scenario that has been read to the end.</summary>
    public ResultFiles ToResults(IEnumerable<ResultPoint> points) => new ResultFiles(ToJson(), HashFiles(), []).With(points);

    /// <summary>The SHA-256 of each file that was read, by key, so that a resumed run knows a file by its contents.</summary>
    private Dictionary<string, string> HashFiles() => _files.ToDictionary(file => file.Key, file =>
    {
        using FileStream contents = InputFile.Open(file.Value);
        return Sha256.Of(contents);
    });
}
