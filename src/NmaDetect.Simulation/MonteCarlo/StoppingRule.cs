namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// When a point ends. Apart from the time limit, it is a function of the counts alone, asked after each block in the order of the
/// blocks. So a point ends at the same frame however its blocks were shared out or interrupted. A limit of 0 is no limit.
/// </summary>
internal sealed record StoppingRule(Experiment Experiment, long Samples, long Errors, double RelativeWidth, double Floor, double Seconds)
{
    /// <summary>A point that ended at its first error would show a BER set by the floor, and bend the end of its curve down.</summary>
    private const long ErrorsAtFloor = 10;

    /// <summary>The blocks that hold <see cref="Samples"/>; the last may be used in part.</summary>
    public long Blocks => (Samples + Experiment.SamplesPerBlock - 1) / Experiment.SamplesPerBlock;

    public StopReason Check(Counts counts, double seconds = 0)
    {
        if (counts.Samples == 0)
        {
            return StopReason.Unfinished;
        }

        // A run that `frames` cut within a block, and that is now extended, must finish the block as an unbroken run would.
        bool atBlockEnd = counts.Samples % Experiment.SamplesPerBlock == 0;
        BerEstimate estimate = BerEstimate.Of(counts, Experiment.BitsPerSample);
        bool isWorthPlotting = counts.FrameErrors >= ErrorsAtFloor || BerEstimate.BoundWithoutErrors(counts.Samples) < Floor;
        StopReason reason = atBlockEnd && Errors > 0 && counts.FrameErrors >= Errors ? StopReason.Errors
            : atBlockEnd && estimate.High - estimate.Low < RelativeWidth * estimate.Ber ? StopReason.Width
            : atBlockEnd && estimate.High < Floor && isWorthPlotting ? StopReason.Floor
            : counts.Samples >= Samples ? StopReason.Frames
            : StopReason.Unfinished;
        return reason != StopReason.Unfinished ? (estimate.Ber < Floor ? StopReason.Floor : reason)
            : Seconds > 0 && seconds >= Seconds ? StopReason.Time
            : StopReason.Unfinished;
    }

    /// <summary>A guess at the samples still to come, from the errors so far.</summary>
    public double SamplesLeft(Counts counts) => Errors > 0 && counts.FrameErrors > 0
        ? Math.Min(Samples - counts.Samples, (double)(Errors - counts.FrameErrors) / counts.FrameErrors * counts.Samples)
        : Samples - counts.Samples;
}
