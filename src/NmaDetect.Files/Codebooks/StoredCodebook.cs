using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>What a codebook file holds, with its axes put in order.</summary>
/// <param name="Order">The order in which it was read.</param>
/// <param name="Values">[K, M, N, T, Z], where an axis that its <see cref="Kind"/> lacks has length 1.</param>
/// <param name="Assumed">One line that names the array and the order.</param>
internal sealed record StoredCodebook(AxisOrder Order, ComplexF[] Values, string Assumed)
{
    public CodebookKind Kind => Order.Kind;

    /// <summary>Whether the file labels codewords least significant bit first.</summary>
    public bool LsbFirst { get; init; }

    /// <summary>The dimensions of a mother constellation.</summary>
    public int Dimensions => Order.Shape[2];

    private string LackingKeys =>
        Kind == CodebookKind.Mother ? $"--users {3 * Math.Max(2, Dimensions)} --resources {2 * Math.Max(2, Dimensions)}" : "--order 4";

    /// <summary>The codebook, where the file holds all of it.</summary>
    public Codebook Whole() => Kind == CodebookKind.Whole
        ? Labelled(DenseCodebook.Build(Values, Order.Shape))
        : throw new InvalidDataException(
            $"it holds {Order.Sizes}, not a whole codebook. A scenario builds one from it, and this saves that: "
            + $"nmadetect codebook FILE {LackingKeys} --out codebook.npy");

    /// <summary>Each user's signature times the symbols.</summary>
    public Codebook Spread(Complex[] symbols)
    {
        DenseCodebook.CheckValues(Values, Order.Shape);
        int resources = Order.Shape[2];
        int[][] resourcesOfUsers =
            [.. Values.Chunk(resources).Select(own => Enumerable.Range(0, resources).Where(at => own[at] != default).ToArray())];
        Complex[] onEdges = [.. Values.Where(chip => chip != default).Select(chip => (Complex)chip)];
        return Labelled(Codebooks.Spread(new(resources, resourcesOfUsers), onEdges, symbols, transmitAntennas: 1));
    }

    /// <summary>The mother constellation, laid on each user's resources.</summary>
    public Codebook On(FactorGraph graph)
    {
        DenseCodebook.CheckValues(Values, Order.Shape);
        Complex[][] mother = [.. Enumerable.Range(0, Dimensions)
            .Select(dimension => Values.Chunk(Dimensions).Select(point => (Complex)point[dimension]).ToArray())];
        return Labelled(Codebooks.FromMother(graph, mother));
    }

    /// <summary>With <see cref="LsbFirst"/>, codeword m becomes the one whose index has the bits of m in reverse order.</summary>
    private Codebook Labelled(Codebook codebook)
    {
        if (!LsbFirst)
        {
            return codebook;
        }

        // Seen as [edges, 2, …, 2, T·Z], each bit of the label is an axis.
        int[] shape = [codebook.Graph.Edges, .. Enumerable.Repeat(2, codebook.BitsPerCodeword), codebook.TransmitAntennas * codebook.Slots];
        int[] strides = Axes.RowMajorStrides(shape);
        strides.AsSpan(1..^1).Reverse();
        ComplexF[] values = Axes.Gather(codebook.Values, shape, strides);
        return new(codebook.Graph, codebook.Codewords, codebook.TransmitAntennas, codebook.Slots, values);
    }
}
