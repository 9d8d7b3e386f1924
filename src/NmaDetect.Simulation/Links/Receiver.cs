using System.Diagnostics;

namespace NmaDetect.Simulation.Links;

/// <summary>Turns the frames of a block into LLRs of the link's bits, and keeps the time that this takes. One per thread.</summary>
/// <param name="detector">What it runs, and owns.</param>
internal abstract class Receiver(IModelDetector detector) : IDisposable
{
    public IModelDetector Detector => detector;

    /// <summary>How it works on this link, in a few words.</summary>
    public virtual string Method => detector.Method;

    /// <inheritdoc cref="IModelDetector.Iterations"/>
    public int Iterations => detector.Iterations;

    /// <summary>The time spent in <see cref="Detect"/> so far, in ticks of <see cref="Stopwatch"/>.</summary>
    public long Ticks { get; private set; }

    /// <summary>Detects a run of frames. A frame's result does not depend on which others are in the run.</summary>
    /// <param name="block">A block of the link that made this receiver.</param>
    /// <param name="first">The first frame.</param>
    /// <param name="count">F, the number of frames.</param>
    /// <param name="priorLlr">Empty, or [F, <see cref="Link.BitsPerFrame"/>].</param>
    /// <param name="llr">Receives the a posteriori LLRs, as [F, <see cref="Link.BitsPerFrame"/>].</param>
    /// <param name="symbolsPerIteration">Empty, or receives [F, <see cref="Iterations"/>, <see cref="Link.SymbolsPerFrame"/>].</param>
    public void Detect(
        ReceivedBlock block, int first, int count, ReadOnlySpan<float> priorLlr, Span<float> llr, Span<int> symbolsPerIteration = default)
    {
        long start = Stopwatch.GetTimestamp();
        Run(block, first, count, priorLlr, llr, symbolsPerIteration);
        Ticks += Stopwatch.GetTimestamp() - start;
    }

    public void Dispose() => detector.Dispose();

    /// <inheritdoc cref="Detect"/>
    protected abstract void Run(
        ReceivedBlock block, int first, int count, ReadOnlySpan<float> priorLlr, Span<float> llr, Span<int> symbolsPerIteration);
}

/// <summary>A detector straight on the frames.</summary>
internal sealed class DirectReceiver(IModelDetector detector) : Receiver(detector)
{
    protected override void Run(
        ReceivedBlock block, int first, int count, ReadOnlySpan<float> priorLlr, Span<float> llr, Span<int> symbolsPerIteration) =>
        Detector.Detect(block.GainsOf(first, count), block.ObservationsOf(first, count), block.N0, priorLlr, llr, symbolsPerIteration);
}
