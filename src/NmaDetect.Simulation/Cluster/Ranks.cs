using System.Runtime.InteropServices;
using System.Text;

namespace NmaDetect.Simulation.Cluster;

/// <summary>
/// The processes of a run, as one of them sees it. Every rank must make the same calls in the same order, all within
/// <see cref="Together"/>. Ranks meet before each exchange, and one that has failed comes to the next meeting with its cause. So
/// wherever an error is thrown, no rank is left waiting.
/// </summary>
internal abstract class Ranks
{
    /// <summary>What a rank announces at a meeting when it has nothing more to exchange.</summary>
    private const long Done = -1;

    /// <summary>A run in one process.</summary>
    public static Ranks Alone { get; } = new OneRank();

    /// <summary>This process, counted from 0. Rank 0 alone writes files and talks to the user.</summary>
    public abstract int Rank { get; }

    public abstract int Size { get; }

    /// <summary>Each rank's values, in the order of the ranks. All give the same number of them.</summary>
    public long[][] AllGather(ReadOnlySpan<long> values)
    {
        Meet(values.Length);
        return Gather(values);
    }

    /// <summary>Rank 0's text, on every rank.</summary>
    public string Share(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Array.Resize(ref bytes, (int)AllGather([bytes.Length])[0][0]);
        Meet(bytes.Length);
        Broadcast(bytes, 0);
        return Encoding.UTF8.GetString(bytes);
    }

    /// <summary>Runs the whole of this rank's work, and returns when all ranks have done theirs.</summary>
    /// <param name="work">What may fail on any rank.</param>
    /// <param name="causeOf">Words an error for the user.</param>
    /// <exception cref="JobFailedException">It failed on some rank.</exception>
    public T Together<T>(Func<T> work, Func<Exception, string> causeOf)
    {
        (T? result, string? cause) = (default, null);
        try
        {
            CheckFit();
            result = work();
        }
        catch (Exception error) when (error is not JobFailedException)
        {
            cause = causeOf(error);
        }

        Meet(Done, cause);
        return result!;
    }

    /// <summary>Throws if this rank, although it can reach the others, is unfit for work.</summary>
    protected virtual void CheckFit()
    {
    }

    /// <summary>An all-gather with no meeting before it.</summary>
    protected long[][] Gather(ReadOnlySpan<long> values)
    {
        long[] all = new long[Size * values.Length];
        AllGather(MemoryMarshal.AsBytes(values), MemoryMarshal.AsBytes(all.AsSpan()));
        return [.. all.Chunk(values.Length)];
    }

    protected abstract void AllGather(ReadOnlySpan<byte> own, Span<byte> all);

    protected abstract void Broadcast(Span<byte> bytes, int from);

    /// <summary>Throws on all ranks if any has a cause, or if they are about to exchange different lengths.</summary>
    private void Meet(long nextLength, string? cause = null)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(cause ?? "");
        long[][] reports = Gather([cause is null ? -1 : bytes.Length, nextLength]);
        if (Array.FindIndex(reports, report => report[0] >= 0) is >= 0 and int failed)
        {
            Array.Resize(ref bytes, (int)reports[failed][0]);
            Broadcast(bytes, failed);
            throw new JobFailedException((failed > 0 ? $"On rank {failed}: " : "") + Encoding.UTF8.GetString(bytes));
        }

        if (Array.FindIndex(reports, report => report[1] != reports[0][1]) is > 0 and int astray)
        {
            throw new JobFailedException($"Rank {astray} is out of step with rank 0. All ranks must run the same version of nmadetect.");
        }
    }

    private sealed class OneRank : Ranks
    {
        public override int Rank => 0;

        public override int Size => 1;

        protected override void AllGather(ReadOnlySpan<byte> own, Span<byte> all) => own.CopyTo(all);

        protected override void Broadcast(Span<byte> bytes, int from)
        {
        }
    }
}
