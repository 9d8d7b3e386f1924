using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// Each edge's codewords as real vectors, with a dimension for each transmit antenna, real or imaginary part, and slot, in that
/// order. They are kept twice: with lanes across the codewords, and as lists of what is not zero, which for SM is little.
/// </summary>
internal sealed class CodewordCoordinates<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly int _rowLength;

    /// <summary>A coordinate's entries are [Z, M padded to whole vectors].</summary>
    private readonly Grid<Edge, Coordinate, Entry, float> _dense;

    /// <summary>A row for each two codewords, padded with zeros to the longest list.</summary>
    private readonly Grid<Edge, Codeword, Entry, TermPair> _sparse;

    public CodewordCoordinates(KernelSetup setup)
    {
        (Codebook codebook, int edges) = (setup.Codebook, setup.Graph.Edges);
        Parts = codebook.Values.ToArray().All(value => value.Imaginary == 0) ? 1 : 2;
        _rowLength = Layout.LanesFor<TLane>(codebook.Codewords) * TLane.Count;
        int coordinates = codebook.TransmitAntennas * Parts, entries = codebook.Slots * _rowLength;
        _dense = new(setup.Workspace.Zeroed<float>((long)edges * coordinates * entries), edges, coordinates, entries);
        (int Edge, int Codeword)[] all =
            [.. from edge in Enumerable.Range(0, edges) from codeword in Enumerable.Range(0, codebook.Codewords) select (edge, codeword)];
        foreach ((int edge, int codeword) in all)
        {
            ReadOnlySpan2D<ComplexF> matrix = codebook.Codeword(edge, codeword).AsSpan2D(codebook.TransmitAntennas, codebook.Slots);
            FillDense(_dense[edge], codeword, matrix, setup.CodewordScale);
        }

        int terms = Math.Max(1, all.Max(one => TermsOf(one.Edge, one.Codeword).Count()));
        _sparse = new(setup.Workspace.Zeroed<TermPair>((long)all.Length / 2 * terms), edges, codebook.Codewords / 2, terms);
        foreach ((int edge, int codeword) in all)
        {
            foreach ((int place, Term term) in TermsOf(edge, codeword).Index())
            {
                ref TermPair pair = ref _sparse[edge][codeword / 2, place];
                (codeword % 2 == 0 ? ref pair.Even : ref pair.Odd) = term;
            }
        }
    }

    /// <summary>2, or 1 for a real codebook, whose imaginary parts then cost nothing.</summary>
    public int Parts { get; }

    /// <summary>An edge's codewords. A coordinate's entries are [Z, M padded to whole vectors].</summary>
    public Grid<Coordinate, Entry, float> this[int edge]
    {
        [MethodImpl(Compile.Inline)]
        get => _dense[edge];
    }

    /// <summary>For each codeword of an edge, the sum of its coordinates times the rows of a matrix laid out like the edge's own.</summary>
    [MethodImpl(Compile.Hot)]
    public void Multiply(int edge, Row<float> matrix, Grid<Codeword, CodewordVector, TLane> products)
    {
        Grid<Codeword, Entry, TermPair> terms = _sparse[edge];
        for (int vector = 0; vector < products.Columns; vector++)
        {
            Row<float> rows = matrix.From(vector * TLane.Count);
            Cursor<TLane> column = products.Column(vector).Walk();
            Cursor<TermPair> pairs = terms.All.Walk();
            for (int twos = terms.Rows; twos > 0; twos--)
            {
                TLane even = TLane.Of(0), odd = even;
                int left = terms.Columns;
                do
                {
                    ref TermPair pair = ref pairs.Next();
                    even = TLane.MultiplyAdd(rows.Load<TLane>(pair.Even.Row), TLane.Of(pair.Even.Value), even);
                    odd = TLane.MultiplyAdd(rows.Load<TLane>(pair.Odd.Row), TLane.Of(pair.Odd.Value), odd);
                }
                while (--left != 0);

                column.Next() = even;
                column.Next() = odd;
            }
        }
    }

    private void FillDense(Grid<Coordinate, Entry, float> dense, int codeword, ReadOnlySpan2D<ComplexF> matrix, float scale)
    {
        for (int coordinate = 0; coordinate < dense.Rows; coordinate++)
        {
            (int antenna, int part) = Math.DivRem(coordinate, Parts);
            for (int slot = 0; slot < matrix.Width; slot++)
            {
                ComplexF value = matrix[antenna, slot];
                dense[coordinate, (slot * _rowLength) + codeword] = scale * (part == 0 ? value.Real : value.Imaginary);
            }
        }
    }

    private IEnumerable<Term> TermsOf(int edge, int codeword) => Enumerable.Range(0, _dense[edge].All.Length / _rowLength)
        .Select(dimension => new Term(dimension * _rowLength, _dense[edge].All[(dimension * _rowLength) + codeword]))
        .Where(term => term.Value != 0);

    /// <summary>A coordinate, and where the row of its dimension starts.</summary>
    private readonly record struct Term(int Row, float Value);

    /// <summary>A term each of two neighbouring codewords, whose sums run side by side.</summary>
    private struct TermPair
    {
        public Term Even, Odd;
    }
}
