using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// −2 Hᴴ·[H_1 … H_d Y] / n0 in bits, for each edge of one frame: its Gram matrix with every user of its resource, and its matched filter.
/// Each has a row for each real coordinate of the edge's codewords, and interleaved complex columns.
/// </summary>
internal sealed class GramMatrices<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private const float Weight = -2 * Log2Domain.BitsPerNat;

    private readonly FactorGraph _graph;
    private readonly bool _isSymmetric;
    private readonly int _parts;

    // The real columns of one H, and of Y.
    private readonly int _perUser, _perObservation;

    /// <summary>[H_1 … H_d Y] of the resource in hand. It is written in whole vectors from any column, which takes one more.</summary>
    private readonly Grid<ReceiveAntenna, Entry, float> _stack;

    /// <summary>The real and imaginary columns of one H, each times the stack.</summary>
    private readonly Grid<Coordinate, Entry, float> _products;
    private readonly Grid<Edge, Coordinate, Entry, float> _gram;
    private readonly Row<int> _positionOf;
    private readonly Row<float> _signs, _indices;

    /// <param name="setup">The model.</param>
    /// <param name="parts">See <see cref="CodewordCoordinates{TLane}.Parts"/>.</param>
    /// <param name="isSymmetric">Whether an edge needs its blocks with the earlier users of its resource too.</param>
    public GramMatrices(KernelSetup setup, int parts, bool isSymmetric)
    {
        (Codebook codebook, Workspace workspace) = (setup.Codebook, setup.Workspace);
        (_graph, _parts, _isSymmetric) = (setup.Graph, parts, isSymmetric);
        (_perUser, _perObservation) = (2 * codebook.TransmitAntennas, 2 * codebook.Slots);
        int width = Layout.LanesFor<TLane>((_graph.MaxUsersPerResource * _perUser) + _perObservation) * TLane.Count;
        _stack = new(workspace, setup.ReceiveAntennas, width + TLane.Count);
        _products = new(workspace, _perUser, width);
        _gram = new(workspace, _graph.Edges, codebook.TransmitAntennas * parts, width);
        _signs = workspace.Copy<float>([.. Enumerable.Range(0, TLane.Count + 1).Select(index => index % 2 == 0 ? Weight : -Weight)]);
        _indices = workspace.Copy([Lanes.Numbers<TLane>()]).As<float>();
        _positionOf = workspace.Copy<int>(
            [.. Enumerable.Range(0, _graph.Edges).Select(edge => _graph.EdgesOn(_graph.ResourceOf(edge)).IndexOf(edge))]);
    }

    /// <summary>An edge's rows, from the block that joins it to an edge of the same resource.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix<float> Between(int edge, int otherEdge) => _gram[edge].FromColumn(_perUser * _positionOf[otherEdge]);

    /// <summary>An edge's −2 HᴴY.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix<float> Matched(int edge) => _gram[edge].FromColumn(_perUser * _graph.EdgesOn(_graph.ResourceOf(edge)).Length);

    /// <summary>Works out the matrices of a resource's edges.</summary>
    [MethodImpl(Compile.Hot)]
    public void Correlate(in FrameBatch batch, int frame, FrameScale scale, int resource)
    {
        ReadOnlySpan<int> edges = _graph.EdgesOn(resource);
        TLane.Step(DetectionPhase.Setup, "scale to unit noise");
        ReadOnlySpan<float> gains = batch.Gains.GetRowSpan(frame);
        for (int position = 0; position < edges.Length; position++)
        {
            Stack(gains, edges[position], _perUser, scale.Gain, position);
        }

        Stack(batch.Observations.GetRowSpan(frame), resource, _perObservation, scale.Observation, edges.Length);
        TLane.Step(DetectionPhase.Setup, "Gram matrix and matched filter");
        int columns = (edges.Length * _perUser) + _perObservation;
        for (int position = 0; position < edges.Length; position++)
        {
            // The columns before a user's own are not needed, but those in the same vector come along.
            int own = position * _perUser, first = _isSymmetric ? 0 : own & -TLane.Count;
            Matrices.Multiply<TLane, Count1>(
                _stack.FromColumn(own), _stack.FromColumn(first), _products.FromColumn(first), columns - first);
            ToGramRows(first, columns, _gram[edges[position]]);
        }
    }

    /// <summary>|Y|² / n0 in bits, of the resource that was last correlated.</summary>
    [MethodImpl(Compile.Inline)]
    public float Energy(int degree) =>
        TLane.First(SumOfSquares(_stack.FromColumn(degree * _perUser), _perObservation) * TLane.Of(Log2Domain.BitsPerNat));

    /// <summary>The mean square of the entries of the block that joins two edges of a resource.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane Coupling(int edge, int otherEdge)
    {
        int antennas = _perUser / 2;
        return SumOfSquares(Between(edge, otherEdge).Every(_parts, antennas), _perUser) * TLane.Of(0.5f / (antennas * antennas));
    }

    /// <summary>The size of the mean diagonal entry of an edge's own block.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane Power(int edge)
    {
        Matrix<float> own = Between(edge, edge);
        int antennas = _perUser / 2;
        TLane trace = TLane.Of(0);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            trace += TLane.Of(own[antenna * _parts][2 * antenna]);
        }

        return trace * TLane.Of(-1f / antennas);
    }

    [MethodImpl(Compile.Inline)]
    private TLane SumOfSquares(Matrix<float> block, int columns)
    {
        TLane sum = TLane.Of(0);
        for (int first = 0; first < columns; first += TLane.Count)
        {
            TLane squares = TLane.Of(0);
            Cursor<TLane> rows = block.VectorsPastEnd<TLane>(first).Walk();
            for (int left = block.Rows; left != 0; left--)
            {
                TLane entries = rows.Next();
                squares = TLane.MultiplyAdd(entries, entries, squares);
            }

            sum += TLane.IfGreater(TLane.Of(columns - first), _indices.Load<TLane>(0), squares, TLane.Of(0));
        }

        return TLane.SumAcross(sum);
    }

    /// <summary>Copies one of a frame's matrices of R rows to its position in the stack, scaled.</summary>
    [MethodImpl(Compile.Inline)]
    private void Stack(ReadOnlySpan<float> matrices, int index, int columns, float scale, int position) =>
        Layout.ScaleRows<TLane>(matrices[(index * _stack.Rows * columns)..], columns, scale, _stack.FromColumn(position * _perUser));

    /// <summary>
    /// With a = Σ Re h · s and b = Σ Im h · s over the receive antennas, g = Σ conj(h) · s is (a₀ + b₁, a₁ − b₀). In real form
    /// that is the row (Re g, −Im g) for a real coordinate, and (Im g, Re g) for an imaginary one.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void ToGramRows(nint first, nint columns, Grid<Coordinate, Entry, float> gram)
    {
        Grid<Coordinate, Entry, float> products = _products;
        bool isComplex = _parts == 2;
        for (nint column = first; column < columns; column += TLane.Count)
        {
            TLane signs = _signs.Load<TLane>(column & 1), weight = TLane.Of(Weight);
            Cursor<TLane> sums = products.FromColumn(0).Vectors<TLane>(column).Walk();
            Cursor<TLane> rows = gram.FromColumn(0).Vectors<TLane>(column).Walk();
            for (int left = products.Rows; left > 0; left -= 2)
            {
                ref TLane a = ref sums.Next(), b = ref sums.Next();
                rows.Next() = TLane.MultiplyAdd(signs, a, weight * b.Swapped());
                if (isComplex)
                {
                    rows.Next() = TLane.SubtractProduct(signs, b, weight * a.Swapped());
                }
            }
        }
    }
}
