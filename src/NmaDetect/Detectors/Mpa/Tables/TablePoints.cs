using NmaDetect.Detectors.Mpa.Passing;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// What each axis of a likelihood table runs over: a user's codewords, or the distinct points among them if those are fewer. All edges
/// are padded to one number of points, which is 2 or a multiple of 4. No codeword has a padded point.
/// </summary>
internal sealed class TablePoints
{
    private readonly Projections _projections;
    private readonly int[] _codewords;

    private TablePoints(Codebook codebook)
    {
        _projections = Projections.Of(codebook);
        _codewords = [.. Enumerable.Range(0, codebook.Codewords)];
        Count = _projections.MostPoints <= 2 ? 2 : (_projections.MostPoints + 3) / 4 * 4;
    }

    /// <summary>The points of every edge, at most M.</summary>
    public int Count { get; }

    /// <summary>Whether each codeword stands for itself, because sharing points would save nothing.</summary>
    public bool AreCodewords => Count == _codewords.Length;

    public static TablePoints Of(Codebook codebook) => new(codebook);

    /// <summary>The point of each codeword on an edge.</summary>
    public ReadOnlySpan<int> PointOf(int edge) => AreCodewords ? _codewords : _projections.PointOf(edge);

    /// <summary>A codeword that lies at a point. A padded point repeats the first, so that it adds no new distance to a table.</summary>
    public int CodewordOf(int edge, int point)
    {
        ReadOnlySpan<int> codewords = AreCodewords ? _codewords : _projections.CodewordOf(edge);
        return codewords[point < codewords.Length ? point : 0];
    }

    /// <summary>The entries of the table of a resource with this many users.</summary>
    public double Hypotheses(int users) => Math.Pow(Count, users);
}
