using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>
/// The distinct points that a user's codewords put on a resource. A low-projection codebook has fewer than M. The likelihood cannot tell
/// codewords with one point apart, so (12) may add their weights first and then sum over points, which is exact.
/// </summary>
internal sealed class Projections
{
    /// <summary>Values are compared on a grid of this many steps up to their edge's largest, which is a float's own resolution.</summary>
    private const double Steps = 1 << 24;

    /// <summary>Finding the points reads a whole codebook, and every detector on it asks more than once.</summary>
    private static readonly ConditionalWeakTable<Codebook, Projections> s_known = [];

    private readonly int[][] _pointOf, _codewordOf;

    private Projections(Codebook codebook)
    {
        _pointOf = [.. Enumerable.Range(0, codebook.Graph.Edges).Select(edge => NumberPoints(codebook, edge))];
        _codewordOf = [.. _pointOf.Select(points => Enumerable.Range(0, points.Length).DistinctBy(codeword => points[codeword]).ToArray())];
        MostPoints = _codewordOf.Max(codewords => codewords.Length);
    }

    /// <summary>The largest number of points on any edge.</summary>
    public int MostPoints { get; }

    public static Projections Of(Codebook codebook) => s_known.GetValue(codebook, unknown => new(unknown));

    /// <summary>The point of each codeword on an edge. Points are numbered in the order of their first codewords.</summary>
    public ReadOnlySpan<int> PointOf(int edge) => _pointOf[edge];

    /// <summary>The first codeword of each point on an edge.</summary>
    public ReadOnlySpan<int> CodewordOf(int edge) => _codewordOf[edge];

    private static int[] NumberPoints(Codebook codebook, int edge)
    {
        float[] parts = MemoryMarshal.Cast<ComplexF, float>(codebook.ValuesOn(edge)).ToArray();
        double step = Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude<float>(parts)), float.Epsilon) / Steps;
        Dictionary<int[], int> numbers = new(EqualityComparer<int[]>.Create(
            (left, right) => left.AsSpan().SequenceEqual(right), point => point.Aggregate(0, HashCode.Combine)));
        return [.. parts.Select(part => (int)Math.Round(part / step)).Chunk(parts.Length / codebook.Codewords)
            .Select(point => numbers.TryAdd(point, numbers.Count) ? numbers.Count - 1 : numbers[point])];
    }
}
