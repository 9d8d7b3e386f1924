using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>What the detectors that approximate messages by Gaussians share.</summary>
internal static class Gaussians
{
    /// <summary>
    /// These kernels take the noise as no more than 60 dB below a frame's largest sample. A variance is a difference of squares, good to
    /// 2^-24 of them, so at a higher SNR its rounding would pass for evidence.
    /// </summary>
    public const float LargestSample = 1 << 10;
}

/// <summary>A circular complex Gaussian, by its moments: what a user tells an observation, and what is left of the observation.</summary>
[method: MethodImpl(Compile.Inline)]
internal struct Normal<TLane>(ComplexLane<TLane> mean, TLane variance)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>A divisor below this counts as negative: it is mostly rounding.</summary>
    private const float SmallestDivisor = 1f / (1 << 20);

    public ComplexLane<TLane> Mean = mean;
    public TLane Variance = variance;

    /// <summary>The sum of two independent variables.</summary>
    [MethodImpl(Compile.Inline)]
    public static Normal<TLane> operator +(Normal<TLane> left, Normal<TLane> right) =>
        new(left.Mean + right.Mean, left.Variance + right.Variance);

    /// <summary>The variable of one lane, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public Normal<TLane> Spread(nint lane) =>
        new(new(TLane.Of(Mean.Real.Lane(lane)), TLane.Of(Mean.Imaginary.Lane(lane))), TLane.Of(Variance.Lane(lane)));

    /// <summary>This variable as seen through a gain.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly Normal<TLane> Through(ComplexLane<TLane> gain) => new(gain * Mean, gain.Power * Variance);

    /// <summary>This residual with an independent signal taken out: the mean falls and the variance grows.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly Normal<TLane> Minus(Normal<TLane> signal) => new(Mean - signal.Mean, Variance + signal.Variance);

    /// <summary>
    /// Undoes <see cref="Minus"/> for the receiver's own signal, which gives the papers' α and β. The noise has a variance of 1 or
    /// more, and rounding must not take β below that.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public readonly Normal<TLane> Restoring(Normal<TLane> own) => new(Mean + own.Mean, TLane.Max(Variance - own.Variance, TLane.Of(1)));

    /// <summary>
    /// The step of expectation propagation: this belief without one piece of evidence. The mean is (μ − τq) / (1 − τp) and the variance
    /// τ / (1 − τp), a form in which a certain belief needs no care. Where that variance would be negative, it is the belief itself.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public readonly Normal<TLane> DividedBy(Evidence<TLane> own)
    {
        TLane one = TLane.Of(1), divisor = TLane.SubtractProduct(Variance, own.Precision, one);
        TLane scale = TLane.Reciprocal(TLane.IfGreater(divisor, TLane.Of(SmallestDivisor), divisor, one));
        TLane share = TLane.IfGreater(divisor, TLane.Of(SmallestDivisor), Variance, TLane.Of(0));
        return new(Mean.Minus(own.Match, share) * scale, Variance * scale);
    }
}

/// <summary>
/// What observations say about a symbol s: the likelihood ratio exp(2 Re(s* q) − |s|² p) against silence, with q = Σ h* α / β and
/// p = Σ |h|² / β. The papers' mean and variance are q / p and 1 / p; in this form evidence adds up and needs no division.
/// </summary>
[method: MethodImpl(Compile.Inline)]
internal struct Evidence<TLane>(ComplexLane<TLane> match, TLane precision)
    where TLane : unmanaged, ILane<TLane>
{
    private const float SmallestPrecision = 1e-20f;

    /// <summary>What is left of a total once its largest part is taken out is mostly rounding, below this share of it.</summary>
    private const float SmallestShare = 1f / (1 << 20);

    /// <summary>q.</summary>
    public ComplexLane<TLane> Match = match;

    /// <summary>p.</summary>
    public TLane Precision = precision;

    /// <summary>
    /// log₂ of the normalised density N(0; q/p, 1/p), but for its π: what turns a likelihood ratio into a density. With no evidence at all
    /// it is the same small number for every antenna.
    /// </summary>
    public readonly TLane LogDensityAtZero
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            TLane precision = TLane.Max(Precision, TLane.Of(SmallestPrecision));
            ComplexLane<TLane> mean = Match * (TLane.Of(Log2Domain.BitsPerNat) / precision);
            return TLane.SubtractProduct(
                mean.Real, Match.Real, TLane.SubtractProduct(mean.Imaginary, Match.Imaginary, TLane.Log2(precision)));
        }
    }

    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> operator +(Evidence<TLane> left, Evidence<TLane> right) =>
        new(left.Match + right.Match, left.Precision + right.Precision);

    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> operator -(Evidence<TLane> left, Evidence<TLane> right) =>
        new(left.Match - right.Match, left.Precision - right.Precision);

    /// <summary>What one observation says of the symbol behind a gain, given its α and β.</summary>
    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> Through(ComplexLane<TLane> gain, Normal<TLane> others)
    {
        TLane weight = TLane.Reciprocal(others.Variance);
        return new(gain.ConjugateTimes(others.Mean) * weight, gain.Power * weight);
    }

    /// <summary>This total less one of its terms, with a precision that a density can divide by.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly Evidence<TLane> Without(Evidence<TLane> term) =>
        new(Match - term.Match, TLane.Max(Precision - term.Precision, Precision * TLane.Of(SmallestShare)));

    /// <summary>A stored total, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> Of(in Quad<float> total) => new(new(TLane.Of(total.A), TLane.Of(total.B)), TLane.Of(total.C));

    /// <summary>Stored totals from <paramref name="first"/> on, one in each lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> OfEach(Line<Quad<float>> totals, int first)
    {
        Quad<TLane> columns = totals.Gather<TLane>(first);
        return new(new(columns.A, columns.B), columns.C);
    }

    /// <summary>Adds up the evidence of some observations over their vectors and lanes, and stores one total for each antenna.</summary>
    [MethodImpl(Compile.Inline)]
    public static void StoreTotals<TVector>(Grid<TVector, TransmitAntenna, Evidence<TLane>> evidence, Row<Quad<float>> totals)
        where TVector : IAxis
    {
        Cursor<Quad<float>> stored = totals.Walk();
        int antenna = 0;
        do
        {
            Cursor<Evidence<TLane>> vectors = evidence.Column(antenna).Walk();
            Evidence<TLane> total = vectors.Next();
            for (int left = evidence.Rows - 1; left != 0; left--)
            {
                total += vectors.Next();
            }

            Lanes.StoreSums(ref stored.Next(), total.Match.Real, total.Match.Imaginary, total.Precision);
        }
        while (++antenna < evidence.Columns);
    }
}
