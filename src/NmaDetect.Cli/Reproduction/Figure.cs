using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>A figure file, with its <c>each</c> lists multiplied out.</summary>
/// <param name="Name">The name of the file without its extension, which its results take too.</param>
/// <param name="Title">The title of its plots.</param>
/// <param name="Assumed">What the paper leaves open, and what the file takes for it.</param>
/// <param name="Axes">What goes on the x axis; each gives a plot of its own. Empty takes the key that is swept.</param>
/// <param name="Curves">The runs. Those with the same panel and label are drawn as one line.</param>
/// <param name="Gaps">The paper's claims about them.</param>
internal sealed record Figure(
    string Name, string Title, string Assumed, IReadOnlyList<string> Axes, IReadOnlyList<Curve> Curves, IReadOnlyList<Gap> Gaps);

/// <summary>One scenario with one detector, what to measure on it, and how to draw that.</summary>
internal sealed record Curve(Scenario Scenario, string Measure, string Panel, string Label, string Colour, bool Dashed, string Origin)
{
    /// <summary>What a plot calls it. The label names it in the results, and in the tables that compare curves.</summary>
    public string Legend { get; init; } = Label;

    /// <summary>The text that a key was given, or null.</summary>
    public string? this[Key key] => Scenario.Settings.GetValueOrDefault(key.Name)?.Text;
}

/// <summary>A claim that one curve needs more SNR than another to reach a BER, with the paper's figure for it in words.</summary>
internal sealed record Gap(string Panel, string Worse, string Better, double Ber, string Paper);

/// <summary>A point of a figure's results.json.</summary>
internal sealed record FigurePoint : ResultPoint
{
    public FigurePoint(ResultPoint level, Curve curve, double value)
    {
        (SnrDb, Ebn0Db, N0) = (level.SnrDb, level.Ebn0Db, level.N0);
        (Panel, Label, Measure, Value) = (curve.Panel, curve.Label, curve.Measure, value);
    }

    public string Panel { get; }

    public string Label { get; }

    public string Measure { get; }

    /// <summary>The place on an x axis that is no noise level: the iteration, or the value of a key.</summary>
    public double? X { get; init; }

    public double Value { get; }

    /// <summary>The 95% interval of a value that was estimated.</summary>
    public double? Low { get; init; }

    public double? High { get; init; }

    /// <summary>Why a simulated point may not be trusted.</summary>
    public string? Warning { get; init; }

    /// <summary>The folder with the counts and the complete scenario of a simulated point.</summary>
    public string? Folder { get; init; }

    public double PositionOn(string axis) => axis == Keys.Snr.Name ? SnrDb : axis == Keys.EbN0.Name ? Ebn0Db : X ?? double.NaN;
}
