using NmaDetect.Simulation.Cluster;

namespace NmaDetect.Simulation.Tests.Cluster;

/// <summary>Ranks that are threads, and pass their messages by a shared board.</summary>
internal sealed class ThreadRanks(int rank, Barrier barrier, byte[][] board) : Ranks
{
    public override int Rank => rank;

    public override int Size => board.Length;

    /// <summary>Starts a job, and returns the work of each rank.</summary>
    public static Task<T>[] Start<T>(int size, Func<Ranks, T> work)
    {
        (Barrier barrier, byte[][] board) = (new(size), new byte[size][]);
        return [.. Enumerable.Range(0, size).Select(rank => new ThreadRanks(rank, barrier, board)).Select(ranks =>
            Task.Factory.StartNew(() => ranks.Together(() => work(ranks), error => error.Message), TaskCreationOptions.LongRunning))];
    }

    protected override void AllGather(ReadOnlySpan<byte> own, Span<byte> all) =>
        Exchange(own).SelectMany(part => part).ToArray().CopyTo(all);

    protected override void Broadcast(Span<byte> bytes, int from) => Exchange(bytes)[from].CopyTo(bytes);

    private byte[][] Exchange(ReadOnlySpan<byte> own)
    {
        board[rank] = own.ToArray();
        Assert.True(barrier.SignalAndWait(TimeSpan.FromMinutes(2)), "A rank was left waiting.");
        byte[][] all = [.. board];
        barrier.SignalAndWait();
        return all;
    }
}
