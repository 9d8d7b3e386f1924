namespace NmaDetect.Simulation.Coding;

/// <summary>A pseudo-random permutation of a block, the same on every machine for one length and seed. Immutable.</summary>
public sealed class Interleaver
{
    private const int LongestBlock = 1 << 26;

    private readonly int[] _sourceOf;

    /// <summary>Draws the permutation by Fisher and Yates's shuffle.</summary>
    /// <param name="length">The entries of a block.</param>
    /// <param name="seed">Picks the permutation; give each user its own.</param>
    public Interleaver(int length, long seed = 0)
    {
        _sourceOf = [.. Enumerable.Range(0, Limits.Check(length, LongestBlock, nameof(length), "Use shorter blocks."))];
        ulong state = (ulong)seed;
        for (int last = length - 1; last > 0; last--)
        {
            int other = (int)(SplitMix.Next(ref state) % (ulong)(last + 1));
            (_sourceOf[last], _sourceOf[other]) = (_sourceOf[other], _sourceOf[last]);
        }
    }

    /// <summary>The entries of a block.</summary>
    public int Length => _sourceOf.Length;

    /// <summary>Permutes each of any number of blocks.</summary>
    public void Interleave<T>(ReadOnlySpan<T> source, Span<T> destination)
    {
        Check(source, destination);
        for (int start = 0; start < source.Length; start += Length)
        {
            for (int place = 0; place < _sourceOf.Length; place++)
            {
                destination[start + place] = source[start + _sourceOf[place]];
            }
        }
    }

    /// <summary>Undoes <see cref="Interleave"/>.</summary>
    public void Deinterleave<T>(ReadOnlySpan<T> source, Span<T> destination)
    {
        Check(source, destination);
        for (int start = 0; start < source.Length; start += Length)
        {
            for (int place = 0; place < _sourceOf.Length; place++)
            {
                destination[start + _sourceOf[place]] = source[start + place];
            }
        }
    }

    private void Check<T>(ReadOnlySpan<T> source, ReadOnlySpan<T> destination)
    {
        BlockChecks.Length(destination.Length, BlockChecks.Count(source.Length, Length, nameof(source)), Length, nameof(destination));
        BlockChecks.Apart(source, destination, nameof(destination));
    }
}
