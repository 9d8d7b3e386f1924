using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Curves;

/// <summary>The keys that a figure file has beyond those of a scenario.</summary>
internal static class FigureKeys
{
    public const string Title = "title", Assumed = "assumed", X = "x";
    public const string Label = "label", Legend = "legend", Panel = "panel", Colour = "colour", Dashed = "dashed", Drawn = "drawn";
    public const string Measure = "measure", FineBer = "fine.ber", FineWidth = "fine.width";
    public const string Worse = "worse", Better = "better", Ber = "ber", Paper = "paper";

    /// <summary>Before a key, a list of values: the table stands once for each.</summary>
    public const string Each = "each.";

    /// <summary>Before a key, its value in quick mode.</summary>
    public const string Quick = "quick.";

    /// <summary>The x axis of a convergence plot.</summary>
    public const string Iteration = "iteration";

    public static IReadOnlyCollection<string> OfCurve { get; } = [Label, Legend, Panel, Colour, Dashed, Drawn, Measure, FineBer, FineWidth];

    public static IReadOnlyCollection<string> OfFigure { get; } = [Title, Assumed, X, .. OfCurve];

    public static IReadOnlyCollection<string> OfGap { get; } = [Worse, Better, Ber, Paper, Panel];

    public static IReadOnlyCollection<string> Axes { get; } = [Iteration, .. Keys.All
        .Where(key => key is Key<int> or Key<double> || key.Group == KeyGroup.Sweep)
        .Select(key => key.Name)];

    /// <summary>A key without its prefixes.</summary>
    public static string Bare(string name) => WithoutPrefix(WithoutPrefix(name, Quick), Each);

    public static string WithoutPrefix(string name, string prefix) =>
        name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name;
}
