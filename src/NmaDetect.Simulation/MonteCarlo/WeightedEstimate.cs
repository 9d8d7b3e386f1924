using NmaDetect.Detectors.Common;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>What the weighted sums of a point say, and how far that can be trusted.</summary>
/// <remarks>
/// Errors that the sampler does not aim at are met rarely and weigh much, so a run that has met none looks precise and is too low.
/// Two things limit how much of the rate they can be: the share that the list of events leaves out, and the frames that are not
/// tilted, which meet any errors that are common enough. The interval includes the smaller limit, and the sampler vouches for a point
/// only if that is small.
/// </remarks>
internal readonly struct WeightedEstimate
{
    /// <summary>The share of the rate that may be unseen.</summary>
    private const double Tolerance = 0.1;

    /// <summary>Frames that should have met this many errors of some kind meet none with a probability of 5%.</summary>
    private const double Missed = 3;

    /// <summary>With fewer effective errors, the variance is itself barely known.</summary>
    private const double LeastErrors = 30, LeastErrorsOfUser = 10;

    /// <summary>The frames that must have looked for an MPA's own errors: this many for each one found, and at most.</summary>
    private const double ProbesPerOwnError = 1 << 13, MostProbes = 1 << 17;

    private readonly Counts _counts;
    private readonly Experiment _experiment;
    private readonly double _bitErrors, _deviation, _leftOut, _ownErrors, _unseen;

    public WeightedEstimate(Counts counts, Experiment experiment)
    {
        (_counts, _experiment) = (counts, experiment);
        double samples = counts.Samples;
        (_bitErrors, _leftOut) = (Total(Sum.BitErrors), Total(Sum.LeftOut) / Frames);
        EffectiveErrors = Effective(_bitErrors, Total(Sum.SquaredBitErrors));
        _deviation = Math.Sqrt(Math.Max((1 / EffectiveErrors) - (1 / samples), 0) * samples / Math.Max(samples - 1, 1));

        // Most of the weight of a detector's own errors is in few frames, so those that were met stand for more.
        _ownErrors = HasProbed && _bitErrors > 0 ? Missed * Total(Sum.OwnBitErrors) / _bitErrors : double.PositiveInfinity;
        double byEvents = _leftOut + _ownErrors <= Tolerance ? _leftOut + _ownErrors : double.PositiveInfinity;
        _unseen = Math.Min(byEvents, Missed / Effective(Total(Sum.FrameErrors), Total(Sum.UntiltedSquares)));
    }

    /// <summary>The number of equal errors that would give this precision (Kish).</summary>
    public double EffectiveErrors { get; }

    public bool IsVouchedFor => EffectiveErrors >= LeastErrors && _unseen <= Tolerance;

    /// <summary>A normal interval on the logarithm, since weights are skewed. Its top includes what may be unseen.</summary>
    public BerEstimate Interval
    {
        get
        {
            double ber = _bitErrors / _counts.Samples / _experiment.BitsPerSample;
            double factor = Math.Exp(_experiment.Quantile * _deviation);
            return EffectiveErrors == 0
                ? new(0, 0, BerEstimate.BoundWithoutErrors((long)Total(Sum.PlainFrames) / _experiment.FramesPerSample))
                : new(ber, ber / factor, Math.Min(ber * (factor + _unseen), 1));
        }
    }

    private long Frames => _counts.Samples * _experiment.FramesPerSample;

    /// <summary>
    /// Whether enough frames have looked for an MPA's own errors. Where users share their gains they are expected, as if one had been
    /// found. On a steady channel they do not thin out with the SNR as fades do, so once one is found, only heat can follow them.
    /// </summary>
    private bool HasProbed
    {
        get
        {
            (GainModel gains, double probes, double found) = (_experiment.Sampler!.Model, Total(Sum.Probes), Total(Sum.OwnErrorFrames));
            bool lacksHeat = gains.IsSteady && found > 0 && probes == Total(Sum.PlainFrames);
            double wanted = Math.Min(ProbesPerOwnError * (found + (gains.HasCommonGains ? 1 : 0)), MostProbes);
            return probes == 0 || (!lacksHeat && probes >= wanted);
        }
    }

    /// <summary>Why the point may not be trusted, or null.</summary>
    /// <param name="optimality">That of the detector.</param>
    public string? Warning(Optimality optimality)
    {
        string? cause = _unseen <= Tolerance || Total(Sum.PlainFrames) == Frames || EffectiveErrors == 0 ? null
            : !_experiment.Sampler!.KnowsGains ? "estimation error causes errors"
            : optimality == Optimality.Unknown ? "this detector may make errors of its own"
            : _leftOut <= Tolerance && _ownErrors > _leftOut ? "on this channel the detector can make errors of its own"
            : "many users can err at once, in ways";
        return IsVouchedFor ? null
            : cause is null ? "The rate may be too low: it rests on too few errors."
            : $"The rate may be too low: {cause} that the sampler does not aim at, and the frames are too few to rule those out.";
    }

    /// <summary>A user's weighted bit errors. Null if they are few, or small beside what may be unseen and so be this user's.</summary>
    public double? BitErrorsOf(int user)
    {
        double errors = _counts.Weighted[Sum.BitErrors, user].Value;
        bool isKnown = Effective(errors, _counts.Weighted[Sum.SquaredBitErrors, user].Value) >= LeastErrorsOfUser;
        return isKnown && errors * _counts.UserBitErrors.Length >= Math.Min(_unseen, Tolerance) * _bitErrors ? errors : null;
    }

    private static double Effective(double sum, double squares) => squares > 0 ? sum * sum / squares : 0;

    private double Total(Sum sum) => _counts.Weighted[sum].Value;
}
