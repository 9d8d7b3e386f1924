using NmaDetect.Detectors.Common;

namespace NmaDetect.Simulation.Links;

/// <summary>What a receiver runs on frames of the one signal model: a detector of the library, or the user's own.</summary>
internal interface IModelDetector : IDisposable
{
    /// <summary>How it works on this model, in a few words.</summary>
    string Method { get; }

    /// <summary>Why its results may be far from optimal, or null.</summary>
    string? Warning { get; }

    /// <summary>The iterations that a frame gets at most.</summary>
    int Iterations { get; }

    /// <summary>Whether it is the user's own. Then it gives no decisions per iteration.</summary>
    bool IsCustom { get; }

    Optimality Optimality => Optimality.Unknown;

    /// <summary>As the call of a <see cref="Detector"/>.</summary>
    void Detect(
        ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr,
        Span<int> symbolsPerIteration);
}

/// <summary>A detector of the library, which it owns.</summary>
internal sealed class LibraryDetector(Detector detector) : IModelDetector
{
    public string Method => detector.Method;

    public string? Warning => detector.Warning;

    public int Iterations => detector.Iterations;

    public bool IsCustom => false;

    public Optimality Optimality => detector.Optimality;

    public void Detect(
        ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr,
        Span<int> symbolsPerIteration) =>
        detector.Detect(gains, observations, [n0], priorLlr, llr, symbolsPerIteration: symbolsPerIteration);

    public void Dispose() => detector.Dispose();
}
