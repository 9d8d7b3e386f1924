using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// What each antenna of each pair expects to leave in each observation. The <see cref="Printed"/> (23) and (24) of the STC/GSM-SCDMA
/// paper put back that one term, so every such node has to remember it. Nodes are in the order [first or second antenna, pair].
/// </summary>
/// <param name="workspace">The memory.</param>
/// <param name="lanes">The gains.</param>
/// <param name="antennas">The antenna of each node.</param>
/// <param name="slots">Z.</param>
internal readonly struct NodeSignals<TLane>(Workspace workspace, UserLanes<TLane> lanes, Grid<Stream, Pair, int> antennas, int slots)
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Grid<SampleVector, Slot, Stream, Pair, Normal<TLane>> _signals =
        new(workspace, lanes.Vectors, slots, antennas.Rows, antennas.Columns);

    private readonly Row<WeightedSums<TLane>> _sums = workspace.Scratch<WeightedSums<TLane>>(antennas.Columns);

    /// <summary>Each node's α and β of (23) and (24) in one vector of observations, and from them its terms of (27) and (28).</summary>
    [MethodImpl(Compile.Hot)]
    public void Hear(int vector, int slot, in Normal<TLane> residual, Row<Evidence<TLane>> evidence)
    {
        Normal<TLane> heard = residual;
        Row<ComplexLane<TLane>> gains = lanes.Gains[vector];
        Cursor<Normal<TLane>> signals = _signals[vector][slot].All.Walk();
        Cursor<Evidence<TLane>> terms = evidence.Walk();
        foreach (int antenna in antennas.All)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Interference);
            Normal<TLane> others = heard.Restoring(signals.Next());
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Evidence);
            terms.Next() = Evidence<TLane>.Through(gains[antenna], others);
        }
    }

    /// <summary>(29) and (30) for the first or second antenna of every pair. Returns the signal of them all together.</summary>
    [MethodImpl(Compile.Hot)]
    public Normal<TLane> Send(int vector, int slot, int side, Alphabet<TLane> alphabet, Row<TLane> scores, TLane best)
    {
        TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Moments);
        TLane scale = TLane.Of(1) / alphabet.WeighEach(scores, best, _sums);
        Row<ComplexLane<TLane>> gains = lanes.Gains[vector];
        Cursor<Normal<TLane>> signals = _signals[vector][slot][side].Walk();
        Cursor<WeightedSums<TLane>> sums = _sums.Walk();
        Normal<TLane> total = default;
        foreach (int antenna in antennas[side])
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Moments);
            Normal<TLane> symbol = sums.Next().Moments(scale);
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Interference);
            total += signals.Next() = symbol.Through(gains[antenna]);
        }

        return total;
    }
}
