namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// When a point ends. Apart from the time limit, it is a function of the counts alone, asked after each block in the order of the
/// blocks. So a point ends at the same frame however its blocks were shared out or interrupted. A limit of 0 is no limit.
/// </summary>
internal sealed record StoppingRule(Experiment Experiment, long Samples, long Errors, double RelativeWidth, double Floor, double Seconds)
{
    /// <summary>
    /// A point that ended at its first error would show a BER set by the floor, and bend the end of its curve down. With null, the
    /// floor ends a curve but no point.
    /// </summary>
    public long? ErrorsAtFloor { get; init; } = 10;

    /// <summary>Whether a weighted rate below the floor ends its curve even if it is marked, which bounds the time of a curve.</summary>
    public bool EndsAtMarkedFloor { get; init; }

    /// <summary>The blocks that hold <see cref="Samples"/>; the last may be used in part.</summary>
    public long Blocks => (Samples + Experiment.SamplesPerBlock - 1) / Experiment.SamplesPerBlock;

    public StopReason Check(Counts counts, double seconds = 0)
    {
        if (counts.Samples == 0)
        {
            return StopReason.Unfinished;
        }

        // A run that `frames` cut within a block, and that is now extended, must finish the block as an unbroken run would.
        StopReason reason = counts.Samples % Experiment.SamplesPerBlock != 0 ? StopReason.Unfinished
            : counts.Samples < Experiment.FewestSamples ? StopReason.Unfinished
            : Weigh(counts) is { } weighted ? CheckWeighted(weighted)
            : CheckPlain(counts);
        reason = reason == StopReason.Unfinished && counts.Samples >= Samples ? StopReason.Frames : reason;
        return reason != StopReason.Unfinished ? (IsBelowFloor(counts) ? StopReason.Floor : reason)
            : Seconds > 0 && seconds >= Seconds ? StopReason.Time
            : StopReason.Unfinished;
    }

    /// <summary>A weighted rate that may be too low says nothing of the floor.</summary>
    public bool IsBelowFloor(Counts counts) => Weigh(counts) is { } weighted
        ? (weighted.IsVouchedFor || EndsAtMarkedFloor) && weighted.Interval.Ber < Floor
        : BerEstimate.Of(counts, Experiment.BitsPerSample).Ber < Floor;

    /// <summary>A guess at the samples still to come, from the errors so far.</summary>
    public double SamplesLeft(Counts counts)
    {
        double growth = Errors > 0 && counts.FrameErrors > 0 ? (double)Errors / counts.FrameErrors : double.PositiveInfinity;
        if (Weigh(counts) is { EffectiveErrors: > 0 } weighted)
        {
            // A point can have its errors and still wait for the sampler to vouch for it.
            double wanted = Errors > 0 ? Errors : Math.Pow(2 * Experiment.Quantile / RelativeWidth, 2);
            growth = Math.Max(wanted / weighted.EffectiveErrors, 1.2);
        }

        double left = Math.Max((growth - 1) * Math.Max(counts.Samples, 1), Experiment.FewestSamples - counts.Samples);
        return Math.Min(Samples - counts.Samples, left);
    }

    private WeightedEstimate? Weigh(Counts counts) => Experiment.IsWeighted ? new(counts, Experiment) : null;

    private StopReason CheckPlain(Counts counts)
    {
        BerEstimate estimate = BerEstimate.Of(counts, Experiment.BitsPerSample, Experiment.Quantile);
        bool isWorthPlotting = counts.FrameErrors >= ErrorsAtFloor || BerEstimate.BoundWithoutErrors(counts.Samples) < Floor;
        return Errors > 0 && counts.FrameErrors >= Errors ? StopReason.Errors
            : estimate.High - estimate.Low < RelativeWidth * estimate.Ber ? StopReason.Width
            : estimate.High < Floor && isWorthPlotting && ErrorsAtFloor is not null ? StopReason.Floor
            : StopReason.Unfinished;
    }

    /// <summary>
    /// A point goes on until the sampler vouches for it. One below the floor costs no more than another, so it is finished too. The
    /// upper side of the interval is the wider, and must be within half the width.
    /// </summary>
    private StopReason CheckWeighted(WeightedEstimate weighted) =>
        !weighted.IsVouchedFor ? StopReason.Unfinished
        : Errors > 0 && weighted.EffectiveErrors >= Errors ? StopReason.Errors
        : weighted.Interval is var (ber, _, high) && 2 * (high - ber) < RelativeWidth * ber ? StopReason.Width
        : StopReason.Unfinished;
}
