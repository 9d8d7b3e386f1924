using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// One way to read an array as a codebook: which of K, M, N, T, Z, and C for real and imaginary parts, lie along each stored axis.
/// Where two share an axis, the first runs slower: K6N4,M is a table of six users' blocks, each of four rows. Signatures have no M.
/// A mother constellation has no K, and its dimensions D stand in the place of N.
/// </summary>
internal sealed partial class AxisOrder(params (char Letter, int Length)[][] groups)
{
    private const string Letters = "KMNTZC";

    private readonly (char Letter, int Length)[] _axes = [.. groups.SelectMany(group => group)];

    /// <summary>[K, M, N, T, Z].</summary>
    public int[] Shape => field ??= [.. Letters[..5].Select(letter => IndexOf(letter) is >= 0 and int axis ? _axes[axis].Length : 1)];

    public CodebookKind Kind => IndexOf('M') < 0 ? CodebookKind.Signatures : IndexOf('K') < 0 ? CodebookKind.Mother : CodebookKind.Whole;

    public bool IsFolded => groups.Any(group => group.Length > 1);

    /// <summary>Whether real and imaginary parts lie along an axis.</summary>
    public bool HasParts => IndexOf('C') >= 0;

    /// <summary>Whether it is our own order of a codebook with antennas.</summary>
    public bool IsUsual => Flag is "KMNT" or "KMNTZ";

    /// <summary>The value of --axes that selects this order.</summary>
    public string Flag => field ??= string.Join(IsFolded ? "," : "", groups.Select(group =>
        string.Concat(group.Select(axis => group.Length > 1 && axis.Letter != 'C' ? $"{axis.Letter}{axis.Length}" : $"{axis.Letter}"))));

    /// <summary>The sizes that this order gives the codebook, in words.</summary>
    public string Sizes => Kind switch
    {
        CodebookKind.Signatures => $"the signatures of {Plural.Of(Shape[0], "user")} on {Plural.Of(Shape[2], "resource")}",
        CodebookKind.Mother => $"a mother constellation of {Shape[1]} points in {Plural.Of(Shape[2], "dimension")}",
        _ => $"{Plural.Of(Shape[0], "user")}, {Plural.Of(Shape[2], "resource")}, {Shape[1]} codewords",
    }
        + (Shape[3] > 1 ? $", {Shape[3]} antennas" : "")
        + (Shape[4] > 1 ? $", {Shape[4]} slots" : "")
        + (HasParts ? ", in real and imaginary parts" : "");

    public bool IsPossible =>
        (Kind == CodebookKind.Signatures || (BitOperations.IsPow2(Shape[1]) && Shape[1] is >= 2 and <= Limits.Codewords))
        && Shape[0] <= Limits.Users && Shape[2] <= Limits.Resources && Shape[3] <= Limits.TransmitAntennas && Shape[4] <= Limits.Slots;

    /// <summary>The axes longer than 1, slowest first. Orders that agree in these give the same codebook.</summary>
    private string Essence => $"{Kind} {string.Join(' ', _axes.Where(axis => axis.Length > 1))}";

    /// <summary>
    /// The orders to try on an array of a shape, ours first. Only a real array can hold real and imaginary parts along an axis.
    /// </summary>
    public static AxisOrder[] Candidates(int[] shape, bool isReal)
    {
        string[] triples = ["KMN", "KNM", "NMK", "NKM", "MNK", "MKN"];
        IEnumerable<string> patterns = shape.Length switch
        {
            2 => triples.SelectMany(axes => (string[])[axes.Insert(1, ","), axes.Insert(2, ",")])
                .Concat(isReal ? ["KN,MC", "KN,CM", "KM,NC", "MC"] : []).Concat(["NK", "KN", "DM", "MD"]),
            3 => triples,
            4 => With('T', triples).Concat(isReal ? triples.SelectMany(axes => (string[])[$"{axes}C", $"C{axes}"]) : []),
            5 => With('Z', With('T', triples)),
            _ => [],
        };
        AxisOrder[] orders = [.. patterns.SelectMany(pattern => Fit(pattern, shape)).DistinctBy(order => order.Essence)];

        // With many values, every order would take too long. Users and resources are the two that get swapped.
        return shape.Length > 3 && orders.Length * StoredArray.LengthOf(shape) > FileLimits.Values
            ? Array.FindAll(orders, order => order.HasParts || order.Flag is "KMNT" or "NMKT" or "KMNTZ")
            : orders;

        static IEnumerable<string> With(char letter, IEnumerable<string> others) => others.SelectMany(
            axes => Enumerable.Range(0, axes.Length + 1), (axes, fromEnd) => axes.Insert(axes.Length - fromEnd, $"{letter}"));
    }

