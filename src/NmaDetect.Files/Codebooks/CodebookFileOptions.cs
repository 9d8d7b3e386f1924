namespace NmaDetect.Simulation.Files;

/// <summary>Decides what a codebook file leaves open. Most files need none of it.</summary>
public sealed record CodebookFileOptions
{
    /// <summary>The variable or array to read. Null takes the one that looks like a codebook.</summary>
    public string? Variable { get; init; }

    /// <summary>
    /// The array's axes as letters: K users, M codewords, N resources, T antennas, Z slots, as in <c>NMK</c>. A comma separates the
    /// rows of a table from its columns, and a number gives a length, as in <c>K6N,M</c>. Null works them out.
    /// </summary>
    public string? Axes { get; init; }

    /// <summary>Whether the file's codeword m carries the bits of m least significant first, as in AFF3CT.</summary>
    public bool LsbFirst { get; init; }
}
