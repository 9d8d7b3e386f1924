using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// Fills the <see cref="PartTerms{TLane}"/> from the <see cref="ExpandedSquare{TLane}"/>, which with many antennas costs less than the
/// faded codewords do. Each part must be one user or none, and a user's codewords must fill whole vectors.
/// </summary>
internal sealed class GramTerms<TLane>(KernelSetup setup, Sockets sockets, ExpandedSquare<TLane> square, PartTerms<TLane> terms)
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Row<int> _edgeOf = sockets.EdgeOf;

    /// <summary>The single terms of the outer, middle and inner user.</summary>
    private readonly Grid<Position, CodewordVector, TLane> _singles = new(setup.Workspace, 3, setup.Codebook.Codewords / TLane.Count);

    private readonly Row<TLane> _zeros = setup.Workspace.Zeroed<TLane>(setup.Codebook.Codewords / TLane.Count);

    /// <summary>The single term of a part without users: its one hypothesis, and then padding.</summary>
    private readonly Row<TLane> _nobody =
        setup.Workspace.Copy<float>([0, .. Enumerable.Repeat(-PartTerms<TLane>.Far, (Split.Unroll * TLane.Count) - 1)]).As<TLane>();

    [MethodImpl(Compile.Hot)]
    public void Build(in FrameBatch batch, int frame, FrameScale scale, in FunctionNode node, in Split split)
    {
        square.Gram.Correlate(batch, frame, scale, node.Resource);
        float energy = square.Gram.Energy(node.Degree);
        terms.Start(split, energy);
        Row<TLane> outer = Single(split.Outer, _singles[0]), middle = Single(split.Middle, _singles[1]);
        Row<TLane> inner = Single(split.Inner, _singles[2]);
        ToDistances(split.Outer, split.Middle, outer, _zeros, 0, terms.OuterMiddle);
        ToDistances(split.Outer, split.Inner, _zeros, _zeros, 0, terms.OuterInner);
        ToDistances(split.Inner, split.Middle, inner, middle, energy, terms.InnerMiddle);
        terms.Finish(split);
    }

    [MethodImpl(Compile.Hot)]
    private Row<TLane> Single(in Part part, Row<TLane> single)
    {
        if (part.Points.IsEmpty)
        {
            return _nobody;
        }

        square.Single(_edgeOf[part.FirstSocket], single);
        TLane size = TLane.Of(0), sum = size;
        foreach (TLane term in single)
        {
            size = TLane.LargerSize(size, term);
            sum -= term;
        }

        terms.AddPart(size, sum, part.Hypotheses);
        return single;
    }

    /// <summary>A distance is a constant less the terms of the square.</summary>
    [MethodImpl(Compile.Hot)]
    private void ToDistances(
        in Part rows, in Part columns, Row<TLane> rowSingles, Row<TLane> columnSingles, float constant,
        Grid<Hypothesis, Hypothesis, float> term)
    {
        Grid<Codeword, CodewordVector, TLane> table = new(term.All.As<TLane>(), term.Rows, term.Columns / TLane.Count);
        if (rows.Points.IsEmpty || columns.Points.IsEmpty)
        {
            table.All.Span.Clear();
        }
        else
        {
            square.PairTable(_edgeOf[columns.FirstSocket], _edgeOf[rows.FirstSocket], table);
        }

        TLane.Step(DetectionPhase.Setup, "pair terms");
        for (int vector = 0; vector < table.Columns; vector++)
        {
            TLane rest = TLane.Of(constant) - columnSingles[vector];
            Cursor<TLane> entries = table.Column(vector).Walk();
            foreach (float single in rowSingles.As<float>().Slice(0, table.Rows))
            {
                ref TLane entry = ref entries.Next();
                entry = rest - TLane.Of(single) - entry;
            }
        }
    }
}
