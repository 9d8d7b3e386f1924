using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>Some neighbouring users of a resource, taken as one user whose codewords are their joint hypotheses.</summary>
/// <param name="FirstSocket">That of the first user.</param>
/// <param name="Points">The distinct points of each user. The last user's run fastest.</param>
/// <param name="Hypotheses">Their product, which is 1 for a part without users.</param>
internal readonly record struct Part(int FirstSocket, Row<int> Points, int Hypotheses);

/// <summary>
/// The users of a resource in three parts, so that one kernel serves any M and d. Its likelihoods are then a matrix, with a row for each
/// outer hypothesis. A column is one vector of inner hypotheses under one middle hypothesis, and a row and a column meet in a cell.
/// </summary>
/// <remarks>The bits of a cell's number are its row, its inner vector and its middle hypothesis. The last two number its column.</remarks>
internal readonly struct Split
{
    /// <summary>Loops take rows and cells in fours.</summary>
    public const int Unroll = 4;

    public readonly Part Outer, Middle, Inner;
    public readonly int Rows, InnerVectors, MiddleVectors, MiddleBits, ColumnBits;

    /// <summary>The numbers of columns lie below this. The next three are spare, for the cells that pad a row.</summary>
    public readonly int Columns;

    private Split(Part outer, Part middle, Part inner, int lanes)
    {
        (Outer, Middle, Inner, Rows) = (outer, middle, inner, outer.Hypotheses);
        (InnerVectors, MiddleVectors) = ((inner.Hypotheses + lanes - 1) / lanes, (middle.Hypotheses + lanes - 1) / lanes);
        MiddleBits = BitsFor(MiddleVectors * lanes);
        Columns = InnerVectors << MiddleBits;
        ColumnBits = BitsFor(Columns + Unroll - 1);

        static int BitsFor(int count) => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)count));
    }

    /// <summary>The longest that a list of cells can be, in fours.</summary>
    public long Fours => (long)Padded(Rows) * Padded(InnerVectors * Middle.Hypotheses) / Unroll;

    /// <summary>The vectors in a row, if its columns are laid across the lanes.</summary>
    public int Blocks
    {
        [MethodImpl(Compile.Inline)]
        get => InnerVectors * MiddleVectors;
    }

    [MethodImpl(Compile.Inline)]
    public static int Padded(int count) => (count + Unroll - 1) & -Unroll;

    /// <summary>The split of a resource's users that costs least. The middle ones come first, and the outer ones last.</summary>
    public static Split Cheapest(Row<int> points, int firstSocket, int samples, int lanes)
    {
        Part PartOf(int first, int end) => new(
            firstSocket + first, points.Slice(first, end - first), points.Span[first..end].ToArray().Aggregate(1, (all, own) => all * own));

        // Lanes that count their operations are one wide, and should count the split that a real vector gets.
        int width = Math.Max(lanes, 8);
        Split best = (from outer in Enumerable.Range(1, points.Length)
                      from inner in Enumerable.Range(0, outer)
                      select new Split(PartOf(outer, points.Length), PartOf(0, inner), PartOf(inner, outer), width))
            .MinBy(split => split.Cycles(samples, width));
        return new(best.Outer, best.Middle, best.Inner, lanes);
    }

    /// <summary>A rough cost of a frame: the terms of each two parts, the search, and some sums over a third of the cells.</summary>
    private double Cycles(int samples, int lanes)
    {
        const double Iterations = 6, PerCell = 0.6, PerRow = 7, PerMiddle = 3;

        // Columns cost more once they crowd the first cache.
        double perColumn = Columns <= 256 ? 3 : 6;
        double terms = (samples + 1.0) * (((double)(Inner.Hypotheses + Rows) * MiddleVectors) + ((double)Rows * InnerVectors));
        double search = (Rows == 1 ? 1.5 : Padded(Rows)) * Blocks * lanes;
        double sums = (PerCell * Unroll * Fours) + (PerRow * Rows) + (((perColumn * InnerVectors) + PerMiddle) * Middle.Hypotheses);
        return terms + search + (Iterations * sums);
    }
}
