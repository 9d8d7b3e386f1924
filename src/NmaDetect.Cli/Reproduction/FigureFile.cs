using System.Text.RegularExpressions;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Scenarios;
using Layers = System.Collections.Immutable.ImmutableList<NmaDetect.Simulation.Scenarios.Setting>;

namespace NmaDetect.Cli.Reproduction;

/// <summary>
/// Reads a figure: a scenario file with [[curve]] tables that override its keys, and [[gap]] tables that compare two curves.
/// Later layers win: the top level, a table, then the flags.
/// </summary>
internal static partial class FigureFile
{
    private const int MostCurves = 1000;

    /// <param name="name">What the figure and its results are called.</param>
    /// <param name="file">The TOML.</param>
    /// <param name="folder">What relative paths in it start from.</param>
    /// <param name="quick">Whether keys that start with <c>quick.</c> apply.</param>
    /// <param name="flags">Scenario keys that win over the file.</param>
    public static Figure Parse(string name, TextFile file, string? folder, bool quick, IReadOnlyList<Setting> flags)
    {
        IReadOnlyList<TomlSection> sections = TomlSettings.Parse(file.Text, file.Path, folder);
        Layers top = Add([], sections[0], FigureKeys.OfFigure, quick);
        List<Curve> curves = [];
        List<Gap> gaps = [];
        foreach (TomlSection table in sections.Skip(1))
        {
            if (table.Name is not ("curve" or "gap"))
            {
                throw new InputException($"{table.Origin}: a figure has [[curve]] and [[gap]] tables, not {InputFile.Quote(table.Name)}.");
            }

            Layers merged = flags.Aggregate(Add(top, table, table.Name == "gap" ? FigureKeys.OfGap : FigureKeys.OfCurve, quick), Override);
            if (table.Name == "gap")
            {
                gaps.AddRange(Expand(merged).Select(settings => ToGap(settings, table.Origin)));
            }
            else
            {
                curves.AddRange(CurvesOf(merged, table.Origin));
            }

            if (curves.Count + gaps.Count > 2 * MostCurves)
            {
                throw new InputException($"{table.Origin}: the figure is past the limit of {MostCurves} curves. Split it.");
            }
        }

        return new(
            name,
            Find(top, FigureKeys.Title)?.Text ?? name,
            Find(top, FigureKeys.Assumed)?.Text.Trim() ?? "",
            Read(top, FigureKeys.X, text => ValueText.Choices(text, FigureKeys.Axes), []),
            curves.Count > 0 ? curves : [.. CurvesOf(flags.Aggregate(top, Override), file.Path)],
            [.. gaps.Distinct()]);
    }

    /// <summary>Lays a table over what is there. Its keys for quick mode come last, and are checked in either mode.</summary>
    private static Layers Add(Layers below, TomlSection table, IReadOnlyCollection<string> ownKeys, bool quick)
    {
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
                below = Override(below, setting with { Name = FigureKeys.WithoutPrefix(setting.Name, FigureKeys.Quick) });
            }
        }

        return below;

        static bool IsQuick(Setting setting) => setting.Name.StartsWith(FigureKeys.Quick, StringComparison.Ordinal);
    }

    /// <summary>A key replaces itself and its <c>each</c> list. <c>snr</c> and <c>ebn0</c> replace each other.</summary>
    private static Layers Override(Layers below, Setting setting)
    {
        return below.RemoveAll(earlier => Slot(earlier) == Slot(setting)).Add(setting);

        static string Slot(Setting setting) => FigureKeys.Bare(setting.Name) is var key && key == Keys.EbN0.Name ? Keys.Snr.Name : key;
    }

    /// <summary>Every combination of the <c>each</c> lists. A list of detectors is one of those.</summary>
    private static Layers[] Expand(Layers settings)
    {
        Layers[] combinations = [[]];
        foreach (Setting setting in settings)
        {
            string key = FigureKeys.Bare(setting.Name);
            string[] values = key != setting.Name || key == Keys.Detector.Name
                ? setting.Text.Split(',', StringSplitOptions.TrimEntries)
                : [setting.Text];
            combinations = (long)combinations.Length * values.Length <= MostCurves
                ? [.. combinations.SelectMany(chosen => values.Select(value => chosen.Add(setting with { Name = key, Text = value })))]
                : throw setting.Error($"{setting.Name} takes the figure past the limit of {MostCurves} curves. Split it.");
        }

        return combinations;
    }

    private static IEnumerable<Curve> CurvesOf(Layers merged, string origin)
    {
        // Curves that differ in a key which neither label nor panel shows would be drawn as one.
        string[] axes = Read(merged, FigureKeys.X, text => ValueText.Choices(text, FigureKeys.Axes), []);
        Layers[] combinations = Expand(merged);
        string label = Find(merged, FigureKeys.Label)?.Text ?? (Find(combinations[0], Keys.Detector.Name) is null ? "auto" : "{detector}");
        string shown = label + Find(merged, FigureKeys.Panel)?.Text;
        label += string.Concat(combinations[0]
            .Select(setting => setting.Name)
            .Where(key => Keys.Find(key) is not null && combinations.DistinctBy(chosen => Find(chosen, key)).Count() > 1)
            .Where(key => !axes.Contains(key) && !shown.Contains($"{{{key}}}", StringComparison.OrdinalIgnoreCase))
            .Select(key => $", {key} {{{key}}}"));
        return combinations.Select(settings => new Curve(
            new Scenario().With(settings.Where(setting => !FigureKeys.OfFigure.Contains(setting.Name))),
            Read(settings, FigureKeys.Measure, text => ValueText.Choice(text, Measures.Names), Measures.Ber),
            Fill(Find(settings, FigureKeys.Panel)?.Text ?? "", settings, origin),
            Fill(label, settings, origin),
            Fill(Find(settings, FigureKeys.Colour)?.Text ?? label, settings, origin),
            Read(settings, FigureKeys.Dashed, ValueText.Boolean, false),
            origin));
    }

    private static Gap ToGap(Layers settings, string origin)
    {
        string Required(string key) => Find(settings, key)?.Text ?? throw new InputException($"{origin}: a [[gap]] needs the key {key}.");
        Required(FigureKeys.Ber);
        return new(
            Fill(Find(settings, FigureKeys.Panel)?.Text ?? "", settings, origin),
            Fill(Required(FigureKeys.Worse), settings, origin),
            Fill(Required(FigureKeys.Better), settings, origin),
            Read(settings, FigureKeys.Ber, text => ValueText.Real(text, 1e-30, 0.5), 0),
            Find(settings, FigureKeys.Paper)?.Text ?? "");
    }

    /// <summary>Puts the value of a key in place of each {key}.</summary>
    private static string Fill(string template, Layers settings, string origin) => Placeholder().Replace(template, match =>
        Find(settings, Names.Normalise(match.Groups[1].Value))?.Text
        ?? throw new InputException($"{origin}: {InputFile.Quote(template)} shows {match.Value}, but the file gives that key no value."));

    private static Setting? Find(Layers settings, string key) => settings.Find(setting => setting.Name == key);

    private static T Read<T>(Layers settings, string key, Func<string, T> parse, T fallback)
    {
        Setting? setting = Find(settings, key);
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
