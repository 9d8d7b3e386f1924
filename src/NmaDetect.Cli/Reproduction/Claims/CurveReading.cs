using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Cli.Reproduction.Claims;

/// <summary>Reads quantities off one curve, each with the interval that those of its points imply.</summary>
internal sealed class CurveReading(IEnumerable<FigurePoint> curve, string axis)
{
    /// <summary>The least stretch over which a slope is taken, in dB.</summary>
    private const double SlopeSpan = 5;

    /// <summary>In the unit of <see cref="Slope"/>.</summary>
    private const double FlatSlope = 10 * CurveWalk.FlatSlope;

    /// <summary>No paper says what "converged" means, so the interval is that of these shares of the last BER.</summary>
    private const double Settled = 0.1, TightlySettled = 0.05, LooselySettled = 0.2;

    private const long ErrorsToSettle = 50;

    private readonly FigurePoint[] _points = [.. curve.OrderBy(point => point.PositionOn(axis))];

    /// <summary>The points with a rate that can be trusted.</summary>
    private FigurePoint[] Sound => [.. _points.Where(point => point is { Value: > 0, Warning: null, Low: not 0 })];

    /// <summary>Where the curve first falls through a BER, on straight lines in a logarithmic plot.</summary>
    /// <remarks>
    /// The interval carries those of the two points along that line. It leaves out the error of the line itself. If the lower point has
    /// no errors, there is no line, and the interval is the whole step.
    /// </remarks>
    public Answer Crossing(double ber)
    {
        FigurePoint[] points = [.. _points.Where(point => point.Warning is null && (point.Value > 0 || point.High < ber))];
        if (points.Zip(points.Skip(1)).FirstOrDefault(pair => pair.First.Value >= ber && pair.Second.Value < ber)
            is not ({ } left, { } right))
        {
            return NoCrossing(points, ber);
        }

        double start = left.PositionOn(axis), width = right.PositionOn(axis) - start;
        if (right.Value == 0)
        {
            return new(start + (width / 2), start, start + width);
        }

        double fall = Math.Log(left.Value / right.Value), share = Math.Log(left.Value / ber) / fall;
        return Answer.Around(start + (share * width), Shift(point => point.Low), Shift(point => point.High));

        double Shift(Func<FigurePoint, double?> end) => width / fall * double.Hypot(
            (1 - share) * Math.Log((end(left) ?? left.Value) / left.Value), share * Math.Log((end(right) ?? right.Value) / right.Value));
    }

    /// <summary>The value at a place on the x axis, or at the last point.</summary>
    public Answer Value(double? place) =>
        _points.LastOrDefault(point => place is null || Math.Abs(point.PositionOn(axis) - place.Value) < 1e-6) is { Warning: null } found
            ? Of(found)
            : Answer.None($"no sound point at {place}");

    public Answer LogValue(double? place) =>
        Value(place) is { Failure: null, Low: <= 0 } ? Answer.None("too few errors") : Value(place).Through(Math.Log);

    /// <summary>The decades that the curve falls in 10 dB, over its last stretch.</summary>
    public Answer Slope()
    {
        if (Sound is not [.., var last]
            || Sound.LastOrDefault(point => point.PositionOn(axis) <= last.PositionOn(axis) - SlopeSpan) is not { } first)
        {
            return Answer.None("too few points for a slope");
        }

        double decibels = last.PositionOn(axis) - first.PositionOn(axis);
        return (Of(first).Through(Math.Log10) - Of(last).Through(Math.Log10)).Through(decades => 10 * decades / decibels);
    }

    /// <summary>The iteration from which the BER stays near its last value. All iterations share their frames.</summary>
    public Answer Settling()
    {
        FigurePoint last = _points[^1];
        return last.Errors >= ErrorsToSettle
            ? new(From(Settled), From(LooselySettled), From(TightlySettled))
            : Answer.None("too few errors");

        double From(double share) =>
            _points[Array.FindLastIndex(_points, point => Math.Abs(point.Value - last.Value) > share * last.Value) + 1].PositionOn(axis);
    }

    public Answer Level() => Answer.Exactly(_points[^1].PositionOn(axis));

    private static Answer Of(FigurePoint point) => new(point.Value, point.Low ?? point.Value, point.High ?? point.Value);

    private Answer NoCrossing(FigurePoint[] points, double ber)
    {
        if (points.MinBy(point => point.Value) is not { } lowest || points[0].Value < ber)
        {
            return Answer.None(points is [] ? "no sound points" : $"{points[0].Label} starts below that BER");
        }

        return lowest.Low > ber && Slope() is { Failure: null, High: < FlatSlope }
            ? Answer.None($"{lowest.Label} levels off at {lowest.Value:0.0e+0}", isFloor: true)
            : Answer.None($"{lowest.Label} ends at {lowest.Value:0.0e+0}");
    }
}
