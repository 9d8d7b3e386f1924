namespace NmaDetect.Benchmarks.Accuracy;

/// <summary>An estimate with its 95% interval.</summary>
internal readonly record struct Interval(double Value, double Low, double High)
{
    public double Width => High - Low;

    public Interval Exp() => new(Math.Exp(Value), Math.Exp(Low), Math.Exp(High));
}

/// <summary>
/// The errors of a candidate and of a reference on the same blocks of frames. Blocks are independent, so the scatter of their
/// differences gives an interval that allows for bursts, and that is narrow where the two err together.
/// </summary>
internal sealed class PairedErrors
{
    private const double Deviations = 1.96;

    private readonly List<(long Candidate, long Reference)> _blocks = [];

    public long Candidate { get; private set; }

    public long Reference { get; private set; }

    public int Blocks => _blocks.Count;

    public void Add(long candidate, long reference)
    {
        _blocks.Add((candidate, reference));
        (Candidate, Reference) = (Candidate + candidate, Reference + reference);
    }

    /// <summary>The logarithm of the candidate's errors over the reference's.</summary>
    /// <param name="burst">
    /// The errors of one event. Each side is given one more event that the other lacks, so that a few blocks which happen to agree
    /// prove nothing.
    /// </param>
    public Interval LogRatio(double burst)
    {
        (double candidate, double reference) = (Candidate + burst, Reference + burst);
        double scatter = _blocks.Sum(block => Math.Pow((block.Candidate / candidate) - (block.Reference / reference), 2));
        double variance = (scatter * Blocks / (Blocks - 1)) + Math.Pow(burst / candidate, 2) + Math.Pow(burst / reference, 2);
        double value = Math.Log(candidate / reference), half = Blocks > 1 ? Deviations * Math.Sqrt(variance) : double.PositiveInfinity;
        return new(value, value - half, value + half);
    }
}
