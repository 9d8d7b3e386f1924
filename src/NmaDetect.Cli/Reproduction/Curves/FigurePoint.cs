using System.Text.Json.Serialization;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Curves;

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
