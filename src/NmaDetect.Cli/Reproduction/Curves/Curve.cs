using NmaDetect.Simulation;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Curves;

/// <summary>One scenario with one detector, what to measure on it, and how to draw that.</summary>
internal sealed record Curve(Scenario Scenario, string Measure, string Panel, string Label, string Colour, bool Dashed, string Origin)
{
    /// <summary>What a plot calls it. The label names it in the results, and in the tables that compare curves.</summary>
    public string Legend { get; init; } = Label;

    /// <summary>False for a curve that only claims use.</summary>
    public bool IsDrawn { get; init; } = true;

    /// <summary>In full mode, a BER down to which the points get a narrower interval, and its relative width.</summary>
    public (double Ber, double Width)? Fine { get; init; }

    /// <summary>Quick mode simulates only what it draws.</summary>
    public bool IsForFullMode => !IsDrawn && Measure == Measures.Ber;

    /// <summary>The BER below which a simulated curve ends, or 0.</summary>
    public double Floor => Measure == Measures.Ber && this[Keys.BerFloor] is { } text ? Keys.BerFloor.Parse(text) : 0;

    /// <summary>A name that changes with every key that the counts depend on, so that an edited figure never meets stale results.</summary>
    public string System => HashWithout();

    /// <summary>The detector that it names, or the default.</summary>
    public string Detector => this[Keys.Detector] is { } name ? Keys.Detector.Parse(name)[0] : "auto";

    /// <summary>The text that a key was given, or null.</summary>
    public string? this[Key key] => Scenario.Settings.GetValueOrDefault(key.Name)?.Text;

    public static string Hash(IEnumerable<string> lines) => Sha256.Of(string.Join('\n', lines))[..8];

    public string HashWithout(params Key[] keys) => Hash(Keys.All
        .Except(keys)
        .Where(key => Scenario.Has(key) && (!key.MayChangeOnResume || key == Keys.Iterations))
        .Select(key => $"{key.Name}={this[key]}")
        .Order(StringComparer.Ordinal)
        .Append(Scenario.Has(Keys.EbN0) ? Keys.EbN0.Name : Keys.Snr.Name));
}
