using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// Algorithm 2, the paper's baseline, as printed: the symbols of all of a user's antennas compete by their normalised Gaussian densities,
/// and no antenna can say that it is idle. That costs about 3 dB.
/// </summary>
internal sealed class SpatialAmpKernel<TLane>(KernelSetup setup, CodebookFactors factors)
    : SpatialKernel<TLane>(setup, factors, hasIdleSymbol: false)
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Row<WeightedSums<TLane>> _sums = setup.Workspace.Scratch<WeightedSums<TLane>>(factors.Patterns.Count);

    public override string Method => $"AMP on {Structure}";

    [MethodImpl(Compile.Hot)]
    protected override void SendMessages(UserGroup users)
    {
        Alphabet<TLane> alphabet = Alphabet;
        foreach (int user in users)
        {
            ref UserAntennas antennas = ref Beliefs.Users[user];
            for (int vector = UserLanes.FirstVector(user), end = UserLanes.FirstVector(user + 1); vector < end; vector++)
            {
                TLane best = ScoreSymbols(antennas, vector);
                TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Moments);
                SendMoments(vector, TLane.Of(1) / alphabet.WeighEach(Scores.All, best, _sums));
            }
        }
    }

    /// <summary>The logarithms of the numerators of (22), and their maximum.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane ScoreSymbols(in UserAntennas user, int vector)
    {
        Alphabet<TLane> alphabet = Alphabet;
        Cursor<Quad<float>> totals = user.Totals.Walk();
        Cursor<float> priors = user.Priors.Walk();
        Cursor<TLane> scores = Scores.All.Walk();
        TLane best = TLane.Of(float.MinValue);
        foreach (ref Exchange<TLane> antenna in Exchanges[vector])
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Evidence);
            Evidence<TLane> evidence = Evidence<TLane>.Of(totals.Next()).Without(antenna.Evidence);
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Weights);
            best = alphabet.ScoreDensities(evidence, ref priors, ref scores, best);
        }

        return best;
    }

    /// <summary>(25) and (26). An antenna's weights add up to some W below 1, so Σ |s − μ|² η is Σ |s|² η − (2 − W) |μ|².</summary>
    [MethodImpl(Compile.Inline)]
    private void SendMoments(int vector, TLane scale)
    {
        Cursor<Exchange<TLane>> antennas = Exchanges[vector].Walk();
        Cursor<ComplexLane<TLane>> gains = UserLanes.Gains[vector].Walk();
        Normal<TLane> sum = default;
        foreach (ref WeightedSums<TLane> sums in _sums)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Moments);
            ComplexLane<TLane> mean = sums.First * scale;
            TLane variance = TLane.SubtractProduct(TLane.SubtractProduct(sums.Mass, scale, TLane.Of(2)), mean.Power, sums.Second * scale);
            TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Interference);
            sum += antennas.Next().Signal = new Normal<TLane>(mean, TLane.Max(variance, TLane.Of(0))).Through(gains.Next());
        }

        Residuals.Send(vector, slot: 0, sum);
    }
}
