using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Pairs;

/// <summary>A user's place in a <see cref="Factor{TLane, TRow}"/>. Its rows have lanes across the user's codewords.</summary>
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

    public Candidates Candidates;

    /// <summary>Any codeword will do, but the likelier it is, the fewer candidates there are.</summary>
    public int Reference;

    /// <summary>Whether, in this frame, the resource's tables and weights are plain weights and not logarithms.</summary>
    public bool IsLinear;

    // For the message to this member: the last two others, and their table with each other.
    public Neighbour<TLane, TRow> Outer, Inner;
    public Grid<Codeword, TRow, TLane> Between;
}

/// <summary>Another member, as one of them sees it.</summary>
internal struct Neighbour<TLane, TRow>
    where TLane : unmanaged, ILane<TLane>
    where TRow : IAxis
{
    public Row<TLane> Weights;
    public Candidates Candidates;

    /// <summary>Their pair term, with a row for each codeword of the neighbour.</summary>
    public Grid<Codeword, TRow, TLane> Terms;
}

/// <summary>The codewords of a member that can matter to the others. There is always one, and dummies pad them to fours.</summary>
internal readonly struct Candidates(Workspace workspace, int capacity)
{
    /// <summary>The count, and then the list.</summary>
    private readonly Row<int> _items = workspace.Scratch<int>(1 + capacity + 4);

    public int Count
    {
        [MethodImpl(Compile.Inline)]
        get => _items[0];
    }

    /// <summary>The list, with what follows it.</summary>
    public Row<int> Room
    {
        [MethodImpl(Compile.Inline)]
        get => _items.From(1);
    }

    public Row<int> Listed
    {
        [MethodImpl(Compile.Inline)]
        get => _items.Slice(1, Count);
    }

    /// <summary>Ends a list that was written to the <see cref="Room"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void End(nint count, int dummy)
    {
        _items[0] = (int)count;
        _items.FillFour(1 + count, dummy);
    }
}
