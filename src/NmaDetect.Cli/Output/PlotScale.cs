namespace NmaDetect.Cli.Output;

/// <summary>An axis fitted to its values: its ends, its ticks, and where a value lies along it.</summary>
internal sealed class PlotScale
{
    /// <summary>The least distance between the labels of decades, and of linear ticks.</summary>
    private const double DecadeRoom = 22, TickRoom = 42;

    private const int LargestExponent = 307;

    /// <summary>The ends, as exponents if the axis is logarithmic.</summary>
    private readonly double _low, _high;

    /// <param name="axis">The axis.</param>
    /// <param name="values">What it has to show.</param>
    /// <param name="length">Its length in the plot, which sets the number of ticks.</param>
    /// <param name="lowestArrow">The lowest value that an arrow hangs from, and needs room below.</param>
    public PlotScale(PlotAxis axis, double[] values, double length, double? lowestArrow = null)
    {
        Axis = axis;
        (double low, double high) = axis.Logarithmic ? WholeDecades(values) : Padded(values);
        _low = axis.Minimum is { } minimum ? Straighten(minimum) : low;
        _high = axis.Maximum is { } maximum ? Straighten(maximum) : high;
        _high = _high > _low ? _high : _low + 1;
        if (lowestArrow is { } arrow)
        {
            _low = Math.Min(_low, Straighten(arrow) - ((_high - _low) * (Signs.ArrowLength + 4) / length));
        }

        (Ticks, MinorTicks) = axis.Logarithmic ? DecadeTicks(length) : LinearTicks(length, values.All(double.IsInteger));
    }

    public PlotAxis Axis { get; }

    public double Minimum => Axis.Logarithmic ? Math.Pow(10, _low) : _low;

    public double Maximum => Axis.Logarithmic ? Math.Pow(10, _high) : _high;

    public IReadOnlyList<(double Value, string Label)> Ticks { get; }

    public IReadOnlyList<double> MinorTicks { get; }

    /// <summary>The power of ten under a value, with a little room.</summary>
    public static double DecadeUnder(double value) => Math.Pow(10, Math.Max(Math.Floor(Math.Log10(value) - 0.05), -LargestExponent));

    /// <summary>0 at the lower end, and 1 at the upper.</summary>
    public double Fraction(double value) => (Straighten(value) - _low) / (_high - _low);

    public bool Holds(double value) => Fraction(value) is > -1e-9 and < 1 + 1e-9;

    public double Clamp(double value) => Math.Clamp(value, Minimum, Maximum);

    private static (double, double) WholeDecades(double[] values) => (
        Math.Round(Math.Log10(DecadeUnder(values.DefaultIfEmpty(0.1).Min()))),
        Math.Min(Math.Ceiling(Math.Log10(values.DefaultIfEmpty(1).Max())), LargestExponent));

    private static (double, double) Padded(double[] values)
    {
        (double least, double most) = (values.DefaultIfEmpty(0).Min(), values.DefaultIfEmpty(0).Max());
        double hair = 1e-9 * Math.Max(Math.Abs(most), 1e-3);
        double padding = most - least > hair ? 0.03 * (most - least) : Math.Max(1, hair);
        return (least - padding, most + padding);
    }

    private double Straighten(double value) => Axis.Logarithmic ? Math.Log10(value) : value;

    /// <summary>The multiples of a step between the ends.</summary>
    private IEnumerable<double> Multiples(double step)
    {
        (double first, double last) = (Math.Ceiling((_low / step) - 1e-9), Math.Floor((_high / step) + 1e-9));
        return Enumerable.Range(0, (int)Math.Max(last - first + 1, 0)).Select(index => (first + index) * step);
    }

    private ((double, string)[], double[]) DecadeTicks(double length)
    {
        double step = Math.Ceiling(DecadeRoom * (_high - _low) / length);
        IEnumerable<double> minor =
            from decade in Multiples(1).Prepend(Math.Ceiling(_low - 1e-9) - 1)
            from digit in Enumerable.Range(2, 8)
            select digit * Math.Pow(10, decade);
        return (
            [.. Multiples(step).Select(decade => (Math.Pow(10, decade), $"10^{{{PlotText.Number(decade)}}}"))],
            step > 1 ? [] : [.. minor.Where(Holds)]);
    }

    private ((double, string)[], double[]) LinearTicks(double length, bool wholeNumbers)
    {
        double least = Math.Max(TickRoom * (_high - _low) / length, wholeNumbers || Axis.Doubling ? 1 : 0);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        return ([.. Multiples(step).Select(value => (value, PlotText.Number(Axis.Doubling ? Math.Pow(2, value) : value)))], []);
    }
}
