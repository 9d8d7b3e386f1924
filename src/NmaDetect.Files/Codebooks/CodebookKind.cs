namespace NmaDetect.Simulation.Files;

/// <summary>What a codebook file holds: all codewords, or a part from which a scenario builds them.</summary>
internal enum CodebookKind
{
    Whole,

    /// <summary>A spreading value for each user and resource, as in LDS. It lacks the symbols.</summary>
    Signatures,

    /// <summary>One constellation of M points in D dimensions. It lacks the graph.</summary>
    Mother,
}
