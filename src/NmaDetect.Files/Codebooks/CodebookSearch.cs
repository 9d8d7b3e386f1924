using System.Globalization;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>Finds the codebook among the variables of a file, which may be a whole workspace.</summary>
internal static partial class CodebookSearch
{
    /// <summary>Larger arrays are signals rather than codebooks, and are tried only if their name suggests otherwise.</summary>
    private const int LargestUnnamed = 1 << 20;

    public static CodebookArray Find(ArraySet file, CodebookFileOptions options)
    {
        AddNumberedFamilies(file);
        if (options.Variable is string name && file.Arrays is not [{ Name: "" }])
        {
            return new(file.Get(name), options.Axes);
        }

        StoredArray[] arrays = [.. file.Arrays.Where(array => array.Length > 0 && array.Shape.Count(length => length > 1) >= 2)];
        if (arrays.FirstOrDefault(array => array is { Name: "codebook", Shape.Length: 5 }) is { } ours)
        {
            return new(ours, options.Axes);
        }

        if (file.Count == 1 && file.Arrays is [StoredArray only])
        {
            return new(only, options.Axes);
        }

        CodebookArray[] plausible = Plausible([.. Try(arrays, options.Axes)]);
        RequireNoBetterUnreadable(file, plausible);
        CodebookArray? chosen = plausible.MaxBy(found => found.Array.Shape.Length);
        if (chosen is null)
        {
            return arrays is [StoredArray matrix]
                ? new(matrix, options.Axes)
                : throw new InvalidDataException($"no array in it looks like a codebook; --variable names one. {file.Contents()}");
        }

        return plausible.All(chosen.IsCopyOf) ? chosen : throw new InvalidDataException(
            $"the codebook could be {string.Join(" or ", plausible.Take(8).Select(found => found.Array))}. Choose one with --variable.");
    }

    private static bool SuggestsCodebook(string name) => CodebookName().IsMatch(name);

    /// <summary>Reports a variable that cannot be read but may be the codebook, rather than take a lesser one in its place.</summary>
    private static void RequireNoBetterUnreadable(ArraySet file, CodebookArray[] plausible)
    {
        CodebookArray[] convincing = Array.FindAll(plausible, found => found.Best[0].IsConvincing);
        string? named = file.UnreadableNames.FirstOrDefault(SuggestsCodebook);
        string? rival = convincing.Length == 0 ? named ?? file.LostArrays.FirstOrDefault()
            : convincing.Any(found => SuggestsCodebook(found.Array.Name)) ? null
            : named;
        if (rival is not null)
        {
            throw new InvalidDataException(file.WhyUnreadable(rival) + (plausible.Length > 0 ? " --variable names another array." : ""));
        }
    }

    private static IEnumerable<CodebookArray> Try(StoredArray[] arrays, string? axes)
    {
        long work = 0;
        foreach (StoredArray array in arrays.OrderBy(array => !SuggestsCodebook(array.Name)).ThenBy(array => array.Length))
        {
            if (work < FileLimits.Values && (array.Length <= LargestUnnamed || SuggestsCodebook(array.Name)))
            {
                CodebookArray tried = new(array, axes);
                work += tried.Work;
                if (tried.IsTooLargeToTry && SuggestsCodebook(array.Name))
                {
                    throw new InvalidDataException(tried.WhyNoReading());
                }

                if (tried.Best.Length > 0)
                {
                    yield return tried;
                }
            }
        }
    }

    /// <summary>The arrays that pass the strongest test that any passes. The name counts only where no values convince.</summary>
    private static CodebookArray[] Plausible(CodebookArray[] arrays)
    {
        Predicate<CodebookArray>[] tests =
        [
            found => found.Best.Any(reading => reading.IsConvincing),
            found => SuggestsCodebook(found.Array.Name),
            found => found.Best.Any(reading => reading is { HasDistinctCodewords: true, IsSparse: true, StrayZeros: 0 }),
            found => found.Best.Any(reading => reading is { HasDistinctCodewords: true, HasZeroMean: true }),
        ];
        CodebookArray[] passed = tests.Select(test => Array.FindAll(arrays, test)).FirstOrDefault(kept => kept.Length > 0) ?? [];

        // The members of a family that is itself a candidate are single users.
        return [.. passed.Where(found =>
            found.Best[0].IsConvincing || passed.All(other => other.Array.Name != FamilyOf(found.Array).Name))];
    }

    /// <summary>Matrices C1 … C6 or C{1} … C{6} of one shape are also offered as one array C* or C{*} of one more axis.</summary>
    private static void AddNumberedFamilies(ArraySet file)
    {
        foreach (IGrouping<string?, StoredArray> family in file.Arrays.GroupBy(array => FamilyOf(array).Name).ToArray())
        {
            StoredArray[] members = [.. family.OrderBy(member => FamilyOf(member).Number)];
            int first = FamilyOf(members[0]).Number;
            if (family.Key is not null && members.Length > 1 && first <= 1 && members.Length * members[0].Length <= LargestUnnamed
                && members.Index().All(member => FamilyOf(member.Item).Number == first + member.Index)
                && members.All(member => member.Shape.SequenceEqual(members[0].Shape))
                && !file.UnreadableNames.Any(name => Numbered().Replace(name, "*") == family.Key))
            {
                file.Add(StoredArray.Stack(family.Key, members));
            }
        }
    }

    private static (string? Name, int Number) FamilyOf(StoredArray array) =>
        array.Shape.Length == 2 && Numbered().Match(array.Name) is { Success: true } number
            ? (Numbered().Replace(array.Name, "*"), int.Parse(number.ValueSpan, CultureInfo.InvariantCulture))
            : default;

    [GeneratedRegex(@"(?<![0-9])[0-9]{1,4}(?=\}?$)")]
    private static partial Regex Numbered();

    [GeneratedRegex(@"code_?book|(^|[._])cbs?($|[^a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex CodebookName();
}
