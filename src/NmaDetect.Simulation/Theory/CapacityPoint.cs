namespace NmaDetect.Simulation;

/// <summary>The single-user DCMC capacity at one noise level, in bits a codeword.</summary>
public sealed record CapacityPoint : ResultPoint
{
    /// <summary>When the receiver sees one of the user's d subcarriers, at d times the energy.</summary>
    public required double Capacity { get; init; }

    /// <summary>The half-width of the 95% interval of <see cref="Capacity"/>.</summary>
    public required double CapacityMargin { get; init; }

    /// <summary>When the receiver sees the whole codeword.</summary>
    public required double CapacityCodeword { get; init; }

    /// <summary>The half-width of the 95% interval of <see cref="CapacityCodeword"/>.</summary>
    public required double CapacityCodewordMargin { get; init; }
}

/// <summary>The noise level at which a capacity equals a rate. Its Eb/N0 counts that many information bits.</summary>
public sealed record RateThreshold : ResultPoint
{
    /// <summary>In bits a codeword.</summary>
    public required double Rate { get; init; }
}
