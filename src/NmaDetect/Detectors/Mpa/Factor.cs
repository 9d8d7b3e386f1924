using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>A resource's users and their pair terms.</summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TRow">The vectors in a row of M codewords.</typeparam>
internal readonly struct Factor<TLane, TRow>
    where TLane : unmanaged, ILane<TLane>
    where TRow : IAxis
{
    public readonly Row<Member<TLane, TRow>> Members;

    private readonly int _codewords;

    /// <summary>The M rows of one table for each ordered pair of members, and then zeros for the dummy codeword of the last.</summary>
    private readonly Grid<Codeword, TRow, TLane> _rows;

    public Factor(Workspace workspace, Row<Member<TLane, TRow>> members, int codewords)
    {
        int degree = members.Length, vectors = Layout.LanesFor<TLane>(codewords);
        int rows = degree * (degree - 1) * codewords, spare = (vectors * TLane.Count) - codewords + 1;
        _rows = new(workspace.Scratch<TLane>((long)rows * vectors, zerosAfter: spare * vectors), rows + spare, vectors);
        (_codewords, Members) = (codewords, members);
        for (int position = 0; position < degree; position++)
        {
            int[] others = [.. Enumerable.Range(0, degree).Where(other => other != position).TakeLast(2)];
            (int outer, int inner) = (others.FirstOrDefault(), others.LastOrDefault());
            Members[position] = new()
            {
                Single = workspace.Scratch<TLane>(vectors),
                Slack = workspace.Scratch<TLane>(vectors),
                Weights = workspace.Scratch<TLane>(vectors + 1),
                Candidates = workspace.Scratch<int>((vectors * TLane.Count) + 4),
                Outer = outer,
                Inner = inner,
                OuterTable = degree > 2 ? TableWithDummy(outer, position) : default,
                InnerTable = degree > 1 ? Table(inner, position) : default,
                BetweenTable = degree > 2 ? TableWithDummy(outer, inner) : default,
            };
        }
    }

    /// <summary>The entries of all tables.</summary>
    public Row<TLane> Terms
    {
        [MethodImpl(Compile.Inline)]
        get => _rows.Slice(0, Members.Length * (Members.Length - 1) * _codewords).All;
    }

    /// <summary>The term of two members, with a row for each codeword of the first and lanes across those of the second.</summary>
    [MethodImpl(Compile.Inline)]
    public Grid<Codeword, TRow, TLane> Table(int first, int second) => _rows.Slice(FirstRowOf(first, second), _codewords);

    /// <summary>The dummy's row lies in a later table. Any finite row will do, since its weight is Zero.</summary>
    private Grid<Codeword, TRow, TLane> TableWithDummy(int first, int second) =>
        _rows.Slice(FirstRowOf(first, second), (_rows.Columns * TLane.Count) + 1);

    [MethodImpl(Compile.Inline)]
    private int FirstRowOf(int first, int second) =>
        ((first * (Members.Length - 1)) + (second > first ? second - 1 : second)) * _codewords;
}

/// <summary>A user's place on a resource. Its rows have lanes across the user's codewords.</summary>
internal struct Member<TLane, TRow>
    where TLane : unmanaged, ILane<TLane>
    where TRow : IAxis
{
    /// <summary>The user's single term on this resource.</summary>
    public Row<TLane> Single;

    /// <summary>The most that the pair terms can favour a codeword over the <see cref="Reference"/>, whatever the others send.</summary>
    public Row<TLane> Slack;

    /// <summary>η times the single term, at most One. After the row comes a dummy codeword of weight Zero.</summary>
    public Row<TLane> Weights;

    /// <summary>The codewords that can matter to the other members, padded to a multiple of four with the dummy.</summary>
    public Row<int> Candidates;
    public int CandidateCount;

    /// <summary>Whether, in this frame, the resource's tables and weights are plain weights and not logarithms.</summary>
    public bool IsLinear;

    /// <summary>Any codeword will do, but the likelier it is, the fewer candidates there are.</summary>
    public int Reference;

    // For the message to this member: the positions of the last two others, their tables with it, and their table with each other.
    public int Outer, Inner;
    public Grid<Codeword, TRow, TLane> OuterTable, InnerTable, BetweenTable;

    /// <summary>The candidates without the padding.</summary>
    public readonly Row<int> Listed
    {
        [MethodImpl(Compile.Inline)]
        get => Candidates.Slice(0, CandidateCount);
    }
}