    /// <summary>The orders that fit both the user's --axes and a shape. A length that is not given may leave several.</summary>
    public static AxisOrder[] Given(string axes, int[] shape, bool isReal)
    {
        string pattern = string.Concat(axes.ToUpperInvariant().Where(letter => letter is not (' ' or 'X' or '×' or '*')));
        if (!Pattern().IsMatch(pattern) || !LetterSets().IsMatch(string.Concat(pattern.Where(char.IsLetter).Order())))
        {
            throw new InputException(
                $"--axes {InputFile.Quote(axes)} must name K (users), M (codewords) and N (resources) once each, as in NMK or K6N,M. "
                + "Signatures have N and K alone, and a mother constellation has D (dimensions) and M.");
        }

        return isReal || !pattern.Contains('C')
            ? [.. Fit(pattern, shape)]
            : throw new InvalidDataException("--axes has C, for real and imaginary parts, but the array is complex already.");
    }

    public override string ToString() =>
        string.Join(" × ", groups.Select(group =>
            group.Length > 1 ? $"({string.Join('·', group.Select(axis => axis.Letter))})" : $"{group[0].Letter}"));

    /// <summary>This order of three axes, with its K taken as the resources of several antennas, and its N as the users.</summary>
    public AxisOrder Unstacked(int antennas) => new([.. _axes.Select(axis => axis.Letter switch
    {
        'K' => [('T', antennas), ('N', axis.Length / antennas)],
        'N' => [('K', axis.Length)],
        _ => ((char, int)[])[axis],
    })]);

    /// <summary>The values of the array, given last index fastest, as [K, M, N, T, Z].</summary>
    public ComplexF[] Apply(ComplexF[] values)
    {
        int[] stored = Axes.RowMajorStrides([.. _axes.Select(axis => axis.Length)]);
        int[] strides = [.. Letters.Select(letter => stored.ElementAtOrDefault(IndexOf(letter)))];
        ComplexF[] dense = Axes.Gather<ComplexF>(values, Shape, strides);
        return !HasParts
            ? dense
            : [.. dense.Zip(
                Axes.Gather<ComplexF>(values.AsSpan(strides[^1]), Shape, strides),
                (real, imaginary) => new ComplexF(real.Real, imaginary.Real))];
    }

    private int IndexOf(char letter) => Array.FindIndex(_axes, axis => axis.Letter == letter || (axis.Letter, letter) is ('D', 'N'));

    private static IEnumerable<AxisOrder> Fit(string pattern, int[] shape)
    {
        Match[][] parts = pattern.Contains(',')
            ? [.. pattern.Split(',').Select(part => OneAxis().Matches(part).ToArray())]
            : [.. OneAxis().Matches(pattern).Select(axis => (Match[])[axis])];
        IEnumerable<(char, int)[][]> orders = shape.Skip(parts.Length).All(length => length == 1) ? [[]] : [];
        foreach ((int index, Match[] part) in parts.Index())
        {
            int length = index < shape.Length ? shape[index] : 1;
            orders = orders.SelectMany(_ => Factor(part, length), (order, group) => ((char, int)[][])[.. order, group]);
        }

        return orders.Select(order => new AxisOrder(order));
    }

    /// <summary>Every way to share the length of a stored axis among its letters.</summary>
    private static IEnumerable<(char, int)[]> Factor(Match[] axes, int length)
    {
        if (axes.Length == 0)
        {
            return length == 1 ? [[]] : [];
        }

        char letter = axes[0].Value[0];
        IEnumerable<int> choices = axes[0].Length > 1 ? [int.Parse(axes[0].ValueSpan[1..], CultureInfo.InvariantCulture)]
            : letter == 'C' ? [2]
            : axes.Length == 1 ? [length]
            : Enumerable.Range(1, Math.Min(length, Math.Max(Limits.Users, Limits.Resources)));
        return choices.Where(choice => choice > 0 && length % choice == 0)
            .SelectMany(choice => Factor(axes[1..], length / choice), (choice, rest) => ((char, int)[])[(letter, choice), .. rest]);
    }

    [GeneratedRegex("^([KMNDTZ][0-9]{0,6}|C2?)(,?([KMNDTZ][0-9]{0,6}|C2?))*$")]
    private static partial Regex Pattern();

    /// <summary>The letters of each <see cref="CodebookKind"/>, in the order of the alphabet.</summary>
    [GeneratedRegex("^C?(KMNT?Z?|KN|D?M)$")]
    private static partial Regex LetterSets();

    [GeneratedRegex("[KMNDTZC][0-9]*")]
    private static partial Regex OneAxis();
}
