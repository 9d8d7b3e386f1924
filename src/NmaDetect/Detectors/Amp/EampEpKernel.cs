using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// Algorithm 4: an antenna forms one belief, and answers each observation with that belief divided by the observation's own evidence.
/// The belief is refreshed once in <see cref="DetectorOptions.RefreshPeriod"/> iterations: in the print, when it cancels users. In between,
/// (37) and (38) divide the old belief, which at first is the prior, by the newest evidence.
/// </summary>
internal sealed class EampEpKernel<TLane>(KernelSetup setup, CodebookFactors factors)
    : SpatialKernel<TLane>(setup, factors, hasIdleSymbol: true, setup.Options.RefreshPeriod ?? 1)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Each antenna's belief, with users in lanes.</summary>
    private readonly Grid<UserVector, TransmitAntenna, Normal<TLane>> _moments =
        new(setup.Workspace, Layout.LanesFor<TLane>(setup.Graph.Users), factors.Patterns.Count);

    public override string Method => $"EAMP-EP on {Structure}";

    /// <summary>Line 11: (39) and (40).</summary>
    [MethodImpl(Compile.Hot)]
    protected override void RefreshBeliefs(UserGroup users)
    {
        TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Belief);
        Beliefs.Moments(users.First, _moments[users.First / TLane.Count]);
    }

    [MethodImpl(Compile.Hot)]
    protected override void SendMessages(UserGroup users)
    {
        Row<Normal<TLane>> moments = _moments[users.First / TLane.Count];
        foreach (int user in users)
        {
            for (int vector = UserLanes.FirstVector(user), end = UserLanes.FirstVector(user + 1); vector < end; vector++)
            {
                DivideBeliefs(moments, user - users.First, vector);
            }
        }
    }

    /// <summary>(37) and (38), for the user whose beliefs are in one lane.</summary>
    [MethodImpl(Compile.Inline)]
    private void DivideBeliefs(Row<Normal<TLane>> moments, nint lane, int vector)
    {
        Cursor<Normal<TLane>> beliefs = moments.Walk();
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
