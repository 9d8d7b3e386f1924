using MathNet.Numerics.Statistics;

namespace NmaDetect.Benchmarks.Baselines;

/// <summary>A positive figure with its spread, which decides how many digits it is shown to.</summary>
/// <param name="Value">Its best estimate.</param>
/// <param name="Spread">One standard deviation; 0 for an exact figure, and null if it is unknown.</param>
internal readonly record struct Figure(double Value, double? Spread)
{
    /// <summary>In standard deviations.</summary>
    private const double NormalInterquartileRange = 1.349;

    /// <summary>The value alone: as far as the first digit of the spread, and to at most three digits, or two if that is unknown.</summary>
    public string Digits => Rounded(Value);

    /// <summary>The power of ten of the last digit that is shown.</summary>
    private int LastPlace
    {
        get
        {
            int first = Place(Value), ofSpread = Spread > 0 ? Place(Spread.Value / 0.95) : int.MinValue;
            return Spread is null ? first - 1 : Math.Clamp(ofSpread, first - 2, first);
        }
    }

    public static implicit operator Figure(double exact) => new(exact, 0);

    public static Figure operator *(Figure left, Figure right) => Combine(left.Value * right.Value, left, right);

    public static Figure operator /(Figure left, Figure right) => Combine(left.Value / right.Value, left, right);

    /// <summary>
    /// The median of some samples, and the spread of one of them, from their quartiles. A neighbour on the machine slows many in a
    /// row, so the spread does not shrink with their number; it grows once over a quarter are slowed.
    /// </summary>
    public static Figure Of(IReadOnlyList<double> samples) =>
        new(samples.Median(), samples.Count > 1 ? samples.InterquartileRange() / NormalInterquartileRange : null);

    /// <summary>Its spread is the mean of theirs, since the noise in one run does not average out.</summary>
    public static Figure GeometricMean(IReadOnlyList<Figure> figures)
    {
        double mean = figures.Select(figure => figure.Value).GeometricMean();
        bool isKnown = figures.All(figure => figure.Spread is not null);
        return new(mean, isKnown ? mean * figures.Average(figure => figure.Spread / figure.Value) : null);
    }

    /// <summary>As "34 ± 2". A spread below the last digit is shown as one unit of it.</summary>
    public override string ToString() => Spread > 0 ? $"{Digits} ± {Rounded(Math.Max(Spread.Value, Math.Pow(10, LastPlace)))}" : Digits;

    /// <summary>A figure in nanoseconds, in the unit that suits it.</summary>
    public string AsTime() => Value switch
    {
        < 999.5 => $"{this} ns",
        < 999.5e3 => $"{this / 1e3} µs",
        < 999.5e6 => $"{this / 1e6} ms",
        _ => $"{this / 1e9} s",
    };

    private static int Place(double value) => value > 0 ? (int)Math.Floor(Math.Log10(value)) : 0;

    /// <summary>The relative spreads of independent factors add in squares.</summary>
    private static Figure Combine(double value, Figure left, Figure right) => new(value, left.Spread is null || right.Spread is null
        ? null
        : value * double.Hypot(left.Spread.Value / left.Value, right.Spread.Value / right.Value));

    private string Rounded(double value)
    {
        double unit = Math.Pow(10, LastPlace);
        return (Math.Round(value / unit) * unit).ToString($"F{Math.Max(-LastPlace, 0)}", System.Globalization.CultureInfo.InvariantCulture);
    }
}
