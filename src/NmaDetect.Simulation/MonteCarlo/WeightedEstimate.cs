namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>What the weighted sums of a point say, and how far that can be trusted.</summary>
/// <remarks>
/// Errors that the sampler does not aim at are met rarely and weigh much, so a run that has met none looks precise and is too low.
/// Two things limit how much of the rate they can be: the share of the events that is left out, and the plain frames, which would have
/// met any errors that are common enough. The interval includes the smaller limit, and a point is vouched for only if that is small.
/// </remarks>
internal readonly struct WeightedEstimate
{
    /// <summary>The share of the rate that may be unseen, or belong to no event.</summary>
    private const double Tolerance = 0.1;

    /// <summary>With fewer effective errors, the variance is itself barely known.</summary>
    private const double LeastErrors = 30, LeastErrorsOfUser = 10;

    private readonly Counts _counts;
    private readonly double _bitErrors, _unseen, _deviation, _bitsPerFrame;

    public WeightedEstimate(Counts counts, int bitsPerFrame)
    {
        WeightedSums sums = counts.Weighted;
        double frames = counts.Samples, squares = sums.SquaredBitErrors.Value;
        (_counts, _bitErrors, _bitsPerFrame) = (counts, sums.BitErrors.Value, bitsPerFrame);
        EffectiveErrors = Effective(_bitErrors, squares);
        _deviation = Math.Sqrt(Math.Max((1 / EffectiveErrors) - (1 / frames), 0) * frames / Math.Max(frames - 1, 1));
        HasUnexplainedErrors = sums.UnexplainedBitErrors.Value > Tolerance * _bitErrors;
        double leftOut = sums.LeftOut.Value / frames;
        _unseen = Math.Min(HasUnexplainedErrors || leftOut >= 1 ? double.PositiveInfinity : leftOut, UnseenFrames / Fer);
    }

    /// <summary>The number of equal errors that would give this precision (Kish).</summary>
    public double EffectiveErrors { get; }

    public double Fer => _counts.Weighted.FrameErrors.Value / _counts.Samples;

    public bool IsVouchedFor => EffectiveErrors >= LeastErrors && _unseen <= Tolerance;

    /// <summary>A normal interval on the logarithm, since weights are skewed. Its top includes what may be unseen.</summary>
    public BerEstimate Interval
    {
        get
        {
            double ber = _bitErrors / _counts.Samples / _bitsPerFrame, factor = Math.Exp(BerEstimate.Quantile * _deviation);
            return EffectiveErrors == 0 ? new(0, 0, UnseenFrames) : new(ber, ber / factor, Math.Min(ber * (factor + _unseen), 1));
        }
    }

    private bool HasUnexplainedErrors { get; }

    /// <summary>The highest rate of bad frames that the plain frames may all have missed.</summary>
    private double UnseenFrames => BerEstimate.BoundWithoutErrors((long)_counts.Weighted.PlainFrames.Value);

    /// <summary>Why the point may not be trusted, or null.</summary>
    /// <param name="doubt">From <see cref="Doubts"/>.</param>
    public string? Warning(string? doubt)
    {
        string? cause = IsVouchedFor ? null
            : _counts.Weighted.PlainFrames.Value == _counts.Samples ? null
            : _unseen <= Tolerance ? null
            : doubt ?? (HasUnexplainedErrors ? "the detector errs where no event of the sampler is near"
                : EffectiveErrors == 0 ? null
                : "this system has more error events than the sampler can aim at");
        return IsVouchedFor ? null
            : cause is null ? "The rate may be too low: it rests on too few errors. Run more frames."
            : $"The rate may be too low: {cause}, and the plain frames are too few to show them.";
    }

    /// <summary>A user's weighted bit errors, or null if they are few, or small beside what may be unseen.</summary>
    public double? BitErrorsOf(int user)
    {
        double errors = _counts.Weighted.BitErrorsOf(user).Value;
        bool isKnown = Effective(errors, _counts.Weighted.SquaredBitErrorsOf(user).Value) >= LeastErrorsOfUser;
        return isKnown && errors * _counts.UserBitErrors.Length >= Math.Min(_unseen, Tolerance) * _bitErrors ? errors : null;
    }

    private static double Effective(double sum, double squares) => squares > 0 ? sum * sum / squares : 0;
}
