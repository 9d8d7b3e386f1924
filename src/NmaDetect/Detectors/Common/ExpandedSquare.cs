using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// The log-likelihood of a resource, −|Y − Σ H_k C_k|² / n0, as a constant plus a term for each user and one for each pair:
///   single: 2 Re tr(C_kᴴ H_kᴴ Y) − tr(C_kᴴ H_kᴴ H_k C_k),    pair: −2 Re tr(C_jᴴ H_jᴴ H_k C_k).
/// Both need only HᴴH and HᴴY, so no later work depends on the number of receive antennas. Terms are in bits, with lanes across
/// codewords. With real and imaginary parts taken as coordinates of their own, every step is a real matrix product.
/// </summary>
internal sealed class ExpandedSquare<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly CodewordCoordinates<TLane> _coordinates;

    /// <summary>A block of the Gram matrix times every codeword of an edge, laid out as the codewords are.</summary>
    private readonly Grid<Coordinate, Entry, float> _mixed;

    /// <summary>The same for one codeword, with the interleaved complex columns of the block.</summary>
    private readonly Grid<Slot, Entry, TLane> _mixedOne;

    /// <summary>Of those columns, the ones that meet a coordinate: for a real codebook, every other.</summary>
    private readonly Row<Line<float>> _mixedOneBySlot;

    /// <param name="setup">The model.</param>
    /// <param name="isSymmetric">Whether to work out both triangles of HᴴH, as <see cref="PairRow"/> needs.</param>
    public ExpandedSquare(KernelSetup setup, bool isSymmetric)
    {
        _coordinates = new(setup);
        Gram = new(setup, _coordinates.Parts, isSymmetric);
        _mixed = new(setup.Workspace, _coordinates[0].Rows, _coordinates[0].Columns);
        _mixedOne = new(setup.Workspace, setup.Codebook.Slots, Layout.LanesFor<TLane>(2 * setup.Codebook.TransmitAntennas));
        _mixedOneBySlot = setup.Workspace.Copy<Line<float>>([.. Enumerable.Range(0, _mixedOne.Rows)
            .Select(slot => _mixedOne[slot].As<float>().Every(2 / _coordinates.Parts, _mixed.Rows))]);
    }

    /// <summary>A resource's terms follow from these, once it has been correlated.</summary>
    public GramMatrices<TLane> Gram { get; }

    /// <summary>Writes the single term of an edge's user.</summary>
    [MethodImpl(Compile.Hot)]
    public void Single(int edge, Row<TLane> term)
    {
        TLane.Step(DetectionPhase.Setup, "single terms");
        Mix(edge, edge);
        Matrix<float> matched = Gram.Matched(edge);
        Grid<Coordinate, Entry, TLane> codewords = _coordinates[edge].As<Entry, TLane>(), mixed = _mixed.As<Entry, TLane>();
        for (int vector = 0; vector < term.Length; vector++)
        {
            TLane quadratic = TLane.Of(0), linear = quadratic;
            for (int slot = 0; slot < _mixedOne.Rows; slot++)
            {
                int column = (slot * term.Length) + vector;
                Cursor<TLane> values = codewords.Column(column).Walk(), mixedValues = mixed.Column(column).Walk();
                Cursor<float> filtered = matched.Column(2 * slot).Walk();
                for (int left = codewords.Rows; left != 0; left--)
                {
                    TLane value = values.Next();
                    linear = TLane.MultiplyAdd(value, TLane.Of(filtered.Next()), linear);
                    quadratic = TLane.MultiplyAdd(value, mixedValues.Next(), quadratic);
                }
            }

            term[vector] = (quadratic * TLane.Of(0.5f)) - linear;
        }
    }

    /// <summary>
    /// Writes the pair term of two edges on a resource: a row for each codeword of the later, with lanes across the earlier's.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void PairTable(int earlier, int later, Grid<Codeword, CodewordVector, TLane> table)
    {
        TLane.Step(DetectionPhase.Setup, "pair terms");
        Mix(earlier, later);
        _coordinates.Multiply(later, _mixed.All, table);
    }

    /// <summary>Writes or adds the pair term of one codeword on an edge with every codeword on another edge of its resource.</summary>
    [MethodImpl(Compile.Hot)]
    public void PairRow(int edge, int codeword, int otherEdge, Row<TLane> row, bool adds)
    {
        // −2 H_kᴴ H_j c for the one codeword c, a row for each slot, and then its product with all of the other user's.
        Grid<Coordinate, Entry, float> own = _coordinates[edge];
        Matrix<float> gram = Gram.Between(edge, otherEdge);
        nint perSlot = row.Length * TLane.Count;
        for (int slot = 0; slot < _mixedOne.Rows; slot++)
        {
            Matrices.Combine(gram, own.Column((slot * perSlot) + codeword), _mixedOne[slot], adds: false);
        }

        Grid<Coordinate, Entry, float> others = _coordinates[otherEdge];
        for (int slot = 0; slot < _mixedOneBySlot.Length; slot++, adds = true)
        {
            Matrices.Combine(others.FromColumn(slot * perSlot), _mixedOneBySlot[slot], row, adds);
        }
    }

    /// <summary>−2 H_jᴴ H_k C_k in bits, for every codeword of an edge's user k and the user j of another edge on its resource.</summary>
    [MethodImpl(Compile.Inline)]
    private void Mix(int edge, int otherEdge)
    {
        Matrix<float> gram = Gram.Between(edge, otherEdge), codewords = _coordinates[edge].FromColumn(0), mixed = _mixed.FromColumn(0);
        if (_coordinates.Parts == 2)
        {
            Matrices.Multiply<TLane, Count1>(gram, codewords, mixed, mixed.Columns);
        }
        else
        {
            Matrices.Multiply<TLane, Count2>(gram, codewords, mixed, mixed.Columns);
        }
    }
}
