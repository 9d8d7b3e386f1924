using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>The rule for an early stop: an iteration has moved no belief that matters. It remembers the beliefs that it last saw.</summary>
internal sealed class Settling<TLane>(Workspace workspace, Propagation plan, int users, int vectorsPerUser)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Beliefs have settled when an iteration moves none by more than this many bits.</summary>
    private const float Settled = 0.25f;

    /// <summary>A codeword this many bits below its user's best may move as it likes.</summary>
    private const float Depth = 10;

    private readonly Grid<User, Codeword, TLane> _remembered = new(workspace, plan.StopsEarly ? users : 0, vectorsPerUser);

    /// <summary>The lanes whose beliefs have settled, as a bit mask.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint SettledLanes(TLane movement) => TLane.AtLeast(TLane.Of(Settled), movement);

    /// <summary>The larger of <paramref name="movement"/> and how far a user's log-belief has moved against its best entry.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane Movement(int user, Row<TLane> belief, TLane best, TLane movement)
    {
        Row<TLane> remembered = _remembered[user];
        for (int index = 0; index < belief.Length; index++)
        {
            TLane now = TLane.Max(belief[index] - best, TLane.Of(-Depth)), before = remembered[index];
            remembered[index] = now;
            movement = TLane.Max(movement, TLane.Max(now - before, before - now));
        }

        return movement;
    }

    /// <summary>How far the beliefs of one frame have moved, in every lane.</summary>
    [MethodImpl(Compile.Hot)]
    public TLane Movement(Grid<User, CodewordVector, TLane> beliefs)
    {
        TLane.Step(DetectionPhase.Iteration, "early stop");
        TLane movement = TLane.Of(0);
        for (int user = 0; user < beliefs.Rows; user++)
        {
            movement = Movement(user, beliefs[user], FrameBeliefs<TLane>.LargestOf(beliefs[user]), movement);
        }

        return TLane.MaxAcross(movement);
    }
}
