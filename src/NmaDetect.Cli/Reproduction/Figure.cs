using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using NmaDetect.Cli.Reproduction.Claims;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>A figure file, with its <c>each</c> lists multiplied out.</summary>
/// <param name="Name">The name of the file without its extension, which its results take too.</param>
/// <param name="Title">The title of its plots.</param>
/// <param name="Assumed">What the paper leaves open, and what the file takes for it.</param>
/// <param name="Axes">What goes on the x axis; each gives a plot of its own. Empty takes the key that is swept.</param>
/// <param name="Curves">The runs. Those with the same panel and label are drawn as one line.</param>
/// <param name="Gaps">Comparisons to print.</param>
internal sealed record Figure(
    string Name, string Title, string Assumed, IReadOnlyList<string> Axes, IReadOnlyList<Curve> Curves, IReadOnlyList<Gap> Gaps)
{
    public IReadOnlyList<Claim> Claims { get; init; } = [];

    public bool IsQuick { get; init; }

    /// <summary>A name that changes with the system of any curve, but not with its levels, its seed or how long it is run.</summary>
    public string Systems => Curve.Hash(Curves.Select(curve =>
        $"{curve.Panel}|{curve.Label}|{curve.Measure}|{curve.Detector}|{curve.HashWithout(Keys.Seed, Keys.Sampling)}"));
}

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

    public static string Hash(IEnumerable<string> lines) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))))[..8];

    public string HashWithout(params Key[] keys) => Hash(Keys.All
        .Except(keys)
        .Where(key => Scenario.Has(key) && (!key.MayChangeOnResume || key == Keys.Iterations))
        .Select(key => $"{key.Name}={this[key]}")
        .Order(StringComparer.Ordinal)
        .Append(Scenario.Has(Keys.EbN0) ? Keys.EbN0.Name : Keys.Snr.Name));
}

/// <summary>The SNR that one curve needs more than another to reach a BER, with the paper's figure for it in words.</summary>
internal sealed record Gap(Question Question, string Paper);

/// <summary>A point of a figure's results.json.</summary>
internal sealed record FigurePoint : ResultPoint
{
    public FigurePoint(ResultPoint level, Curve curve, double value)
        : this(curve.Panel, curve.Label, curve.Measure, value) => (SnrDb, Ebn0Db, N0) = (level.SnrDb, level.Ebn0Db, level.N0);

    [JsonConstructor]
    private FigurePoint(string panel, string label, string measure, double value) =>
        (Panel, Label, Measure, Value) = (panel, label, measure, value);

    public string Panel { get; }

    public string Label { get; }

    public string Measure { get; }

    /// <summary>The place on an x axis that is no noise level: the iteration, or the value of a key.</summary>
    public double? X { get; init; }

    public double Value { get; }

    /// <summary>The 95% interval of a value that was estimated.</summary>
    public double? Low { get; init; }

    public double? High { get; init; }

    /// <summary>The frames of a simulated point.</summary>
    public long? Frames { get; init; }

    /// <summary>Those with errors, or with a code, such blocks. With importance sampling they are not weighted.</summary>
    public long? Errors { get; init; }

    /// <summary>Why a simulated point may not be trusted.</summary>
    public string? Warning { get; init; }

    /// <summary>The folder with the counts and the complete scenario of a simulated point.</summary>
    public string? Folder { get; init; }

    public double PositionOn(string axis) => axis == Keys.Snr.Name ? SnrDb : axis == Keys.EbN0.Name ? Ebn0Db : X ?? double.NaN;
}
