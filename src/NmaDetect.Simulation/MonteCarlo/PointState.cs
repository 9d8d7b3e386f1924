namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>How far one detector has come at one noise level. Its counts cover the samples from the first on, with no gaps.</summary>
internal sealed class PointState(RunPlan plan, int detector, ResultPoint level)
{
    /// <summary>Whether some frames come from a release that counted neither users nor symbols. Those counts then stay unknown.</summary>
    private bool _lacksDetails;

    /// <summary>An index into <see cref="RunPlan.Detectors"/>.</summary>
    public int Detector => detector;

    public ResultPoint Level => level;

    public Counts Counts { get; } = plan.Experiment.CreateCounts(plan.Detectors[detector].IterationsCounted);

    public double Seconds { get; set; }

    public StopReason StoppedBy => plan.Rule.Check(Counts, Seconds);

    /// <summary>Whether higher SNRs are skipped. A point that ran out of time keeps that as its reason, so its BER is what tells.</summary>
    public bool EndsCurve => StoppedBy != StopReason.Unfinished && plan.Rule.IsBelowFloor(Counts);

    public long NextBlock => Counts.Samples / plan.Experiment.SamplesPerBlock;

    /// <summary>Takes up the counts of an earlier run.</summary>
    public void Restore(SimulationPoint point)
    {
        Counts.Samples = point.Frames / plan.Experiment.FramesPerSample;
        (Counts.BitErrors, Counts.FrameErrors, Counts.SquaredBitErrors) = (point.BitErrors, point.FrameErrors, point.SquaredBitErrors);
        Counts.DetectorNanoseconds = (long)(point.DetectorSeconds * 1e9);
        point.BitErrorsPerIteration?.ToArray().CopyTo(Counts.BitErrorsPerIteration);
        _lacksDetails = point.UserBitErrors?.Count != Counts.UserBitErrors.Length;
        if (!_lacksDetails)
        {
            point.UserBitErrors!.ToArray().CopyTo(Counts.UserBitErrors);
            Counts.SymbolErrors = point.SymbolErrors ?? 0;
        }

        if (Counts.IsWeighted && !Counts.Weighted.TryAdd(point.Weighted))
        {
            throw new InputException($"The weighted sums of {point.Detector} at {plan.Sweep.Position(point)} dB are damaged.");
        }

        Seconds = point.Seconds;
    }

    public SimulationPoint ToPoint()
    {
        Experiment experiment = plan.Experiment;
        BerEstimate estimate = BerEstimate.Of(Counts, experiment.BitsPerSample, experiment.Quantile);
        long? codeBlocks = Counts.Samples * experiment.CodeBlocksPerSample;
        long frames = Counts.Samples * experiment.FramesPerSample;
        long? symbolErrors = _lacksDetails || codeBlocks is not null ? null : Counts.SymbolErrors;
        SimulationPoint point = new()
        {
            SnrDb = level.SnrDb,
            Ebn0Db = level.Ebn0Db,
            N0 = level.N0,
            Detector = plan.Detectors[detector].Name,
            Frames = frames,
            Bits = Counts.Samples * experiment.BitsPerSample,
            BitErrors = Counts.BitErrors,
            FrameErrors = Counts.FrameErrors,
            Ber = estimate.Ber,
            BerLow = estimate.Low,
            BerHigh = estimate.High,
            Fer = (double)Counts.FrameErrors / Math.Max(codeBlocks ?? frames, 1),
            StoppedBy = StoppedBy,
            Seconds = Seconds,
            DetectorSeconds = Counts.DetectorNanoseconds / 1e9,
            Iterations = plan.Detectors[detector].Iterations,
            Method = plan.Detectors[detector].Method,
            CodeBlocks = codeBlocks,
            SquaredBitErrors = Counts.SquaredBitErrors,
            BitErrorsPerIteration = Counts.BitErrorsPerIteration.IsEmpty ? null : Counts.BitErrorsPerIteration.ToArray(),
            UserBitErrors = _lacksDetails ? null : Counts.UserBitErrors.ToArray(),
            UserBer = _lacksDetails ? null : UserRates(user => Counts.UserBitErrors[user]),
            SymbolErrors = symbolErrors,
            Warning = frames > 0 && Counts.Samples < experiment.FewestSamples
                ? $"The rate may be too low: it rests on fewer than {experiment.FewestSamples} random codes."
                : null,
            Ser = (double?)symbolErrors / Math.Max(frames * plan.Link.SymbolsPerFrame, 1),
        };
        return experiment.IsWeighted && frames > 0 ? WithWeights(point, new(Counts, experiment)) : point;
    }

    private SimulationPoint WithWeights(SimulationPoint point, WeightedEstimate estimate)
    {
        (double ber, double low, double high) = estimate.Interval;
        return point with
        {
            Ber = ber,
            BerLow = low,
            BerHigh = high,
            Fer = Counts.Weighted[Sum.FrameErrors].Value / point.Frames,
            Ser = Counts.Weighted[Sum.SymbolErrors].Value / point.Frames / plan.Link.SymbolsPerFrame,
            UserBer = UserRates(estimate.BitErrorsOf),
            Warning = point.Warning ?? estimate.Warning(plan.Detectors[detector].Optimality),
            Weighted = Counts.Weighted.ToText(),
        };
    }

    /// <summary>On a 2 × 1 downlink, users can differ in their number of streams, or have none.</summary>
    private double?[] UserRates(Func<int, double?> errorsOf)
    {
        double bitsPerSymbol = (double)Counts.Samples * plan.Experiment.BitsPerSample / plan.Link.SymbolsPerFrame;
        double[] bits = new double[plan.Link.Users];
        for (int symbol = 0; symbol < plan.Link.SymbolsPerFrame; symbol++)
        {
            bits[plan.Link.UserOf(symbol)] += bitsPerSymbol;
        }

        return [.. bits.Select((sent, user) => sent > 0 ? errorsOf(user) / sent : null)];
    }
}
