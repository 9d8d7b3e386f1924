using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>Σ w, Σ w·s and Σ w·|s|² over an alphabet, for weights w that are not yet normalised.</summary>
internal struct WeightedSums<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public TLane Mass;
    public ComplexLane<TLane> First;
    public TLane Second;

    /// <summary>The mean and variance, if <paramref name="scale"/> normalises the weights and what is left of 1 is that of 0.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly Normal<TLane> Moments(TLane scale)
    {
        ComplexLane<TLane> mean = First * scale;
        return new(mean, TLane.Max((Second * scale) - mean.Power, TLane.Of(0)));
    }
}

/// <summary>The symbols that an antenna can send, and the two passes that turn evidence about them into moments.</summary>
internal readonly struct Alphabet<TLane>(Workspace workspace, IReadOnlyList<Complex> symbols)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>A weight below 2^-32 is lost in the rounding of a variance, and the square of one above is no denormal.</summary>
    private const float WeightFloor = -32;

    public Row<Point> Points { get; } = workspace.Copy<Point>([.. symbols.Select(symbol => new Point(symbol))]);

    public int Count => Points.Length;

    /// <summary>The weight of a score, against the best score that it competes with.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Weight(TLane score, TLane best) => TLane.Exp2(TLane.Max(score - best, TLane.Of(WeightFloor)));

    [MethodImpl(Compile.Inline)]
    public ComplexLane<TLane> Value(nint symbol) => new(TLane.Of(Points[symbol].Real), TLane.Of(Points[symbol].Imaginary));

    /// <summary>Scores every symbol, and returns the largest of the scores and <paramref name="best"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane ScoreAll(Evidence<TLane> evidence, ref Cursor<float> priors, ref Cursor<TLane> scores, TLane best)
    {
        Cursor<Point> points = Points.Walk();
        int left = Count;
        do
        {
            TLane score = points.Next().Score(evidence, TLane.Of(priors.Next()));
            best = TLane.Max(best, score);
            scores.Next() = score;
        }
        while (--left != 0);

        return best;
    }

    /// <summary>The same by the normalised density N(s; q/p, 1/p), in place of the likelihood ratio.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane ScoreDensities(Evidence<TLane> evidence, ref Cursor<float> priors, ref Cursor<TLane> scores, TLane best)
    {
        TLane logDensity = evidence.LogDensityAtZero;
        Cursor<Point> points = Points.Walk();
        for (int left = Count; left != 0; left--)
        {
            TLane score = points.Next().Score(evidence, TLane.Of(priors.Next())) + logDensity;
            best = TLane.Max(best, score);
            scores.Next() = score;
        }

        return best;
    }

    /// <summary>Takes a score for each symbol.</summary>
    [MethodImpl(Compile.Inline)]
    public WeightedSums<TLane> Weigh(ref Cursor<TLane> scores, TLane best)
    {
        Cursor<Point> points = Points.Walk();
        ref Point first = ref points.Next();
        TLane weight = Weight(scores.Next(), best);
        TLane mass = weight, real = weight * TLane.Of(first.Real), imaginary = weight * TLane.Of(first.Imaginary);
        TLane energy = weight * TLane.Of(first.Energy);
        for (int left = Count - 1; left != 0; left--)
        {
            ref Point point = ref points.Next();
            weight = Weight(scores.Next(), best);
            mass += weight;
            real = TLane.MultiplyAdd(weight, TLane.Of(point.Real), real);
            imaginary = TLane.MultiplyAdd(weight, TLane.Of(point.Imaginary), imaginary);
            energy = TLane.MultiplyAdd(weight, TLane.Of(point.Energy), energy);
        }

        return new() { Mass = mass, First = new(real, imaginary), Second = energy };
    }

    /// <summary>Takes a score for each [node, symbol], fills in each node's sums, and returns the mass of them all.</summary>
    [MethodImpl(Compile.Inline)]
    public TLane WeighEach(Row<TLane> scores, TLane best, Row<WeightedSums<TLane>> nodes)
    {
        Cursor<TLane> next = scores.Walk();
        TLane mass = default;
        foreach (ref WeightedSums<TLane> node in nodes)
        {
            WeightedSums<TLane> sums = Weigh(ref next, best);
            mass += sums.Mass;
            node = sums;
        }

        return mass;
    }

    /// <summary>The mean and variance of an antenna's symbol, which is 0 with the score <paramref name="idle"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public Normal<TLane> MomentsWithIdle(ref Cursor<TLane> scores, TLane idle, TLane best)
    {
        WeightedSums<TLane> sums = Weigh(ref scores, best);
        return sums.Moments(TLane.Of(1) / (sums.Mass + Weight(idle, best)));
    }

    public readonly struct Point(Complex value)
    {
        public readonly float Real = (float)value.Real, Imaginary = (float)value.Imaginary;
        public readonly float Energy = (float)(value.Magnitude * value.Magnitude);

        private readonly float _perReal = (float)(2 * value.Real / Math.Log(2)), _perImaginary = (float)(2 * value.Imaginary / Math.Log(2));
        private readonly float _perPrecision = (float)(-value.Magnitude * value.Magnitude / Math.Log(2));

        /// <summary>The base-2 log-weight <paramref name="prior"/> + (2 Re(s* q) − |s|² p) / ln 2.</summary>
        [MethodImpl(Compile.Inline)]
        public TLane Score(Evidence<TLane> evidence, TLane prior)
        {
            TLane score = TLane.MultiplyAdd(evidence.Precision, TLane.Of(_perPrecision), prior);
            score = TLane.MultiplyAdd(evidence.Match.Real, TLane.Of(_perReal), score);
            return TLane.MultiplyAdd(evidence.Match.Imaginary, TLane.Of(_perImaginary), score);
        }
    }
}
