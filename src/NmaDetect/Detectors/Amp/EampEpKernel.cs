using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// Algorithm 4: an antenna forms one belief, and answers each observation with that belief divided by the observation's own evidence.
/// The belief is refreshed in every iteration, where the print does so only when it cancels users.
/// </summary>
internal sealed class EampEpKernel<TLane>(KernelSetup setup, CodebookFactors factors)
    : SpatialKernel<TLane>(setup, factors, hasIdleSymbol: true)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Each antenna's belief, with the users of one group in lanes.</summary>
    private readonly Row<Normal<TLane>> _moments = setup.Workspace.Scratch<Normal<TLane>>(factors.Patterns.Count);

    public override string Method => $"EAMP-EP on {Structure}";

    [MethodImpl(Compile.Hot)]
    protected override void SendMessages(UserGroup users)
    {
        TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Belief);
        Beliefs.Moments(users.First, _moments);
        foreach (int user in users)
        {
            for (int vector = UserLanes.FirstVector(user), end = UserLanes.FirstVector(user + 1); vector < end; vector++)
            {
                DivideBeliefs(user - users.First, vector);
            }
        }
    }

    /// <summary>(37) and (38), for the user whose beliefs are in one lane.</summary>
    [MethodImpl(Compile.Inline)]
    private void DivideBeliefs(nint lane, int vector)
    {
        Cursor<Normal<TLane>> beliefs = _moments.Walk();
        Cursor<ComplexLane<TLane>> gains = UserLanes.Gains[vector].Walk();
        Normal<TLane> sum = default;
        foreach (ref Exchange<TLane> antenna in Exchanges[vector])
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Division);
            Normal<TLane> symbol = beliefs.Next().Spread(lane).DividedBy(antenna.Evidence);
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Interference);
            sum += antenna.Signal = symbol.Through(gains.Next());
        }

        Residuals.Send(vector, slot: 0, sum);
    }
}
