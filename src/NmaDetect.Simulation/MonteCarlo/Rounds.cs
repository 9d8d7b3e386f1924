using System.Diagnostics;
using NmaDetect.Simulation.Cluster;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// Advances the points of one noise level in rounds. In a round each rank runs a stretch of blocks, the next rank the stretch after
/// it, and then all agree on the counts up to the block at which the stopping rule holds. Blocks past that one are dropped, so
/// the size of a round changes the speed and never the counts. A single process is a job of one rank.
/// </summary>
internal sealed class Rounds(RunPlan plan, Ranks ranks, Workers workers)
{
    private const double RoundSeconds = 0.5;
    private const int MostBlocksPerThread = 8192;

    /// <summary>This rank's speed in the last round.</summary>
    private double _blocksPerSecond;

    /// <summary>Runs one round for unfinished points. Returns false if any rank was cancelled.</summary>
    public bool Advance(IReadOnlyList<PointState> unfinished, CancellationToken cancel)
    {
        // Detectors that lag behind, as one that was just added does, catch up before the others go on.
        long firstBlock = unfinished.Min(point => point.NextBlock);
        long endBlock = unfinished.Select(point => point.NextBlock).Where(block => block > firstBlock).Append(plan.Rule.Blocks).Min();
        PointState[] points = [.. unfinished.Where(point => point.NextBlock == firstBlock)];

        long start = Stopwatch.GetTimestamp();
        (long offset, int blocks) = ShareOut(points, endBlock - firstBlock);
        int done = blocks > 0 ? RunStretch(points, firstBlock + offset, blocks, cancel) : 0;
        long[][] reports = ranks.AllGather(
        [
            done < blocks || cancel.IsCancellationRequested ? 1 : 0,
            Stopwatch.GetElapsedTime(start).Ticks,
        ]);

        // A cancelled rank may leave a gap, so the ranks after it do not count.
        int cancelled = Array.FindIndex(reports, report => report[0] != 0);
        Commit(points, cancelled >= 0 && ranks.Rank > cancelled ? 0 : done);
        Array.ForEach(points, point => point.Seconds += TimeSpan.FromTicks(reports[0][1]).TotalSeconds);
        _blocksPerSecond = endBlock < plan.Rule.Blocks && points[0].NextBlock == endBlock ? 0 : _blocksPerSecond;
        return cancelled < 0;
    }

    /// <summary>This rank's stretch of the blocks ahead. Ranks get shares by their speeds, and at least a block for each thread.</summary>
    private (long Offset, int Blocks) ShareOut(PointState[] points, long blocksAhead)
    {
        double seconds = plan.Rule.Seconds > 0 ? plan.Rule.Seconds - points.Max(point => point.Seconds) : RoundSeconds;
        long able = (long)Math.Min(_blocksPerSecond * Math.Min(seconds, RoundSeconds), plan.Threads * MostBlocksPerThread);
        long[][] offers = ranks.AllGather([plan.Threads, Math.Max(able, plan.Threads)]);

        // Aim at the first point to end, but trust a guess from few samples only so far.
        double samples = points.Min(point => Math.Min(plan.Rule.SamplesLeft(point.Counts), 3.0 * point.Counts.Samples));
        double wanted = Math.Min(Math.Ceiling(samples / plan.Experiment.SamplesPerBlock), blocksAhead);
        double scale = Math.Min(1, wanted / offers.Sum(offer => offer[1]));
        long[] shares = [.. offers.Select(offer => offer[0] * Math.Max(1, (long)Math.Ceiling(offer[1] * scale / offer[0])))];
        long offset = shares.Take(ranks.Rank).Sum();
        return (offset, (int)Math.Clamp(blocksAhead - offset, 0, shares[ranks.Rank]));
    }

    private int RunStretch(PointState[] points, long firstBlock, int blocks, CancellationToken cancel)
    {
        long start = Stopwatch.GetTimestamp();
        int done = workers.Run(points, firstBlock, blocks, cancel);
        _blocksPerSecond = done / Math.Max(Stopwatch.GetElapsedTime(start).TotalSeconds, 1e-6);
        return done;
    }

    /// <summary>Every rank learns the counts before its stretch, and walks on from there. The first that stops has the answer.</summary>
    private void Commit(PointState[] points, int blocks)
    {
        foreach (PointState point in points)
        {
            Counts stretch = point.Counts.Blank();
            for (int block = 0; block < blocks; block++)
            {
                stretch.Add(workers[block, point.Detector].Values);
            }

            Array.ForEach(ranks.AllGather(stretch.Values)[..ranks.Rank], earlier => point.Counts.Add(earlier));
            bool stopped = false;
            for (int block = 0; block < blocks && !stopped; block++)
            {
                point.Counts.Add(workers[block, point.Detector].Values);
                stopped = plan.Rule.Check(point.Counts) != StopReason.Unfinished;
            }

            long[][] walks = ranks.AllGather([stopped ? 1 : 0, .. point.Counts.Values]);
            (Array.Find(walks, walk => walk[0] != 0) ?? walks[^1]).AsSpan(1).CopyTo(point.Counts.Values);
        }
    }
}
