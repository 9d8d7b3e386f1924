namespace NmaDetect.Simulation.Sampling;

/// <summary>What a <see cref="Proposal"/> makes of a frame.</summary>
internal enum FrameKind
{
    /// <summary>It stays as it is drawn.</summary>
    Plain,

    /// <summary>It gets the stronger noise of <see cref="Heat"/>.</summary>
    Heated,

    /// <summary>A <see cref="FrameTilter"/> moves it toward an event.</summary>
    Tilted,
}
