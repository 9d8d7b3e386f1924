namespace NmaDetect.Simulation.Theory;

/// <summary>All sets of d of N subcarriers, in classes whose gains have the same statistics.</summary>
internal static class SubcarrierSets
{
    /// <summary>One set of each class, from the lowest subcarrier up, and the share of all sets that the class has.</summary>
    /// <remarks>Gains correlate by the gaps between subcarriers, so a set may always be moved down to start at 0.</remarks>
    /// <param name="resources">N.</param>
    /// <param name="degree">d.</param>
    /// <param name="onRing">Whether a set may also be turned round the ring of N subcarriers, and mirrored.</param>
    public static IEnumerable<(int[] Subcarriers, double Share)> Classes(int resources, int degree, bool onRing)
    {
        Dictionary<string, (int[] Subcarriers, double Sets)> classes = [];
        int[] set = [.. Enumerable.Range(0, degree)];
        char[] gaps = new char[degree];
        do
        {
            for (int edge = 0; edge < degree; edge++)
            {
                gaps[edge] = (char)((edge + 1 < degree ? set[edge + 1] : resources) - set[edge]);
            }

            string key = onRing ? LeastOnRing(gaps) : new(gaps);
            (int[] first, double sets) = classes.TryGetValue(key, out (int[], double) known) ? known : ([.. set], 0);
            classes[key] = (first, sets + resources - set[^1]);
        }
        while (Advance(set, resources));

        double all = classes.Values.Sum(known => known.Sets);
        return classes.Values.Select(known => (known.Subcarriers, known.Sets / all));
    }

    /// <summary>The next set that starts at 0, in lexical order. False after the last.</summary>
    private static bool Advance(int[] set, int resources)
    {
        int edge = set.Length - 1;
        while (edge > 0 && set[edge] == resources - set.Length + edge)
        {
            edge--;
        }

        for (int next = set[edge] + 1, later = edge; edge > 0 && later < set.Length; later++)
        {
            set[later] = next++;
        }

        return edge > 0;
    }

    /// <summary>The least spelling of a ring of gaps, from any start and in either direction.</summary>
    private static string LeastOnRing(char[] gaps)
    {
        char[] twice = [.. gaps, .. gaps], mirrored = [.. twice];
        Array.Reverse(mirrored);
        ReadOnlySpan<char> least = gaps;
        for (int start = 0; start < 2 * gaps.Length; start++)
        {
            ReadOnlySpan<char> spelling = (start < gaps.Length ? twice : mirrored).AsSpan(start % gaps.Length, gaps.Length);
            least = spelling.SequenceCompareTo(least) < 0 ? spelling : least;
        }

        return new(least);
    }
}
