using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// Algorithm 3: each antenna weighs its symbols against being idle, and reliable users are cancelled. The prior of the algorithm's first
/// line stays in (32) and (33) in every iteration; without it the error rate floors near 5e-4.
/// </summary>
internal sealed class EampKernel<TLane>(KernelSetup setup, CodebookFactors factors)
    : SpatialKernel<TLane>(setup, factors, hasIdleSymbol: true)
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Row<TLane> _best = setup.Workspace.Scratch<TLane>(factors.Patterns.Count);

    public override string Method => $"EAMP on {Structure}";

    [MethodImpl(Compile.Hot)]
    protected override void SendMessages(UserGroup users)
    {
        foreach (int user in users)
        {
            ref UserAntennas antennas = ref Beliefs.Users[user];
            for (int vector = UserLanes.FirstVector(user), end = UserLanes.FirstVector(user + 1); vector < end; vector++)
            {
                Row<Exchange<TLane>> exchanges = Exchanges[vector];
                ScoreSymbols(antennas, exchanges);
                Residuals.Send(vector, slot: 0, SendMoments(antennas, exchanges, UserLanes.Gains[vector].Walk()));
            }
        }
    }

    /// <summary>The logarithms of the numerators of (32), and each antenna's maximum.</summary>
    [MethodImpl(Compile.Inline)]
    private void ScoreSymbols(in UserAntennas user, Row<Exchange<TLane>> exchanges)
    {
        Alphabet<TLane> alphabet = Alphabet;
        Cursor<Quad<float>> totals = user.Totals.Walk();
        Cursor<float> priors = user.Priors.Walk(), idle = user.IdlePriors.Walk();
        Cursor<TLane> scores = Scores.All.Walk(), best = _best.Walk();
        foreach (ref Exchange<TLane> antenna in exchanges)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Evidence);
            Evidence<TLane> evidence = Evidence<TLane>.Of(totals.Next()) - antenna.Evidence;
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.IdleWeights);
            best.Next() = alphabet.ScoreAll(evidence, ref priors, ref scores, TLane.Of(idle.Next()));
        }
    }

    /// <summary>(30) and (31). Returns the signal of all antennas together.</summary>
    [MethodImpl(Compile.Inline)]
    private Normal<TLane> SendMoments(in UserAntennas user, Row<Exchange<TLane>> exchanges, Cursor<ComplexLane<TLane>> gains)
    {
        Alphabet<TLane> alphabet = Alphabet;
        Cursor<float> idle = user.IdlePriors.Walk();
        Cursor<TLane> scores = Scores.All.Walk(), best = _best.Walk();
        Normal<TLane> sum = default;
        foreach (ref Exchange<TLane> antenna in exchanges)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.IdleMoments);
            Normal<TLane> symbol = alphabet.MomentsWithIdle(ref scores, TLane.Of(idle.Next()), best.Next());
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Interference);
            sum += antenna.Signal = symbol.Through(gains.Next());
        }

        return sum;
    }
}
