using System.Diagnostics;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>The calls of a case, each on the frames after those of the last. It exists only if the answers were right.</summary>
internal sealed class CallLoop : IDisposable
{
    private readonly Work _work;
    private readonly int _frames;
    private int _next;

    /// <summary>Goes through all frames, and checks the answers.</summary>
    /// <exception cref="InputException">The answers are wrong.</exception>
    public CallLoop(Case timed)
    {
        (_work, _frames, FramesPerCall) = (timed.Prepare(), timed.Frames, timed.FramesPerCall);

        // The last call is measured, so it must not be the first, which waits for the JIT.
        for (int call = 1; call < Math.Max(_frames / FramesPerCall, 2); call++)
        {
            Next();
        }

        (long start, long allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
        Next();
        AllocatedBytesPerFrame = (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / FramesPerCall;
        RoughCallTime = Stopwatch.GetElapsedTime(start);

        BitErrorRate = _work.BitErrorRate();
        if (BitErrorRate > timed.MostBer)
        {
            Dispose();
            throw new InputException(
                $"{timed.Name} gets {BitErrorRate:P1} of the bits wrong, where {timed.MostBer:P1} is the most to expect. It is not timed.");
        }
    }

    public int FramesPerCall { get; }

    public double BitErrorRate { get; }

    /// <summary>By the calling thread alone.</summary>
    public double AllocatedBytesPerFrame { get; }

    public TimeSpan RoughCallTime { get; }

    public long? WorkspaceBytes => _work.WorkspaceBytes;

    public void Next()
    {
        _work.Call(_next);
        _next += FramesPerCall;
        _next = _next < _frames ? _next : 0;
    }

    public void Dispose() => _work.Release?.Invoke();
}
