using System.Globalization;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// Matrices of one shape that differ only by a number in their names: C1 … C6, C{1} … C{6} or U(1).CB … U(6).CB. Each such family is
/// also offered as one array of one more axis, with a star for the number.
/// </summary>
internal static partial class Families
{
    private const int MostValues = 1 << 20;

    public static void AddTo(ArraySet file)
    {
        var families = file.Arrays.Where(array => array.Shape.Length == 2)
            .SelectMany(array => Of(array.Name), (array, family) => (family.Name, family.Number, Array: array))
            .GroupBy(member => member.Name).ToArray();
        foreach (var family in families)
        {
            StoredArray[] members = [.. family.OrderBy(member => member.Number).Select(member => member.Array)];
            int first = family.Min(member => member.Number);
            if (members.Length > 1 && first <= 1 && members.Length * members[0].Length <= MostValues
                && family.Select(member => member.Number).Order().SequenceEqual(Enumerable.Range(first, members.Length))
                && members.All(member => member.Shape.SequenceEqual(members[0].Shape))
                && !file.UnreadableNames.Any(name => IsMember(name, family.Key)))
            {
                file.Add(StoredArray.Stack(family.Key, members));
            }
        }
    }

    public static bool IsMember(string name, string family) => Of(name).Any(own => own.Name == family);

    private static IEnumerable<(string Name, int Number)> Of(string name) => Number().Matches(name).Select(number =>
        ($"{name[..number.Index]}*{name[(number.Index + number.Length)..]}", int.Parse(number.ValueSpan, CultureInfo.InvariantCulture)));

    /// <summary>A number that ends a name, an index or a field.</summary>
    [GeneratedRegex(@"(?<![0-9])[0-9]{1,4}(?=$|[}).])")]
    private static partial Regex Number();
}
