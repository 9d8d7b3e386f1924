using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Pairs;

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
        foreach (ref Member<TLane, TRow> member in members)
        {
            member.Single = workspace.Scratch<TLane>(vectors);
            member.Slack = workspace.Scratch<TLane>(vectors);
            member.Weights = workspace.Scratch<TLane>(vectors + 1);
            member.Candidates = new(workspace, vectors * TLane.Count);
        }

        for (int position = 0; degree > 1 && position < degree; position++)
        {
            int[] others = [.. Enumerable.Range(0, degree).Where(other => other != position).TakeLast(2)];
            members[position].Outer = NeighbourOf(position, others[0]);
            members[position].Inner = NeighbourOf(position, others[^1]);
            members[position].Between = degree > 2 ? TableWithDummy(others[0], others[1]) : default;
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

    private Neighbour<TLane, TRow> NeighbourOf(int position, int other) =>
        new() { Weights = Members[other].Weights, Candidates = Members[other].Candidates, Terms = TableWithDummy(other, position) };

    /// <summary>The dummy's row lies in a later table. Any finite row will do, since its weight is Zero.</summary>
    private Grid<Codeword, TRow, TLane> TableWithDummy(int first, int second) =>
        _rows.Slice(FirstRowOf(first, second), (_rows.Columns * TLane.Count) + 1);

    [MethodImpl(Compile.Inline)]
    private int FirstRowOf(int first, int second) =>
        ((first * (Members.Length - 1)) + (second > first ? second - 1 : second)) * _codewords;
}
