namespace NmaDetect.Simulation.Files;

/// <summary>An array that may be the codebook, with the axis orders that remain plausible for it.</summary>
internal sealed class CodebookArray
{
    private readonly ComplexF[] _values;
    private readonly AxisOrder[] _orders;
    private readonly string? _axes;

    /// <param name="array">The array; its values are read at once.</param>
    /// <param name="axes">The user's --axes, or null.</param>
    public CodebookArray(StoredArray array, string? axes)
    {
        (Array, _axes) = (array, axes);
        _orders = Orders(isReal: true);

        // An array that is past a limit in every order, or that has too many orders to try, is refused without being read.
        int possible = _orders.Count(order => order.IsPossible);
        IsTooLargeToTry = possible > 1 && possible * array.Length > FileLimits.Values && array.Length <= FileLimits.Values;
        _values = IsTooLargeToTry || (possible == 0 && array.Length <= FileLimits.Values) ? [] : array.Load();
        _orders = _values.All(value => value.Imaginary == 0) ? _orders : Orders(isReal: false);
        Best = IsTooLargeToTry ? [] : Reading.Best(_orders.Where(order => order.IsPossible).Select(order => new Reading(order, _values)));
    }

    public StoredArray Array { get; }

    public Reading[] Best { get; }

    /// <summary>The values that were looked at.</summary>
    public long Work => (long)_values.Length * _orders.Count(order => order.IsPossible);

    public bool IsTooLargeToTry { get; }

    /// <summary>Whether one of this array's readings is the same codebook as one of the other's.</summary>
    public bool IsCopyOf(CodebookArray other) => Best.Any(mine => other.Best.Any(theirs => AreEqual(mine.Order, other, theirs.Order)));

    /// <summary>The one plausible reading.</summary>
    public (Codebook Codebook, string Assumed) Decide()
    {
        if (_axes is null && Array.Shape.Length == 2 && _values.Length > 0 && _values.All(value => value is { Real: 0 or 1, Imaginary: 0 }))
        {
            throw new InvalidDataException($"the array {Array} holds only 0 and 1, as a graph does. If it is a codebook, give --axes.");
        }

        AxisOrder order = _orders is [{ IsPossible: true } only]
            ? only
            : Best.FirstOrDefault()?.Order ?? throw new InvalidDataException(WhyNoReading());
        if (Best.Any(reading => !AreEqual(order, this, reading.Order)))
        {
            IEnumerable<string> choices = Best.Take(6).Select(reading => $"--axes {reading.Order.Flag} for {reading.Order.Sizes}");
            throw new InvalidDataException(
                $"the array {Array} can be read in {Best.Length} ways. Choose: {string.Join("; ", choices)}"
                + (Best.Length > 6 ? "; …" : "."));
        }

        return (DenseCodebook.Build(order.Apply(_values), order.Shape), $"{Array} as {order}: {order.Sizes}");
    }

    private bool AreEqual(AxisOrder mine, CodebookArray other, AxisOrder theirs) =>
        mine.Shape.SequenceEqual(theirs.Shape) && mine.Apply(_values).SequenceEqual(theirs.Apply(other._values));

    public string WhyNoReading() =>
        IsTooLargeToTry ? $"the array {Array} is too large to try every order of its axes. Give --axes, such as NMK or K6N,M."
        : _orders.Length == 0 && _axes is not null ? $"--axes {_axes} does not fit the array {Array}."
        : $"the array {Array} is no codebook{(_orders.Length == 1 ? $" as {_orders[0]}" : " in any order of its axes")}. Each user needs "
            + $"a power of two of codewords, from 2 to {Limits.Codewords}, not all zero; the limits are {Limits.Users} users, "
            + $"{Limits.Resources} resources, {Limits.TransmitAntennas} antennas and {Limits.Slots} slots.";

    private AxisOrder[] Orders(bool isReal) => Array.Length == 0
        ? []
        : [.. _axes is null ? AxisOrder.Candidates(Array.Shape, isReal) : AxisOrder.Given(_axes, Array.Shape, isReal)];
}
