using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The check behind the MPA on plain weights. Their floors do no harm while a frame's likelihoods and messages agree on some hypothesis,
/// so every product reports the weight of its best one, where 1 means that all its factors favour it.
/// </summary>
internal sealed class Agreement<TLane>(Workspace workspace)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>
    /// A product whose best is 2^-22 can lift a floored weight by 22 bits. From the floors of 2^-100, three such lifts in a row still leave
    /// it 34 bits down, where it moves no LLR within 20 by more than 0.05.
    /// </summary>
    private const float Enough = 1f / (1 << 22);

    private readonly Row<TLane> _least = workspace.Scratch<TLane>(1);

    /// <summary>The frames, as a bit mask, whose beliefs the floors may have spoilt.</summary>
    public uint Doubtful { get; private set; }

    [MethodImpl(Compile.Inline)]
    public void Start()
    {
        _least[0] = TLane.Of(1);
        Doubtful = 0;
    }

    [MethodImpl(Compile.Inline)]
    public void Observe(TLane best) => _least[0] = TLane.Min(_least[0], best);

    /// <summary>Judges the frames that have just taken new beliefs by all that has been observed.</summary>
    [MethodImpl(Compile.Inline)]
    public void Judge(uint frames) => Doubtful |= frames & TLane.AtLeast(TLane.Of(Enough), _least[0]);
}
