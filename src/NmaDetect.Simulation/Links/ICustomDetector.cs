namespace NmaDetect.Simulation;

/// <summary>
/// A detector of your own, for <see cref="Scenario.WithDetector"/>. Each thread of a run gets one to itself, and disposes of it if it
/// is <see cref="IDisposable"/>.
/// </summary>
/// <remarks>
/// Frames come in any grouping and order. So a frame's LLRs must depend on that frame alone: then the counts do not depend on the
/// threads, or on where a run was interrupted.
/// </remarks>
public interface ICustomDetector
{
    /// <summary>
    /// How it works, in one line for the results; by default the name of its type. Put its settings and version here: a run does not
    /// carry on from results that have another.
    /// </summary>
    string Method => GetType().Name;

    /// <summary>The iterations that a frame gets at most, for the results.</summary>
    int Iterations => 1;

    /// <summary>Detects F frames, in the layouts of <see cref="Detector"/>. The last index runs fastest.</summary>
    /// <param name="gains">H as the receiver knows it, as [F, edges, R, T].</param>
    /// <param name="observations">Y, as [F, N, R, Z].</param>
    /// <param name="n0">The noise variance per complex sample.</param>
    /// <param name="priorLlr">Empty, or from the second outer iteration on, the decoder's LLRs as [F, K, b].</param>
    /// <param name="llr">
    /// Receives ln P(bit 0) / P(bit 1) as [F, K, b], all finite. They are a posteriori: the run subtracts the priors from them.
    /// </param>
    void Detect(ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr);
}
