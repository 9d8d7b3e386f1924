namespace NmaDetect.Simulation.Links;

/// <summary>The random sparse codes that a link's results are the mean over. Immutable.</summary>
/// <param name="LinkOf">Builds the link on the graph of a seed. It has no codes of its own.</param>
internal sealed record RandomCodes(Func<int, Link> LinkOf)
{
    /// <summary>Whether the users differ only in their subcarriers and their phases there.</summary>
    public bool HasEqualUsers { get; init; }

    /// <summary>Whether a user sends the same on all its subcarriers, but for a phase. Their order then does not matter.</summary>
    public bool RepeatsOneSymbol { get; init; }
}
