namespace NmaDetect.Simulation.Files;

/// <summary>An array that may be the codebook, with the readings that remain for it.</summary>
internal sealed class CodebookArray
{
    private readonly ComplexF[] _values;
    private readonly AxisOrder[] _orders;
    private readonly string? _axes;
    private readonly Likeness _likeness;

    /// <param name="array">The array; its values are read at once.</param>
    /// <param name="axes">The user's --axes, or null.</param>
    /// <param name="standing">What speaks for the array apart from its values.</param>
    public CodebookArray(StoredArray array, string? axes, Standing standing)
    {
        // The library writes any codebook under this name with five axes, so their order is as good as stated.
        (Array, _axes) = (array, axes ?? (array is { Name: "codebook", Shape.Length: 5, Length: > 0 } ? "KMNTZ" : null));
        _orders = Orders(isReal: true);

        // An array that is past a limit in every order, or that has too many orders to try, is refused without being read.
        int possible = _orders.Count(order => order.IsPossible);
        IsTooLargeToTry = possible > 1 && possible * array.Length > FileLimits.Values && array.Length <= FileLimits.Values;
        _values = IsTooLargeToTry || (possible == 0 && array.Length <= FileLimits.Values) ? [] : array.Load();
        _orders = _values.All(value => value.Imaginary == 0) ? _orders : Orders(isReal: false);
        _likeness = new(array.Name, _values, standing);
    }

    public StoredArray Array { get; }

    /// <summary>The readings that no other beats. They may all have flaws.</summary>
    public Reading[] Best => field ??= Remaining();

    /// <summary>Those of <see cref="Best"/> that look like a codebook or a part of one.</summary>
    public Reading[] Likely => field ??= System.Array.FindAll(Best, reading => _likeness.FlawOf(reading) is null);

    /// <summary>The values that were looked at.</summary>
    public long Work => (long)_values.Length * All.Length;

    public bool IsTooLargeToTry { get; }

    /// <summary>Each takes a pass over the values, so none is made for an array whose order is stated.</summary>
    private Reading[] All => field ??= IsTooLargeToTry || DenseCodebook.IndexOfNonFinite(_values) >= 0 || (_axes is null && IsGraph)
        ? []
        : [.. _orders.Where(order => order.IsPossible).Select(order => new Reading(order, _values))];

    private bool IsGraph => Array.Shape.Length == 2 && _values.Length > 0 && _values.All(value => value is { Real: 0 or 1, Imaginary: 0 });

    /// <summary>Whether one of this array's readings is the same codebook as one of the other's.</summary>
    public bool IsCopyOf(CodebookArray other) => Best.Any(mine => other.Best.Any(theirs => AreEqual(mine.Order, other, theirs.Order)));

    /// <summary>The order that the user or the format states, or else the only one in which the array looks like a codebook.</summary>
    public StoredCodebook Decide()
    {
        AxisOrder order = Stated()
            ?? (Likely is [Reading first, ..] && Best.All(reading => AreEqual(first.Order, this, reading.Order)) ? first.Order : null)
            ?? throw new InvalidDataException(WhyRefused());
        return new(order, order.Apply(_values), $"{Array} as {order}: {order.Sizes}");
    }

    public string WhyRefused() =>
        IsTooLargeToTry ? $"the array {Array} is too large to try every order of its axes. Give --axes, such as NMK or K6N,M."
        : _orders.Length == 0 && _axes is not null ? $"--axes {_axes} does not fit the array {Array}."
        : DenseCodebook.IndexOfNonFinite(_values) >= 0 ? $"the array {Array} has a NaN, or a value too large for single precision."
        : IsGraph && _axes is null
            ? $"the array {Array} holds only 0 and 1, as a graph does. If it is a codebook, give --axes: NK reads it as signatures."
        : Best.Length == 0
            ? $"the array {Array} is no codebook{(_orders.Length == 1 ? $" as {_orders[0]}" : " in any order of its axes")}. Each user "
                + $"needs a power of two of codewords, from 2 to {Limits.Codewords}, not all zero; the limits are {Limits.Users} users, "
                + $"{Limits.Resources} resources, {Limits.TransmitAntennas} antennas and {Limits.Slots} slots."
                + (All.Any(reading => !reading.HasSilentUser) ? $" If it is a part of one, choose: {Choices.Of([], All)}" : "")
        : _likeness.FlawOf(Best[0]) is not string flaw || (Likely.Length > 0 && Best[0].Repeats == 1)
            ? $"the array {Array} can be read in {Best.Length} ways. Choose: {Choices.Of(Best)}"
        : $"the array {Array} does not look like a codebook: as {Best[0].Order}, {flaw}. If it is one, choose: {Choices.Of(Best, All)}";

    /// <summary>The order that is given, or ours for five axes with no name, as we write them to a .npy file.</summary>
    private AxisOrder? Stated() => _orders switch
    {
        [{ IsPossible: true } only] when _axes is not null => only,
        [{ IsPossible: true, Flag: "KMNTZ" } ours, ..] when Array.Name is "" && !IsPlainlyWrong(ours) => ours,
        _ => null,
    };

    private bool IsPlainlyWrong(AxisOrder order) => new Reading(order, _values) is not { IsCentred: true, StrayZeros: 0 }
        && Best.Any(reading => reading is { IsConvincing: true, StrayZeros: 0 });

    /// <summary>A whole codebook on a clear graph outranks a part. A part outranks a dense one only by its name.</summary>
    private Reading[] Remaining()
    {
        Reading[] whole = Rivals.Unbeaten(All.Where(IsInUse));
        Reading[] parts = [.. All.Where(reading => reading.Order.Kind != CodebookKind.Whole
            && (_axes is not null || _likeness.FlawOf(reading) is null))];
        Reading[] likely = System.Array.FindAll(whole, reading => _likeness.FlawOf(reading) is null);
        return parts.Length == 0 || likely.Any(reading => reading is { IsConvincing: true, StrayZeros: 0 }) ? whole
            : VariableNames.Suggests(Array.Name, parts[0].Order.Kind) && !likely.Any(reading => reading.IsSparse) ? parts
            : [.. parts, .. likely];
    }

    /// <summary>Leaves out two readings that would only ever cast doubt on a usual one.</summary>
    private bool IsInUse(Reading reading) => _axes is not null || !(TakesPagesForResources(reading) || TakesPartsForAntennas(reading));

    /// <summary>People write a matrix for each user. Vectors, though, may as well be the dimensions of one constellation.</summary>
    private bool TakesPagesForResources(Reading reading) =>
        Array.IsInPages && reading is { IsOverloaded: false, Users: > 1 } && reading.Order.Flag.EndsWith('N');

    /// <summary>Two real numbers are more often a complex value, unless the order is ours or only one is ever used at a time.</summary>
    private bool TakesPartsForAntennas(Reading reading) => reading.Order is { Shape: [.., 2, 1], IsUsual: false }
        && _orders.Any(order => order.HasParts) && !reading.Order.Apply(_values).Chunk(2).All(pair => pair.Contains(default));

    private bool AreEqual(AxisOrder mine, CodebookArray other, AxisOrder theirs) => mine.Kind == theirs.Kind
        && mine.Shape.SequenceEqual(theirs.Shape) && mine.Apply(_values).SequenceEqual(theirs.Apply(other._values));

    private AxisOrder[] Orders(bool isReal) => Array.Length == 0 ? []
        : _axes is not null ? AxisOrder.Given(_axes, Array.Shape, isReal)
        : AxisOrder.Candidates(Array.Shape, isReal);
}
