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
            for (int vector = UserLanes.FirstVector(user); vector < UserLanes.FirstVector(user + 1); vector++)
            {
                ScoreSymbols(user, Evidence[vector]);
                SendMoments(user, vector);
            }
        }
    }

    /// <summary>The logarithms of the numerators of (32), and each antenna's maximum.</summary>
    [MethodImpl(Compile.Inline)]
    private void ScoreSymbols(int user, Row<Evidence<TLane>> own)
    {
        Alphabet<TLane> alphabet = Alphabet;
        Row<Quad<float>> totals = Beliefs.Totals[user];
        Grid<TransmitAntenna, Symbol, float> priors = Beliefs.Priors[user];
        Row<float> idle = Beliefs.IdlePriors[user];
        for (int antenna = 0; antenna < own.Length; antenna++)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Evidence);
            Evidence<TLane> evidence = Evidence<TLane>.Of(totals[antenna]) - own[antenna];
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.IdleWeights);
            _best[antenna] = alphabet.ScoreAll(evidence, priors[antenna], Scores[antenna], TLane.Of(idle[antenna]));
        }
    }

    /// <summary>(30) and (31).</summary>
    [MethodImpl(Compile.Inline)]
    private void SendMoments(int user, int vector)
    {
        Alphabet<TLane> alphabet = Alphabet;
        Row<float> idle = Beliefs.IdlePriors[user];
        Row<Normal<TLane>> signals = Signals[vector];
        Row<ComplexLane<TLane>> gains = UserLanes.Gains[vector];
        Normal<TLane> sum = default;
        for (int antenna = 0; antenna < signals.Length; antenna++)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.IdleMoments);
            Normal<TLane> symbol = alphabet.MomentsWithIdle(Scores[antenna], TLane.Of(idle[antenna]), _best[antenna]);
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Interference);
            sum += signals[antenna] = symbol.Through(gains[antenna]);
        }

        Residuals.Send(vector, slot: 0, sum);
    }
}
