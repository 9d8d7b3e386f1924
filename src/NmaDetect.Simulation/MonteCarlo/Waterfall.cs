namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// The round grid of an automatic sweep for one curve. It follows from rough BERs at a few levels, and from no limit of the run,
/// so a run that is extended stays on it. Steps are powers of two and levels their multiples, so curves share what levels they can.
/// </summary>
/// <param name="First">The noisiest level, in dB.</param>
/// <param name="Step">The distance between levels, in dB.</param>
/// <param name="Knee">Where the BER passes 1e-3, or comes near its own floor if that is higher, in dB.</param>
internal sealed record Waterfall(double First, double Step, double Knee)
{
    public const double TopBer = 0.1;

    /// <summary>The default ber-floor of a bound or a weighted run, which no budget of frames would end.</summary>
    public const double UsualFloor = 1e-9;

    /// <summary>The fall through the decade above this BER sets the step.</summary>
    private const double KneeBer = 1e-3, PointsPerDecade = 2.4;

    private const double FinestStep = 0.25, CoarsestStep = 4;

    /// <summary>Bounds on the points up to the knee: the least for a curve that ends there, and the most for any.</summary>
    private const int FewestToKnee = 6, MostToKnee = 16;

    /// <summary>Past the knee, the step doubles after this many points, so that a slow tail does not take hundreds.</summary>
    private const int PointsPerStep = 16;

    /// <summary>The search for the knee gives up at this level, or once <see cref="FlatSpan"/> dB have not lowered the BER.</summary>
    private const double LastSearched = 120, FlatSpan = 32;

    /// <summary>Above this BER a detector is all but guessing, and a flat curve may be yet to fall.</summary>
    private const double GuessingBer = 0.4;

    /// <summary>The levels in dB, as far as any sweep may go.</summary>
    public IEnumerable<double> Positions
    {
        get
        {
            (double step, int pastKnee) = (Step, 0);
            for (double position = First; position <= RunLimits.Decibels; position = RoundDown(position + step, step))
            {
                yield return position;
                step *= position > Knee && ++pastKnee % PointsPerStep == 0 ? 2 : 1;
            }
        }
    }

    /// <summary>Finds the grid of a curve.</summary>
    /// <param name="berAt">A rough BER at a level in dB. It is asked once for each of a few dozen levels at most.</param>
    public static Waterfall Find(Func<double, double> berAt)
    {
        Survey survey = new(berAt);
        double lowest = survey.Lowest;
        if (lowest < KneeBer)
        {
            (double top, double knee) = (survey.Crossing(TopBer), survey.Crossing(KneeBer));
            double decade = knee - survey.Crossing(10 * KneeBer);
            return Between(top, knee, Math.Max(decade / PointsPerDecade, (knee - top) / MostToKnee));
        }

        // The curve has a floor, perhaps above the usual top. The grid covers its way there.
        double room = 0.5 - lowest;
        double start = survey.Crossing(Math.Max(TopBer, lowest + Math.Min(3 * lowest, room / 2)));
        double end = survey.Crossing(lowest + Math.Min(lowest / 2, room / 8));
        return lowest < GuessingBer ? Between(start, end, (end - start) / FewestToKnee) : new(0, CoarsestStep, 0);
    }

    private static Waterfall Between(double top, double knee, double idealStep)
    {
        double step = Math.Pow(2, Math.Round(Math.Log2(Math.Clamp(idealStep, FinestStep, CoarsestStep))));
        return new(RoundDown(top, step), step, knee);
    }

    /// <summary>Adding zero makes −0 the level 0.</summary>
    private static double RoundDown(double position, double step) => (Math.Floor(position / step) * step) + 0.0;

    /// <summary>Rough BERs at the coarsest step, from 0 dB up to below the knee, and at other levels on demand.</summary>
    private sealed class Survey
    {
        private readonly Func<double, double> _berAt;
        private readonly SortedDictionary<double, double> _known = [];

        public Survey(Func<double, double> berAt)
        {
            _berAt = berAt;
            double position = 0;
            while (At(position) >= KneeBer && position < LastSearched && !IsFlatUpTo(position))
            {
                position += CoarsestStep;
            }
        }

        public double Lowest => _known.Values.Min();

        /// <summary>Where the curve first falls below a BER: by bisection while it is steep, then on a logarithmic line.</summary>
        public double Crossing(double ber)
        {
            for (double first = _known.Keys.First(); At(first) < ber && first > -RunLimits.Decibels;)
            {
                first -= CoarsestStep;
            }

            double right = _known.Keys.FirstOrDefault(position => _known[position] < ber, _known.Keys.Last());
            double left = _known.Keys.LastOrDefault(position => position < right, right);
            while (right - left > FinestStep && At(left) > 5 * At(right))
            {
                double middle = (left + right) / 2;
                (left, right) = At(middle) < ber ? (left, middle) : (middle, right);
            }

            double share = Math.Log(At(left) / ber) / Math.Log(At(left) / Math.Max(At(right), ber / 100));
            return left + ((share is >= 0 and <= 1 ? share : 0) * (right - left));
        }

        private bool IsFlatUpTo(double position) =>
            _known.TryGetValue(position - FlatSpan, out double earlier) && earlier < GuessingBer && At(position) > 0.8 * earlier;

        private double At(double position) => _known.TryGetValue(position, out double ber) ? ber : _known[position] = _berAt(position);
    }
}
