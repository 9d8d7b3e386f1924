namespace NmaDetect.Simulation.Files;

/// <summary>Finds the codebook among the variables of a file, which may be a whole workspace.</summary>
internal static class CodebookSearch
{
    /// <summary>Larger arrays are signals rather than codebooks, and are tried only if their name suggests otherwise.</summary>
    private const int LargestUnnamed = 1 << 20;

    public static CodebookArray Find(ArraySet file, CodebookFileOptions options)
    {
        Families.AddTo(file);
        if (options.Variable is string name && file.Arrays is not [{ Name: "" }])
        {
            return new(file.Get(name), options.Axes, Standing.Chosen);
        }

        StoredArray[] arrays = [.. file.Arrays.Where(array => array.Length > 0 && array.Shape.Count(length => length > 1) >= 2)];
        if (arrays.FirstOrDefault(array => array is { Name: "codebook", Shape.Length: 5 }) is { } ours)
        {
            return new(ours, options.Axes, Standing.Named);
        }

        if (file.Count == 1 && file.Arrays is [StoredArray only])
        {
            return new(only, options.Axes, VariableNames.StandingOf(only.Name, isAlone: true));
        }

        CodebookArray[] tried = [.. Try(arrays, options.Axes)], likely = Likeliest(tried, hasAxes: options.Axes is not null);
        RequireNoBetterUnreadable(file, likely);
        if (likely.MaxBy(found => found.Array.Shape.Length) is not { } chosen)
        {
            return tried is [CodebookArray matrix] && arrays.Length == 1
                ? matrix
                : throw new InvalidDataException($"no array in it looks like a codebook; --variable names one. {file.Contents()}");
        }

        return likely.All(found => found == chosen || chosen.IsCopyOf(found)) ? chosen : throw new InvalidDataException(
            $"the codebook could be {string.Join(" or ", likely.Take(8).Select(found => found.Array))}. Choose one with --variable.");
    }

    private static bool SuggestsCodebook(string name) => VariableNames.Suggests(name, CodebookKind.Whole);

    private static bool IsConvincing(CodebookArray found) => found.Likely.Any(reading => reading.IsConvincing);

    /// <summary>Reports a variable that cannot be read but may be the codebook, rather than take a lesser one in its place.</summary>
    private static void RequireNoBetterUnreadable(ArraySet file, CodebookArray[] likely)
    {
        CodebookArray[] convincing = Array.FindAll(likely, IsConvincing);
        string? named = file.UnreadableNames.FirstOrDefault(SuggestsCodebook);
        string? rival = convincing.Length == 0 ? named ?? file.LostArrays.FirstOrDefault()
            : convincing.Any(found => SuggestsCodebook(found.Array.Name)) ? null
            : named;
        if (rival is not null)
        {
            throw new InvalidDataException(file.WhyUnreadable(rival) + (likely.Length > 0 ? " --variable names another array." : ""));
        }
    }

    private static IEnumerable<CodebookArray> Try(StoredArray[] arrays, string? axes)
    {
        long work = 0;
        foreach (StoredArray array in arrays.OrderBy(array => !SuggestsCodebook(array.Name)).ThenBy(array => array.Length))
        {
            bool isAlone = arrays.All(other => other == array || Families.IsMember(other.Name, array.Name));
            if (work < FileLimits.Values && (array.Length <= LargestUnnamed || SuggestsCodebook(array.Name) || isAlone))
            {
                CodebookArray tried = new(array, axes, VariableNames.StandingOf(array.Name, isAlone));
                work += tried.Work;
                yield return tried.IsTooLargeToTry && SuggestsCodebook(array.Name)
                    ? throw new InvalidDataException(tried.WhyRefused())
                    : tried;
            }
        }
    }

    /// <summary>
    /// The arrays that pass the strongest test that any passes. One that is named as a codebook is never passed over for a lesser
    /// one, even if it is refused in the end.
    /// </summary>
    private static CodebookArray[] Likeliest(CodebookArray[] arrays, bool hasAxes)
    {
        // The members of a family that is itself a candidate are single users.
        CodebookArray[] families = Array.FindAll(arrays, found => found.Array.Name.Contains('*') && found.Best.Length > 0);
        arrays = Array.FindAll(arrays, found =>
            IsConvincing(found) || !families.Any(family => Families.IsMember(found.Array.Name, family.Array.Name)));
        Predicate<CodebookArray>[] tests =
        [
            found => IsConvincing(found) || (SuggestsCodebook(found.Array.Name) && IsWhole(found)),
            found => SuggestsCodebook(found.Array.Name),
            found => IsWhole(found) && found.Likely.Any(reading => reading.IsSparse),
            found => found.Likely.Length > 0,
            found => hasAxes && found.Best.Length > 0,
        ];
        return tests.Select(test => Array.FindAll(arrays, test)).FirstOrDefault(kept => kept.Length > 0) ?? [];

        static bool IsWhole(CodebookArray found) => found.Likely.Any(reading => reading.Order.Kind == CodebookKind.Whole);
    }
}
