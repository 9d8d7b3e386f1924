using NmaDetect.Simulation.Complexity;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>The FLOPs of a frame.</summary>
/// <param name="Formula">By the formula of the detector's paper; null if no paper prices it. All MPAs share one.</param>
/// <param name="Counted">As the counting lane saw them on the timed frames; null if that would take too long.</param>
internal readonly record struct Flops(double? Formula, double? Counted)
{
    /// <summary>A mean takes as many frames as come to this many operations, a second or two of the counting lane.</summary>
    private const double Operations = 1e8;

    /// <summary>The counting lane is some twenty times slower than the timed code.</summary>
    private const double LongestNanoseconds = 250e6;

    private static readonly Dictionary<(Workload, DetectorKind, bool), Flops> s_known = [];

    /// <summary>A count does not depend on the vector width or on the frames in a call, so cases share theirs.</summary>
    public static Flops Of(DetectorCase timed, double nanosecondsPerFrame)
    {
        (Workload, DetectorKind, bool) key = (timed.Workload, timed.Kind, timed.NothingSkipped);
        return s_known.TryGetValue(key, out Flops known) && known.Counted is not null
            ? known
            : s_known[key] = Find(timed, isAffordable: nanosecondsPerFrame <= LongestNanoseconds);
    }

    private static Flops Find(DetectorCase timed, bool isAffordable)
    {
        FrameSample sample = FrameSample.Of(timed.Workload.Link, timed.Workload.Block);
        (DetectorKind kind, DetectorOptions options) = (timed.Kind, timed.Options);
        if (kind is DetectorKind.Amp or DetectorKind.Eamp or DetectorKind.EampEp)
        {
            // The formulas of the cancelling detectors need the edges that were left in the counted run.
            DetectorCost cost = DetectorCost.Of(kind, sample, options);
            return new(cost.FormulaPerFrame, cost.CountedPerFrame);
        }

        double? formula = kind.IsMpa() ? DetectorCost.Of(kind, sample, options, counts: false).FormulaPerFrame : null;
        Count? count = kind == DetectorKind.MpaLiteral || timed.NothingSkipped ? new OperationCounter(sample).Count(kind, options)
            : isAffordable ? MeanOfFirstFrames(sample, kind, options)
            : null;
        return new(formula, count?.Total.Flops);
    }

    private static Count MeanOfFirstFrames(FrameSample sample, DetectorKind kind, DetectorOptions options)
    {
        Count first = sample.Count(kind, options, frames: 1);
        int frames = (int)Math.Min(sample.Frames, Operations / (first.Total.Flops + first.Total.Comparisons));
        return frames > 1 ? sample.Count(kind, options, frames) : first;
    }
}
