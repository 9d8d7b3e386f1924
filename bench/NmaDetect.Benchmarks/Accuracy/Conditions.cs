namespace NmaDetect.Benchmarks.Accuracy;

/// <summary>How frames depart from independent gains of equal power, and from what the detector is told of them.</summary>
internal sealed record Conditions
{
    public static Conditions Ideal { get; } = new();

    /// <summary>ρ of H + ρΩ. It is the same for a strong user as for a weak one.</summary>
    public double EstimationError { get; init; }

    /// <summary>The n0 that the detector is given over the true one, in dB.</summary>
    public double N0Error { get; init; }

    /// <summary>How many users, from the first on, send nothing. The detector is not told, and their bits count as right.</summary>
    public int SilentUsers { get; init; }

    /// <summary>The correlation of neighbouring receive antennas. That of two which are k apart is its k-th power.</summary>
    public double Correlation { get; init; }

    /// <summary>Rice's K: the power of a plane wave from a random direction over that of the scattered paths.</summary>
    public double LineOfSight { get; init; }

    /// <summary>
    /// The spread of the users' powers in dB. For each block of frames, a user is at the SNR with a chance of ½, this much above it
    /// with one of ⅙, and otherwise anywhere between.
    /// </summary>
    public double NearFar { get; init; }

    public override string ToString()
    {
        (double Value, string Text)[] parts =
        [
            (Correlation, $"correlation {Correlation}"), (LineOfSight, $"line of sight, K = {LineOfSight}"),
            (NearFar, $"near-far {NearFar} dB"), (SilentUsers, $"{SilentUsers} silent"),
            (EstimationError, $"ρ = {EstimationError}"), (N0Error, $"n0 {N0Error:+0.#;−0.#} dB"),
        ];
        return this == Ideal ? "ideal" : string.Join(", ", parts.Where(part => part.Value != 0).Select(part => part.Text));
    }
}
