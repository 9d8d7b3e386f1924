using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Native;

/// <summary>Spreads the items of one call, frames or code blocks, over a worker for each thread.</summary>
/// <remarks>
/// Threads live for one call only. A pool would be lost in a forked child, such as a worker of Python's multiprocessing, and the
/// child would wait for it forever.
/// </remarks>
internal sealed class Crew<TWorker> : IDisposable
    where TWorker : IDisposable
{
    private readonly List<TWorker> _workers = [];
    private readonly string _name;
    private int _isTaken;

    /// <param name="name">What errors call the crew's owner.</param>
    /// <param name="threads">The option of that name.</param>
    /// <param name="hire">Builds a worker.</param>
    public Crew(string name, int? threads, Func<TWorker> hire)
    {
        _name = name;
        try
        {
            for (int count = Limits.Check(threads ?? 1, RunLimits.Threads, nameof(threads), "Use one for each core."); count > 0; count--)
            {
                _workers.Add(hire());
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The work on some neighbouring items.</summary>
    public delegate void Piece(TWorker worker, long first, int count);

    public int Threads => _workers.Count;

    /// <summary>The worker of the calling thread.</summary>
    public TWorker First => _workers[0];

    /// <summary>Claims the crew until the result is disposed of.</summary>
    public Turn Take() => Interlocked.Exchange(ref _isTaken, 1) == 0
        ? new(this)
        : throw new InvalidOperationException($"Another thread is using this {_name}. Build one {_name} per thread.");

    /// <summary>Works through all items. If some pieces fail, it throws what the first of them threw.</summary>
    public void Run(long items, long bytesPerItem, ref Pace pace, Piece work)
    {
        if (Threads > 1 && items > 1)
        {
            Spread(items, bytesPerItem, ref pace, work);
            return;
        }

        int piece = Pieces.Largest(bytesPerItem);
        for (long first = 0; first < items; first += piece)
        {
            work(First, first, (int)Math.Min(piece, items - first));
        }
    }

    public void Dispose() => _workers.ForEach(worker => worker.Dispose());

    private void Spread(long items, long bytesPerItem, ref Pace pace, Piece work)
    {
        int threads = pace.ThreadsFor(items, Threads);
        int piece = Pieces.ForThreads(items, bytesPerItem, threads);
        long next = 0;
        ConcurrentDictionary<long, Exception> failures = [];
        Thread[] helpers = [.. _workers[1..threads].Select(worker => TryStart(() => Work(worker))).OfType<Thread>()];
        long start = Stopwatch.GetTimestamp(), done = Work(First);
        pace.Record(done, Stopwatch.GetElapsedTime(start));
        Array.ForEach(helpers, helper => helper.Join());
        if (!failures.IsEmpty)
        {
            ExceptionDispatchInfo.Throw(failures[failures.Keys.Min()]);
        }

        long Work(TWorker worker)
        {
            long own = 0, first = 0;
            try
            {
                while ((first = Interlocked.Add(ref next, piece) - piece) < items)
                {
                    int count = (int)Math.Min(piece, items - first);
                    work(worker, first, count);
                    own += count;
                }
            }
            catch (Exception error)
            {
                failures[first] = error;
                Interlocked.Exchange(ref next, items);
            }

            return own;
        }
    }

    /// <summary>Where the system has no room for another thread, the others do its work.</summary>
    private static Thread? TryStart(ThreadStart work)
    {
        try
        {
            Thread thread = new(work) { IsBackground = true };
            thread.Start();
            return thread;
        }
        catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
        {
            return null;
        }
    }

    public readonly ref struct Turn(Crew<TWorker> crew)
    {
        public void Dispose() => Volatile.Write(ref crew._isTaken, 0);
    }
}
