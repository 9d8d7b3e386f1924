namespace NmaDetect.Simulation;

/// <summary>The union bound at one noise level.</summary>
public sealed record BoundPoint : ResultPoint
{
    /// <summary>The bound on the bit error rate. In strong noise it exceeds 1.</summary>
    public required double BerBound { get; init; }

    /// <summary>For the schemes of the SBMA paper, the bound with that paper's approximation of Q; otherwise null.</summary>
    public double? BerBoundTwoExponential { get; init; }
}
