using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation;

/// <summary>
/// What to simulate, as the keys that <c>nmadetect simulate</c> takes from a TOML file or from flags. A key that is left out
/// takes its default. Immutable.
/// </summary>
public sealed class Scenario
{
    private const int LongestDetectorName = 64;

    /// <summary>A scenario with every key at its default.</summary>
    public Scenario()
        : this(ImmutableDictionary<string, Setting>.Empty, [])
    {
    }

    private Scenario(ImmutableDictionary<string, Setting> settings, ImmutableArray<CustomDetector> customDetectors) =>
        (Settings, CustomDetectors) = (settings, customDetectors);

    /// <summary>The values that were given, by the name of their key. Each has passed its key's check.</summary>
    internal ImmutableDictionary<string, Setting> Settings { get; }

    /// <summary>The user's own detectors, in the order in which they were added.</summary>
    internal ImmutableArray<CustomDetector> CustomDetectors { get; }

    /// <summary>Whether noise levels were given.</summary>
    internal bool HasSweep => Has(Keys.Snr) || Has(Keys.EbN0);

    /// <summary>Reads a TOML file. The files that it names are looked for beside it.</summary>
    /// <exception cref="InputException">The file cannot be read, or has an unknown key or a bad value.</exception>
    public static Scenario Load(string path)
    {
        TextFile file = TextFile.Read(path, RunLimits.ScenarioBytes);
        Scenario scenario = FromSections(TomlSettings.Parse(file.Text, path, Path.GetDirectoryName(path)));
        return scenario.Settings.IsEmpty ? throw file.Error("it has no keys. To run the defaults, name no file.") : scenario;
    }

    /// <summary>Reads TOML text.</summary>
    /// <exception cref="InputException">The text has an unknown key or a bad value.</exception>
    public static Scenario Parse(string toml) => FromSections(TomlSettings.Parse(toml, "scenario"));

    /// <summary>This scenario with one key set. Setting <c>snr</c> drops <c>ebn0</c>, and the other way round.</summary>
    /// <param name="key">The name of the key.</param>
    /// <param name="value">Text as a flag would have it, a number, a Boolean, or a collection of those.</param>
    /// <exception cref="InputException">The key is unknown or the value is bad.</exception>
    public Scenario With(string key, object value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        IEnumerable<object> items = value is IEnumerable list and not string ? list.Cast<object>() : [value];
        return With([new Setting(key, string.Join(',', items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture))))]);
    }

    /// <summary>
    /// This scenario with a detector of your own. <see cref="Simulator.Run"/> runs it on the same frames as those that the key
    /// <c>detector</c> names, and alone if there is no such key.
    /// </summary>
    /// <param name="name">What the results call it.</param>
    /// <param name="create">Builds a new one for a codebook and a number of receive antennas. Threads may call it at once.</param>
    /// <exception cref="InputException">The name is taken, or is not one line of 1 to 64 characters.</exception>
    public Scenario WithDetector(string name, Func<Codebook, int, ICustomDetector> create)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(create);
        if (!CustomDetector.IsLabel(name, LongestDetectorName))
        {
            throw new InputException(
                $"A detector's name is one line, with 1 to {LongestDetectorName} characters and no space at its ends.");
        }

        IEnumerable<string> taken = Keys.DetectorChoices.Concat(CustomDetectors.Select(custom => Names.Normalise(custom.Name)));
        return taken.Contains(Names.Normalise(name))
            ? throw new InputException($"There is already a detector {InputFile.Quote(name)}. Give yours another name.")
            : new(Settings, CustomDetectors.Add(new(name, create)));
    }

    /// <summary>This scenario with one layer of settings on top: a file, a table of one, or the flags.</summary>
    internal Scenario With(IEnumerable<Setting> layer)
    {
        Dictionary<string, Setting> added = [];
        foreach (Setting setting in layer.Select(Checked))
        {
            if (!added.TryAdd(setting.Name, setting))
            {
                throw setting.Error($"{setting.Name} is given twice.");
            }

            if (added.ContainsKey(Keys.Snr.Name) && added.ContainsKey(Keys.EbN0.Name))
            {
                throw setting.Error("Give snr or ebn0, not both.");
            }
        }

        bool newSweep = added.ContainsKey(Keys.Snr.Name) || added.ContainsKey(Keys.EbN0.Name);
        return new((newSweep ? Settings.RemoveRange([Keys.Snr.Name, Keys.EbN0.Name]) : Settings).SetItems(added), CustomDetectors);
    }

    internal bool Has(Key key) => Settings.ContainsKey(key.Name);

    private static Scenario FromSections(IReadOnlyList<TomlSection> sections) => sections is [_, var table, ..]
        ? throw new InputException($"{table.Origin}: a scenario has no tables such as [{table.Name}]. Put every key at the top level."
            + (table.Name == "curve" ? " To draw a figure file, use 'nmadetect reproduce'." : ""))
        : new Scenario().With(sections[0].Settings);

    private static Setting Checked(Setting setting)
    {
        Key key = Keys.Find(setting.Name) ?? throw setting.Error(
            $"Unknown key {InputFile.Quote(setting.Name)}. {Names.Suggest(setting.Name, [.. Keys.All.Select(known => known.Name)])}");
        try
        {
            key.Check(setting.Text.Trim());
            return setting with { Name = key.Name, Text = setting.Text.Trim() };
        }
        catch (FormatException error)
        {
            throw setting.Error($"{key.Name} {error.Message}", error);
        }
    }
}
