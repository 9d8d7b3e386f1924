using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>
/// What every user can send on every resource. On resource n the receiver sees Y[n] = Σ_k H[k, n] · C[k, m_k, n] + W[n],
/// where C[k, m, n] is a T × Z matrix of transmit antennas by time slots. Immutable.
/// </summary>
/// <remarks>Codeword m carries the bits of m, most significant first.</remarks>
public sealed class Codebook
{
    private readonly ComplexF[] _values;

    /// <summary>Builds a codebook from its values on the edges of a graph.</summary>
    /// <param name="graph">Which user sends on which resource.</param>
    /// <param name="codewords">M, a power of two from 2 up.</param>
    /// <param name="transmitAntennas">T.</param>
    /// <param name="slots">Z.</param>
    /// <param name="values">[edges, M, T, Z], last index fastest. They are copied.</param>
    public Codebook(FactorGraph graph, int codewords, int transmitAntennas, int slots, ReadOnlySpan<ComplexF> values)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Graph = graph;
        Codewords = CheckCodewords(codewords);
        TransmitAntennas = Limits.Check(transmitAntennas, Limits.TransmitAntennas, nameof(transmitAntennas));
        Slots = Limits.Check(slots, Limits.Slots, nameof(slots));
        int length = CheckSize(graph, codewords, transmitAntennas, slots);
        if (values.Length != length)
        {
            throw new ArgumentException($"values has {values.Length} entries, but edges × M × T × Z is {length}.", nameof(values));
        }

        Peak = Magnitudes.FinitePeak(MemoryMarshal.Cast<ComplexF, float>(values), nameof(values), floatsPerEntry: 2);
        _values = values.ToArray();
    }

    /// <summary>Which user sends on which resource.</summary>
    public FactorGraph Graph { get; }

    /// <summary>M, the number of codewords of each user.</summary>
    public int Codewords { get; }

    /// <summary>b = log₂ M.</summary>
    public int BitsPerCodeword => BitOperations.Log2((uint)Codewords);

    /// <summary>T.</summary>
    public int TransmitAntennas { get; }

    /// <summary>Z.</summary>
    public int Slots { get; }

    /// <summary>All values, as [edges, M, T, Z].</summary>
    public ReadOnlySpan<ComplexF> Values => _values;

    /// <summary>The largest magnitude of any real or imaginary part.</summary>
    internal float Peak { get; }

    /// <summary>Builds a codebook from a dense array, whose pattern of zeros is the graph.</summary>
    /// <param name="values">[K, M, N, T, Z], last index fastest.</param>
    /// <param name="users">K.</param>
    /// <param name="codewords">M, a power of two from 2 up.</param>
    /// <param name="resources">N.</param>
    /// <param name="transmitAntennas">T.</param>
    /// <param name="slots">Z.</param>
    public static Codebook FromDense(
        ReadOnlySpan<ComplexF> values, int users, int codewords, int resources, int transmitAntennas = 1, int slots = 1)
    {
        int size = Limits.Check(transmitAntennas, Limits.TransmitAntennas, nameof(transmitAntennas))
            * Limits.Check(slots, Limits.Slots, nameof(slots));
        long length = (long)Limits.Check(users, Limits.Users, nameof(users)) * CheckCodewords(codewords)
            * Limits.Check(resources, Limits.Resources, nameof(resources)) * size;
        if (values.Length != length)
        {
            throw new ArgumentException($"values has {values.Length} entries, but K × M × N × T × Z is {length}.", nameof(values));
        }

        List<ComplexF> onEdges = [];
        List<int>[] resourcesOfUsers = new List<int>[users];
        ComplexF[] candidate = new ComplexF[codewords * size];
        for (int user = 0; user < users; user++)
        {
            resourcesOfUsers[user] = [];
            for (int resource = 0; resource < resources; resource++)
            {
                for (int codeword = 0; codeword < codewords; codeword++)
                {
                    values.Slice((((user * codewords) + codeword) * resources + resource) * size, size)
                        .CopyTo(candidate.AsSpan(codeword * size));
                }

                if (!TensorPrimitives.IsZeroAll(MemoryMarshal.Cast<ComplexF, float>(candidate)))
                {
                    resourcesOfUsers[user].Add(resource);
                    onEdges.AddRange(candidate);
                }
            }
        }

        return new(new FactorGraph(resources, resourcesOfUsers), codewords, transmitAntennas, slots, CollectionsMarshal.AsSpan(onEdges));
    }

    /// <summary>C[k, m, n] for the user and resource of an edge, as [T, Z].</summary>
    public ReadOnlySpan<ComplexF> Codeword(int edge, int codeword)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)edge, (uint)Graph.Edges, nameof(edge));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)codeword, (uint)Codewords, nameof(codeword));
        int size = TransmitAntennas * Slots;
        return _values.AsSpan(((edge * Codewords) + codeword) * size, size);
    }

    /// <summary>The mean energy of a user's codewords, over all its resources, antennas and slots.</summary>
    public double EnergyOf(int user)
    {
        int perEdge = Codewords * TransmitAntennas * Slots;
        double energy = 0;
        foreach (Complex value in _values.AsSpan(Graph.FirstEdgeOf(user) * perEdge, Graph.ResourcesOf(user).Length * perEdge))
        {
            energy += (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
        }

        return energy / Codewords;
    }

    /// <summary>This codebook with every value multiplied by one factor.</summary>
    public Codebook Scaled(double factor) =>
        new(Graph, Codewords, TransmitAntennas, Slots, Array.ConvertAll(_values, value => (ComplexF)((Complex)value * factor)));

    /// <summary>All codewords on an edge, as [M, T, Z].</summary>
    internal ReadOnlySpan<ComplexF> ValuesOn(int edge)
    {
        int perEdge = Codewords * TransmitAntennas * Slots;
        return _values.AsSpan(edge * perEdge, perEdge);
    }

    /// <summary>The number of values of a codebook, checked against the limit before anyone allocates them.</summary>
    internal static int CheckSize(FactorGraph graph, int codewords, int transmitAntennas, int slots) =>
        Limits.Check((long)graph.Edges * codewords * transmitAntennas * slots, Limits.Values, "codebook values (edges × M × T × Z)");

    private static int CheckCodewords(int codewords) => codewords >= 2 && BitOperations.IsPow2(codewords)
        ? Limits.Check(codewords, Limits.Codewords, nameof(codewords), "Use a lower order or fewer antennas.")
        : throw new ArgumentException($"A user needs a power of two of codewords, from 2 up, not {codewords}.", nameof(codewords));
}
