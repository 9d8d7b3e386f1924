using NmaDetect.Cli.Output;
using NmaDetect.Cli.Reproduction.Claims;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>
/// Reads a figure: a scenario file with [[curve]] tables that override its keys, [[gap]] tables that compare two curves, and
/// [[claim]] tables that hold a comparison against a paper. Later layers win: the top level, a table, then the flags.
/// </summary>
internal static class FigureFile
{
    private const string CurveTable = "curve", GapTable = "gap", ClaimTable = "claim";
    private const double UsualFineWidth = 0.1;

    /// <param name="name">What the figure and its results are called.</param>
    /// <param name="file">The TOML.</param>
    /// <param name="folder">What relative paths in it start from.</param>
    /// <param name="quick">Whether keys that start with <c>quick.</c> apply.</param>
    /// <param name="flags">Scenario keys that win over the file.</param>
    public static Figure Parse(string name, TextFile file, string? folder, bool quick, IReadOnlyList<Setting> flags)
    {
        IReadOnlyList<TomlSection> sections = TomlSettings.Parse(file.Text, file.Path, folder);
        if (sections.Skip(1).FirstOrDefault(table => table.Name is not (CurveTable or GapTable or ClaimTable)) is { } stray)
        {
            throw new InputException(
                $"{stray.Origin}: a figure has [[curve]], [[gap]] and [[claim]] tables, not {InputFile.Quote(stray.Name)}.");
        }

        FigureTable top = new FigureTable([], file.Path).Add(sections[0], FigureKeys.OfFigure, quick);
        Curve[] curves = Limited(Tables(CurveTable, FigureKeys.OfCurve)
            .DefaultIfEmpty(top.With(flags))
            .SelectMany(CurvesOf)
            .Select(curve => quick ? curve with { Fine = null } : curve));
        Gap[] gaps = Limited(Tables(GapTable, FigureKeys.OfGap).SelectMany(table => table.Expand()).Select(ToGap));
        ClaimReader claims = new(curves, quick);
        ClaimCase[] cases = Limited(Tables(ClaimTable, ClaimKeys.All).SelectMany(table => table.Expand()).SelectMany(claims.CasesOf));
        return new(
            name,
            top[FigureKeys.Title]?.Text ?? name,
            top[FigureKeys.Assumed]?.Text.Trim() ?? "",
            AxesOf(top),
            [.. curves.Concat(claims.Variants).Where(curve => !(quick && curve.IsForFullMode))],
            [.. gaps.Distinct()])
        {
            Claims = [.. cases.Distinct().GroupBy(instance => instance.Says).Select(claim => new Claim(claim.Key, [.. claim]))],
            IsQuick = quick,
        };

        IEnumerable<FigureTable> Tables(string kind, IReadOnlyCollection<string> ownKeys) =>
            sections.Where(table => table.Name == kind).Select(table => top.Add(table, ownKeys, quick).With(flags));

        T[] Limited<T>(IEnumerable<T> items) => items.Take((2 * FigureTable.MostCurves) + 1).ToArray() is var taken
            && taken.Length <= 2 * FigureTable.MostCurves
            ? taken
            : throw new InputException($"{file.Path}: the figure is past the limit of {FigureTable.MostCurves} curves. Split it.");
    }

    private static string[] AxesOf(FigureTable table) => table.Read(FigureKeys.X, text => ValueText.Choices(text, FigureKeys.Axes), []);

    private static string MeasureOf(FigureTable table) =>
        table.Read(FigureKeys.Measure, text => ValueText.Choice(text, Measures.Names), Measures.Ber);

    private static IEnumerable<Curve> CurvesOf(FigureTable merged)
    {
        // Curves that differ in a key which neither label nor panel shows would be drawn as one.
        FigureTable[] combinations = merged.Expand();
        string label = merged[FigureKeys.Label]?.Text ?? (combinations[0][Keys.Detector.Name] is null ? "auto" : "{detector}");
        string shown = label + merged[FigureKeys.Panel]?.Text;
        string others = string.Concat(combinations[0].Settings
            .Select(setting => setting.Name)
            .Where(key => Keys.Find(key) is not null && combinations.DistinctBy(chosen => chosen[key]).Count() > 1)
            .Where(key => !AxesOf(merged).Contains(key) && !shown.Contains($"{{{key}}}", StringComparison.OrdinalIgnoreCase))
            .Select(key => $", {key} {{{key}}}"));
        return combinations.Select(table => new Curve(
            new Scenario().With(table.Settings.Where(setting => !FigureKeys.OfFigure.Contains(setting.Name))),
            MeasureOf(table),
            table.Text(FigureKeys.Panel),
            table.Fill(label + others),
            table.Fill(table[FigureKeys.Colour]?.Text ?? label + others),
            table.Read(FigureKeys.Dashed, ValueText.Boolean, false),
            table.Origin)
        {
            Legend = InPrint(table).Fill((table[FigureKeys.Legend]?.Text ?? label) + others),
            IsDrawn = table.Read(FigureKeys.Drawn, ValueText.Boolean, true) && !SystemFacts.Names.Contains(MeasureOf(table)),
            Fine = table.Read<double?>(FigureKeys.FineBer, text => ValueText.Real(text, 1e-30, 0.5), null) is { } ber
                ? (ber, table.Read(FigureKeys.FineWidth, text => ValueText.Real(text, 1e-3, 10), UsualFineWidth))
                : null,
        });
    }

    /// <summary>The table with its detector's name as the papers write it.</summary>
    private static FigureTable InPrint(FigureTable table)
    {
        bool twoSlots = DetectorLabels.HasTwoSlots(table[Keys.Scheme.Name]?.Text);
        return table[Keys.Detector.Name] is { } name ? table.With(name with { Text = DetectorLabels.Of(name.Text, twoSlots) }) : table;
    }

    private static Gap ToGap(FigureTable table) => new(ClaimReader.QuestionOf(table, Quantity.Gap), table[FigureKeys.Paper]?.Text ?? "");
}
