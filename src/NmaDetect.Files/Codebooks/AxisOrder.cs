using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// One way to read an array as a codebook: which of K, M, N, T, Z, and C for real and imaginary parts, lie along each stored axis.
/// Where two share an axis, the first runs slower: K6N4,M is a table of six users' blocks, each of four rows.
/// </summary>
internal sealed partial class AxisOrder(params (char Letter, int Length)[][] groups)
{
    private const string Letters = "KMNTZC";

    /// <summary>[K, M, N, T, Z].</summary>
    public int[] Shape { get; } = [.. Letters[..5].Select(letter => LengthIn(groups, letter))];

    public bool IsFolded => groups.Any(group => group.Length > 1);

    /// <summary>The value of --axes that selects this order.</summary>
    public string Flag => string.Join(IsFolded ? "," : "", groups.Select(group =>
        string.Concat(group.Select(axis => group.Length > 1 && axis.Letter != 'C' ? $"{axis.Letter}{axis.Length}" : $"{axis.Letter}"))));

    /// <summary>The sizes that this order gives the codebook, in words.</summary>
    public string Sizes => $"{Shape[0]} users, {Shape[2]} resources, {Shape[1]} codewords"
        + (Shape[3] > 1 ? $", {Shape[3]} antennas" : "")
        + (Shape[4] > 1 ? $", {Shape[4]} slots" : "")
        + (Flag.Contains('C') ? ", in real and imaginary parts" : "");

    public bool IsPossible => BitOperations.IsPow2(Shape[1]) && Shape[1] is >= 2 and <= Limits.Codewords
        && Shape[0] <= Limits.Users && Shape[2] <= Limits.Resources && Shape[3] <= Limits.TransmitAntennas && Shape[4] <= Limits.Slots;

    /// <summary>The orders in use for an array of a shape. Only a real array can hold real and imaginary parts along an axis.</summary>
    public static IEnumerable<AxisOrder> Candidates(int[] shape, bool isReal)
    {
        string[] triples = ["KMN", "KNM", "NMK", "NKM", "MNK", "MKN"];
        IEnumerable<string> patterns = shape.Length switch
        {
            2 => triples.SelectMany(axes => (string[])[axes.Insert(1, ","), axes.Insert(2, ",")])
                .Concat(isReal ? ["KN,MC", "KN,CM", "KM,NC"] : []),
            3 => triples,
            4 => ["KMNT", .. isReal ? triples.SelectMany(axes => (string[])[$"{axes}C", $"C{axes}"]) : []],
            5 => ["KMNTZ"],
            _ => [],
        };
        return patterns.SelectMany(pattern => Fit(pattern, shape));
    }

    /// <summary>The orders that fit both the user's --axes and a shape. A length that is not given may leave several.</summary>
    public static IEnumerable<AxisOrder> Given(string axes, int[] shape, bool isReal)
    {
        string pattern = string.Concat(axes.ToUpperInvariant().Where(letter => letter is not (' ' or 'X' or '×' or '*')));
        char[] letters = [.. pattern.Where(char.IsLetter)];
        if (!Pattern().IsMatch(pattern) || letters.Distinct().Count() != letters.Length || "KMN".Except(letters).Any())
        {
            throw new InputException(
                $"--axes {InputFile.Quote(axes)} must name K (users), M (codewords) and N (resources) once each, as in NMK or K6N,M.");
        }

        return isReal || !letters.Contains('C')
            ? Fit(pattern, shape)
            : throw new InvalidDataException("--axes has C, for real and imaginary parts, but the array is complex already.");
    }

    public override string ToString() =>
        string.Join(" × ", groups.Select(group =>
            group.Length > 1 ? $"({string.Join('·', group.Select(axis => axis.Letter))})" : $"{group[0].Letter}"));

    /// <summary>The values of the array, given last index fastest, as [K, M, N, T, Z].</summary>
    public ComplexF[] Apply(ComplexF[] values)
    {
        (char Letter, int Length)[] axes = [.. groups.SelectMany(group => group)];
        int[] stored = Axes.RowMajorStrides([.. axes.Select(axis => axis.Length)]);
        int[] strides = [.. Letters.Select(letter => stored.ElementAtOrDefault(Array.FindIndex(axes, axis => axis.Letter == letter)))];
        ComplexF[] dense = Axes.Gather<ComplexF>(values, Shape, strides);
        return LengthIn(groups, 'C') == 1
            ? dense
            : [.. dense.Zip(
                Axes.Gather<ComplexF>(values.AsSpan(strides[^1]), Shape, strides),
                (real, imaginary) => new ComplexF(real.Real, imaginary.Real))];
    }

    private static int LengthIn((char Letter, int Length)[][] groups, char letter) =>
        groups.SelectMany(group => group).FirstOrDefault(axis => axis.Letter == letter, (Letter: letter, Length: 1)).Length;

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

    [GeneratedRegex("^([KMNTZ][0-9]{0,6}|C2?)(,?([KMNTZ][0-9]{0,6}|C2?))*$")]
    private static partial Regex Pattern();

    [GeneratedRegex("[KMNTZC][0-9]*")]
    private static partial Regex OneAxis();
}
