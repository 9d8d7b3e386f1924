namespace NmaDetect.Simulation.Files;

/// <summary>Judges whether one reading of an array looks like a codebook, whatever its other readings do.</summary>
/// <param name="name">The array's name.</param>
/// <param name="values">Its values.</param>
/// <param name="standing">What else speaks for it.</param>
internal sealed class Likeness(string name, ComplexF[] values, Standing standing)
{
    private const string NotCentred = "a user's codewords do not average to zero";

    /// <summary>Real values of one sign, as counts and probabilities are. Optical and space-shift codebooks are too.</summary>
    private readonly bool _hasOneSign = values.All(value => value is { Real: >= 0, Imaginary: 0 })
        || values.All(value => value is { Real: <= 0, Imaginary: 0 });

    /// <summary>Why the reading cannot be taken unasked, as a clause; null if it can.</summary>
    public string? FlawOf(Reading reading) => reading switch
    {
        { HasSilentUser: true } => "a user has only zeros",
        { HasDistinctCodewords: false } => "a user has two equal codewords",
        { Order.Kind: CodebookKind.Signatures } => LooksLikeSignatures(reading) ? null : "its zeros form no graph",
        { Order.Kind: CodebookKind.Mother } => LooksLikeMother(reading) ? null : "its points do not average to zero",
        { Repeats: > 1 } => $"each user's codebook stands in it {reading.Repeats} times",
        { Order.IsFolded: true } when !reading.IsOverloaded || !reading.IsSpread =>
            "its users are too few, or not spread, to show where the table is cut",
        { IsOverloaded: false, HasAlikeUsers: false, Order.IsUsual: false } => "it has fewer users than resources",
        { IsCentred: true } => reading.IsSpread || standing >= Standing.Alone ? null : "no user is spread over several resources",
        { SumsToOne: true } => "its values add up to 1, as probabilities do",
        { HasEqualEnergies: false } when _hasOneSign && standing < Standing.Named => "its values are real and of one sign",
        { IsSparse: true } => GraphSuffices(reading) ? null : NotCentred,
        _ => !reading.Order.IsFolded && !_hasOneSign && (standing == Standing.Chosen || IsNormalised(reading))
            ? null
            : $"{NotCentred}, and its zeros form no graph",
    };

    /// <summary>Channel gains times a graph have the same zeros, so something more must speak for the array.</summary>
    private bool GraphSuffices(Reading reading) =>
        (standing >= Standing.Alone || (standing > Standing.OtherName && IsNormalised(reading)))
        && (reading.Order.Shape[3] == 1 || reading.Order.IsUsual)
        && reading.StrayZeros <= (reading.Order.IsFolded ? 0 : (long)reading.Edges * reading.Codewords / 8);

    /// <summary>Whether someone gave all users one energy. Where all values have one size, as phases do, that proves nothing.</summary>
    private bool IsNormalised(Reading reading) =>
        standing > Standing.OtherName && reading is { HasEqualEnergies: true, Users: > 2 } && DifferInSize();

    private bool DifferInSize()
    {
        float[] sizes = [.. values.Where(value => value != default).Select(value => float.Hypot(value.Real, value.Imaginary))];
        return sizes.Max() > 1.01 * sizes.Min();
    }

    /// <summary>A table of codewords that lost a column has users on the same resources, and so does not pass.</summary>
    private bool LooksLikeSignatures(Reading reading)
    {
        bool isPlain = reading.HasDistinctPatterns && !_hasOneSign;
        bool hasSupport = VariableNames.Suggests(name, CodebookKind.Signatures)
            ? isPlain || reading.HasEqualEnergies
            : isPlain && standing > Standing.OtherName && (reading.HasEqualEnergies || (reading.IsRegular && standing >= Standing.Alone));
        return hasSupport && reading is { IsSparse: true, IsSpread: true } && reading.Users > reading.Resources;
    }

    /// <summary>Without a name, rows that differ much in energy may be the users of one resource, told apart by their powers.</summary>
    private bool LooksLikeMother(Reading reading)
    {
        if (reading is not { IsCentred: true, IsSpread: true } || reading.Edges < reading.Resources)
        {
            return false;
        }

        double[] energies = [.. reading.Order.Apply(values).Index()
            .GroupBy(entry => entry.Index % reading.Resources, entry => float.Hypot(entry.Item.Real, entry.Item.Imaginary))
            .Select(sizes => sizes.Sum(size => (double)size * size))];
        bool isPlain = reading.StrayZeros == 0 && reading.Resources <= reading.Codewords && energies.Max() < 2 * energies.Min();

        // Two columns of real numbers may as well be real and imaginary parts.
        bool mayBeParts = reading.Order.Flag == "MD" && reading.Resources == 2 && values.All(value => value.Imaginary == 0);
        return !mayBeParts
            && (VariableNames.Suggests(name, CodebookKind.Mother) || (isPlain && standing is Standing.Alone or Standing.Chosen));
    }
}
