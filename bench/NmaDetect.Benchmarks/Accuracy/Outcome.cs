namespace NmaDetect.Benchmarks.Accuracy;

internal enum Finding
{
    /// <summary>The whole interval is within the limit.</summary>
    Holds,

    /// <summary>The limit is inside the interval.</summary>
    TooFewErrors,

    /// <summary>Neither detector erred.</summary>
    NoErrors,

    /// <summary>The whole interval is beyond the limit.</summary>
    Fails,
}

/// <summary>What auto and mpa did on the same frames at one SNR. Errors are of bits, or with a code, of code blocks.</summary>
internal sealed class Outcome(double snr)
{
    /// <summary>In dB.</summary>
    public const double AllowedLoss = 0.1;

    /// <summary>A floor has no slope to turn errors into dB. There auto may have this many times the errors of mpa.</summary>
    public const double AllowedRatio = 1.05;

    /// <summary>The slope of mpa's curve is taken over this many dB.</summary>
    public const double SlopeStep = 0.5;

    public double Snr => snr;

    /// <summary>Those of auto against those of mpa.</summary>
    public PairedErrors Errors { get; } = new();

    /// <summary>Those of mpa with its noise raised by <see cref="SlopeStep"/>, against those without.</summary>
    public PairedErrors Noisier { get; } = new();

    /// <summary>The bits or code blocks that each detector was given.</summary>
    public long Trials { get; set; }

    /// <summary>The frames or code blocks in which mpa erred.</summary>
    public long Events { get; set; }

    /// <summary>The time in mpa over that in auto.</summary>
    public double SpeedUp { get; set; }

    /// <summary>How far auto is behind in dB. Its interval is unbounded unless the curve is known to fall.</summary>
    public Interval Loss
    {
        get
        {
            (Interval excess, Interval slope) = (Errors.LogRatio(Burst), Noisier.LogRatio(Burst));
            return slope.Low > 0
                ? new(
                    SlopeStep * excess.Value / slope.Value,
                    SlopeStep * Math.Min(excess.Low / slope.Low, excess.Low / slope.High),
                    SlopeStep * Math.Max(excess.High / slope.Low, excess.High / slope.High))
                : new(double.NaN, double.NegativeInfinity, double.PositiveInfinity);
        }
    }

    /// <summary>The errors of auto over those of mpa.</summary>
    public Interval Ratio => Errors.LogRatio(Burst).Exp();

    /// <summary>Whether it is judged by <see cref="Loss"/>, and not by <see cref="Ratio"/>.</summary>
    public bool HasSlope => double.IsFinite(Loss.Width);

    public Finding Finding => Errors is { Candidate: 0, Reference: 0 } ? Finding.NoErrors
        : HasSlope ? Judge(Loss, AllowedLoss)
        : Judge(Ratio, AllowedRatio);

    /// <summary>What it is judged by, as text.</summary>
    public string Figure => HasSlope
        ? $"{Signed(Loss.Value)} dB ({Signed(Loss.Low)} to {Signed(Loss.High)})"
        : $"× {Ratio.Value:0.00} ({Ratio.Low:0.00} to {Ratio.High:0.00})";

    private double Burst => Events > 0 ? (double)Errors.Reference / Events : 1;

    public override string ToString()
    {
        string counts = $"{snr:0.##}: {Errors.Candidate} / {Errors.Reference}";
        return Finding switch
        {
            Finding.NoErrors => $"{snr:0.##}: none in {Trials:0e0}",
            Finding.TooFewErrors => $"{counts}, too few errors",
            Finding.Fails => $"{counts}, {Figure}, **fails**",
            _ => $"{counts}, {Figure}",
        };
    }

    private static string Signed(double decibels) => $"{decibels:+0.00;−0.00;0.00}";

    private static Finding Judge(Interval interval, double limit) =>
        interval.High <= limit ? Finding.Holds : interval.Low > limit ? Finding.Fails : Finding.TooFewErrors;
}
