using System.Diagnostics;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>The threads of one process. They run a stretch of blocks, and keep each block's counts apart.</summary>
internal sealed class Workers(RunPlan plan) : IDisposable
{
    /// <summary>How long a cancelled run waits for the blocks in hand, before it leaves them behind.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    private readonly Worker?[] _workers = new Worker[plan.Threads];
    private readonly List<Outcome> _outcomes = [];
    private Task _running = Task.CompletedTask;

    /// <summary>The counts of a detector in a block of the last stretch.</summary>
    public Counts this[int block, int detector] => _outcomes[block].Counts[detector];

    /// <summary>Runs blocks for points of one noise level. Returns how many are done without a gap: all, unless it was cancelled.</summary>
    public int Run(IReadOnlyList<PointState> points, long firstBlock, int blocks, CancellationToken cancel)
    {
        while (_outcomes.Count < blocks)
        {
            _outcomes.Add(new(NewCounts()));
        }

        _outcomes.ForEach(outcome => outcome.IsDone = false);
        ResultPoint level = points[0].Level;
        Stretch stretch = new(level.N0, plan.Sweep.KeyOf(level), [.. points.Select(point => (point.Detector, point.Counts.Samples))]);
        int taken = -1;
        _running = Task.WhenAll(Enumerable.Range(0, Math.Min(plan.Threads, blocks)).Select(thread => Start(() => Work(thread))));
        try
        {
            _running.WaitAsync(cancel).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            Task.WaitAny([_running], Patience);
        }

        return _outcomes.TakeWhile(outcome => outcome.IsDone).Count();

        void Work(int thread)
        {
            Worker worker = _workers[thread] ??= new(plan);
            for (int block; !cancel.IsCancellationRequested && (block = Interlocked.Increment(ref taken)) < blocks;)
            {
                worker.Run(stretch, firstBlock + block, _outcomes[block].Counts);
                _outcomes[block].IsDone = true;
            }
        }
    }

    /// <summary>Detects one sample and drops it, so that compiling the kernels is no point's time. A slow one runs on alone.</summary>
    /// <remarks>The user's own detectors are left out, so that with one thread no two of them ever run at once.</remarks>
    public void WarmUp() => Task.WaitAny([Start(() =>
    {
        using Worker worker = new(plan);
        int last = (int)Math.Min(plan.Experiment.SamplesPerBlock, plan.Rule.Samples) - 1;
        IEnumerable<int> detectors = Enumerable.Range(0, plan.Detectors.Count).Where(detector => !plan.Detectors[detector].IsCustom);
        Stretch stretch = new(plan.Sweep.Points[0].N0, 0, [.. detectors.Select(detector => (detector, (long)last))]);
        worker.Run(stretch, 0, NewCounts());
    })], 2 * Patience);

    /// <summary>A thread that was left behind keeps its memory until it ends.</summary>
    public void Dispose() => _running.ContinueWith(
        _ => Array.ForEach(_workers, worker => worker?.Dispose()),
        CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    private static Task Start(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private Counts[] NewCounts() => [.. plan.Detectors.Select(detector => plan.Experiment.CreateCounts(detector.IterationsCounted))];

    /// <summary>A noise level, and the detectors to run on it, each with the first sample that it still lacks.</summary>
    private sealed record Stretch(double N0, long Key, (int Detector, long FirstSample)[] Detectors);

    private sealed class Outcome(Counts[] counts)
    {
        public volatile bool IsDone;

        public Counts[] Counts => counts;
    }

    private sealed class Worker(RunPlan plan) : IDisposable
    {
        private readonly Trial _trial = plan.Experiment.CreateTrial();
        private readonly Receiver?[] _receivers = new Receiver[plan.Detectors.Count];

        public void Run(Stretch stretch, long block, Counts[] outcome)
        {
            Link before = _trial.Link;
            _trial.Transmit(plan.Seed, stretch.Key, block, stretch.N0);
            if (_trial.Link != before)
            {
                DropReceivers();
            }

            long start = block * plan.Experiment.SamplesPerBlock;
            long end = Math.Min(start + plan.Experiment.SamplesPerBlock, plan.Rule.Samples);
            foreach ((int detector, long firstSample) in stretch.Detectors)
            {
                Receiver receiver = _receivers[detector] ??= plan.Detectors[detector].CreateReceiver(_trial.Link);
                (Counts counts, long first, long ticks) = (outcome[detector], Math.Max(start, firstSample), receiver.Ticks);
                Array.Clear(counts.Values);
                _trial.Receive(receiver, (int)(first - start), (int)(end - first), counts);
                counts.Samples = end - first;
                counts.DetectorNanoseconds = (long)((receiver.Ticks - ticks) * (1e9 / Stopwatch.Frequency));
            }
        }

        public void Dispose()
        {
            _trial.Dispose();
            DropReceivers();
        }

        private void DropReceivers()
        {
            Array.ForEach(_receivers, receiver => receiver?.Dispose());
            Array.Clear(_receivers);
        }
    }
}
