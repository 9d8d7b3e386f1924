using System.Text.Json.Serialization;

namespace NmaDetect.Simulation;

/// <summary>A noise level: what every point of results.json has. Each command's points add their own fields to it.</summary>
public record ResultPoint
{
    /// <summary>The mean energy that a user sends per slot, over <see cref="N0"/>, in dB.</summary>
    [JsonRequired, JsonPropertyOrder(-3)]
    public double SnrDb { get; init; }

    /// <summary>The mean energy per information bit, over <see cref="N0"/>, in dB.</summary>
    [JsonRequired, JsonPropertyOrder(-2)]
    public double Ebn0Db { get; init; }

    /// <summary>The noise variance per complex sample.</summary>
    [JsonRequired, JsonPropertyOrder(-1)]
    public double N0 { get; init; }
}
