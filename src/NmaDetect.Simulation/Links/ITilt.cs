namespace NmaDetect.Simulation.Links;

/// <summary>Moves the gains and the noise of a block after they are drawn, and before the signal goes through them.</summary>
internal interface ITilt
{
    /// <param name="gains">The true gains: [F, edges, R, T] on an uplink, and [F, N, R, T] where all users share a channel.</param>
    /// <param name="noise">[F, N, R, Z].</param>
    void Apply(Span<ComplexF> gains, Span<ComplexF> noise);
}
