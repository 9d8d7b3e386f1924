using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Claims;

/// <summary>The keys of a [[claim]] table.</summary>
internal static class ClaimKeys
{
    public const string Says = "says", Quantity = "quantity", Curve = "curve", At = "at", Axis = "axis";
    public const string MinusWorse = "minus.worse", MinusBetter = "minus.better";
    public const string About = "about", Within = "within", AtLeast = "at-least", AtMost = "at-most";
    public const string Case = "case", Choice = "choice", Aside = "aside", Unknown = "unknown", Varied = "varied";

    /// <summary>Before a scenario key that the paper leaves open, the other values that it may have had.</summary>
    public const string Vary = "vary.";

    /// <summary>The keys that name curves, in the order of <see cref="Question.Labels"/>.</summary>
    public static string[] Curves { get; } = [FigureKeys.Worse, FigureKeys.Better, MinusWorse, MinusBetter];

    public static IReadOnlyCollection<string> All { get; } =
    [
        Says, Quantity, Curve, .. Curves, FigureKeys.Panel, FigureKeys.Ber, At, Axis, About, Within, AtLeast, AtMost,
        Case, Choice, Aside, Unknown, Varied, .. Keys.All.Select(key => Vary + key.Name),
    ];
}
