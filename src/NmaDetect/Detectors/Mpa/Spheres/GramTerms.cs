using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// Fills the <see cref="PartTerms{TLane}"/> from the <see cref="ExpandedSquare{TLane}"/>, which with many antennas costs less than the
/// faded codewords do. A distance is |Y|² less the terms of the square. A user's codewords must fill whole vectors, and share no points.
/// </summary>
internal sealed class GramTerms<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly ExpandedSquare<TLane> _square;
    private readonly PartTerms<TLane> _terms;
    private readonly Row<int> _edgeOf;
    private readonly int _bits;

    /// <summary>What the outer, middle and inner part add to a distance by themselves.</summary>
    private readonly Grid<Position, Hypothesis, TLane> _own;

    /// <summary>The same for a part without users: its one hypothesis, and then padding.</summary>
    private readonly Row<TLane> _nobody;
    private readonly Row<TLane> _zeros, _single;
    private readonly Grid<Codeword, CodewordVector, TLane> _pair;

    public GramTerms(KernelSetup setup, Sockets sockets, SphereLayout layout, ExpandedSquare<TLane> square, PartTerms<TLane> terms)
    {
        (_square, _terms, _edgeOf, _bits) = (square, terms, sockets.EdgeOf, setup.Codebook.BitsPerCodeword);
        (Workspace workspace, int codewords) = (setup.Workspace, setup.Codebook.Codewords);
        _own = new(workspace, 3, layout.LargestPart / TLane.Count);
        _nobody = workspace.Copy<float>([0, .. Enumerable.Repeat(PartTerms<TLane>.Far, (Split.Unroll * TLane.Count) - 1)]).As<TLane>();
        _zeros = workspace.Zeroed<TLane>(_own.Columns);
        _single = workspace.Scratch<TLane>(codewords / TLane.Count);
        _pair = new(workspace, codewords, _single.Length);
    }

    [MethodImpl(Compile.Hot)]
    public void Build(in FrameBatch batch, int frame, FrameScale scale, in FunctionNode node, in Split split)
    {
        _square.Gram.Correlate(batch, frame, scale, node.Resource);
        float energy = _square.Gram.Energy(node.Degree);
        _terms.Start(split, energy);
        Row<TLane> outer = Own(split.Outer, _own[0]), middle = Own(split.Middle, _own[1]), inner = Own(split.Inner, _own[2]);
        Between(split.Outer, split.Middle, outer, _zeros, 0, _terms.OuterMiddle);
        Between(split.Outer, split.Inner, _zeros, _zeros, 0, _terms.OuterInner);
        Between(split.Inner, split.Middle, inner, middle, energy, _terms.InnerMiddle);
        _terms.Finish(split);
    }

    /// <summary>Replaces each entry with a constant, plus the values of its row and column, less itself.</summary>
    [MethodImpl(Compile.Hot)]
    private static void SubtractFromOwn(Row<float> ofRows, Row<TLane> ofColumns, float constant, Grid<Hypothesis, Hypothesis, TLane> table)
    {
        for (int column = 0; column < table.Columns; column++)
        {
            TLane rest = TLane.Of(constant) + ofColumns[column];
            Cursor<TLane> entries = table.Column(column).Walk();
            foreach (float ofRow in ofRows.Slice(0, table.Rows))
            {
                ref TLane entry = ref entries.Next();
                entry = rest + TLane.Of(ofRow) - entry;
            }
        }
    }

    /// <summary>The bits below a user's codeword in the number of its part's hypothesis.</summary>
    [MethodImpl(Compile.Inline)]
    private int ShiftOf(in Part part, int user) => _bits * (part.Points.Length - 1 - user);

    /// <summary>Minus the single terms of a part's users, and the pair terms among them.</summary>
    [MethodImpl(Compile.Hot)]
    private Row<TLane> Own(in Part part, Row<TLane> own)
    {
        if (part.Points.IsEmpty)
        {
            return _nobody;
        }

        own = own.Slice(0, part.Hypotheses / TLane.Count);
        own.Span.Clear();
        for (int later = 0; later < part.Points.Length; later++)
        {
            _square.Single(_edgeOf[part.FirstSocket + later], _single);
            Subtract(_single, ShiftOf(part, later), own);
            for (int earlier = 0; earlier < later; earlier++)
            {
                // A run of the hypotheses shares the earlier user's codeword, which is a column of the table.
                _square.PairTable(_edgeOf[part.FirstSocket + earlier], _edgeOf[part.FirstSocket + later], _pair);
                int run = (1 << ShiftOf(part, earlier)) / TLane.Count;
                for (int index = 0; index * run < own.Length; index++)
                {
                    Line<float> column = _pair.As<Codeword, float>().Column(index & (_pair.Rows - 1));
                    for (int codeword = 0; codeword < column.Length; codeword++)
                    {
                        _single.As<float>()[codeword] = column[codeword];
                    }

                    Subtract(_single, ShiftOf(part, later), own.Slice(index * run, run));
                }
            }
        }

        TLane size = TLane.Of(0), sum = size;
        foreach (TLane term in own)
        {
            size = TLane.LargerSize(size, term);
            sum += term;
        }

        _terms.AddPart(size, sum, part.Hypotheses);
        return own;
    }

    /// <summary>Writes a constant and what two parts add by themselves, less the pair terms between their users.</summary>
    [MethodImpl(Compile.Hot)]
    private void Between(
        in Part rows, in Part columns, Row<TLane> ofRows, Row<TLane> ofColumns, float constant, Grid<Hypothesis, Hypothesis, float> term)
    {
        TLane.Step(DetectionPhase.Setup, "pair terms");
        Grid<Hypothesis, Hypothesis, TLane> table = term.As<Hypothesis, TLane>();
        bool isOnePair = rows.Points.Length == 1 && columns.Points.Length == 1;
        if (isOnePair)
        {
            _square.PairTable(_edgeOf[columns.FirstSocket], _edgeOf[rows.FirstSocket], new(table.All, table.Rows, table.Columns));
        }
        else
        {
            table.All.Span.Clear();
        }

        SubtractFromOwn(ofRows.As<float>(), ofColumns, constant, table);
        for (int later = 0; !isOnePair && later < rows.Points.Length; later++)
        {
            for (int earlier = 0; earlier < columns.Points.Length; earlier++)
            {
                _square.PairTable(_edgeOf[columns.FirstSocket + earlier], _edgeOf[rows.FirstSocket + later], _pair);
                for (int row = 0; row < table.Rows; row++)
                {
                    Subtract(_pair[(row >> ShiftOf(rows, later)) & (_pair.Rows - 1)], ShiftOf(columns, earlier), table[row]);
                }
            }
        }
    }

    /// <summary>Takes the term of one user's codeword off each hypothesis of its part.</summary>
    [MethodImpl(Compile.Inline)]
    private void Subtract(Row<TLane> byCodeword, int shift, Row<TLane> hypotheses)
    {
        int mask = (1 << _bits) - 1;
        for (int vector = 0; vector < hypotheses.Length; vector++)
        {
            hypotheses[vector] -=
                shift == 0 ? byCodeword[vector & (byCodeword.Length - 1)] : byCodeword.Spread(((vector * TLane.Count) >> shift) & mask);
        }
    }
}
