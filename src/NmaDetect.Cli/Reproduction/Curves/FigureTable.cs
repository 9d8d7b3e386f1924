using System.Collections.Immutable;
using System.Text.RegularExpressions;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Curves;

/// <summary>The settings of a table of a figure file, with those of the layers below it.</summary>
/// <param name="Settings">One for each key.</param>
/// <param name="Origin">The place of the table, for messages.</param>
internal sealed partial record FigureTable(ImmutableList<Setting> Settings, string Origin)
{
    public const int MostCurves = 1000;

    public Setting? this[string key] => Settings.Find(setting => setting.Name == key);

    /// <summary>Lays a table over this one. Its keys for quick mode come last, and are checked in either mode.</summary>
    public FigureTable Add(TomlSection table, IReadOnlyCollection<string> ownKeys, bool quick)
    {
        FigureTable merged = this with { Origin = table.Origin };
        foreach (Setting setting in table.Settings.OrderBy(IsQuick))
        {
            string key = FigureKeys.Bare(setting.Name);
            if (!ownKeys.Contains(key) && Keys.Find(key) is null)
            {
                throw setting.Error(
                    $"Unknown key {InputFile.Quote(key)}. {Names.Suggest(key, [.. ownKeys, .. Keys.All.Select(known => known.Name)])}");
            }

            if (quick || !IsQuick(setting))
            {
                merged = merged.With(setting with { Name = FigureKeys.WithoutPrefix(setting.Name, FigureKeys.Quick) });
            }
        }

        return merged;

        static bool IsQuick(Setting setting) => setting.Name.StartsWith(FigureKeys.Quick, StringComparison.Ordinal);
    }

    /// <summary>A key replaces itself and its <c>each</c> list. <c>snr</c> and <c>ebn0</c> replace each other.</summary>
    public FigureTable With(Setting setting)
    {
        return this with { Settings = Settings.RemoveAll(earlier => Slot(earlier) == Slot(setting)).Add(setting) };

        static string Slot(Setting setting) => FigureKeys.Bare(setting.Name) is var key && key == Keys.EbN0.Name ? Keys.Snr.Name : key;
    }

    public FigureTable With(IEnumerable<Setting> settings) => settings.Aggregate(this, (table, setting) => table.With(setting));

    /// <summary>Every combination of the <c>each</c> lists. A list of detectors is one of those.</summary>
    public FigureTable[] Expand()
    {
        ImmutableList<Setting>[] combinations = [[]];
        foreach (Setting setting in Settings)
        {
            string key = FigureKeys.Bare(setting.Name);
            string[] values = key != setting.Name || key == Keys.Detector.Name
                ? setting.Text.Split(',', StringSplitOptions.TrimEntries)
                : [setting.Text];
            combinations = (long)combinations.Length * values.Length <= MostCurves
                ? [.. combinations.SelectMany(chosen => values.Select(value => chosen.Add(setting with { Name = key, Text = value })))]
                : throw setting.Error($"{setting.Name} takes the figure past the limit of {MostCurves} curves. Split it.");
        }

        return [.. combinations.Select(settings => this with { Settings = settings })];
    }

    /// <summary>Puts the value of a key in place of each {key}.</summary>
    public string Fill(string template) => Placeholder().Replace(template, match =>
        this[Names.Normalise(match.Groups[1].Value)]?.Text
        ?? throw new InputException($"{Origin}: {InputFile.Quote(template)} shows {match.Value}, but the file gives that key no value."));

    /// <summary>The text of a key, filled in. It is empty if the key is left out.</summary>
    public string Text(string key) => Fill(this[key]?.Text ?? "");

    public string Required(string key) =>
        this[key] is null ? throw new InputException($"{Origin}: this table needs the key {key}.") : Text(key);

    public T Read<T>(string key, Func<string, T> parse, T fallback)
    {
        Setting? setting = this[key];
        try
        {
            return setting is null ? fallback : parse(setting.Text);
        }
        catch (FormatException error)
        {
            throw setting!.Error($"{key} {error.Message}", error);
        }
    }

    /// <summary>Braces after _ or ^ are a subscript or a superscript.</summary>
    [GeneratedRegex(@"(?<![_^])\{([\w-]+)\}")]
    private static partial Regex Placeholder();
}
