using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// Compares the readings of an array as a whole codebook. One is dropped only for another that has all its marks and more, so where
/// the marks disagree both remain, and the user decides.
/// </summary>
internal static class Rivals
{
    [Flags]
    private enum Marks
    {
        None = 0,
        DistinctCodewords = 1,
        DistinctUsers = 2,
        Overloaded = 4,
        AlikeUsers = 8,
        UsualOrder = 16,

        // These two tell where one user's block of a table ends.
        DesignedGraph = 32,
        EqualEnergies = 64,
    }

    /// <summary>The readings that no other beats, those with the most marks first.</summary>
    public static Reading[] Unbeaten(IEnumerable<Reading> readings)
    {
        Reading[] pool = WithLikelyCodewords(readings);
        bool mayBeParts = pool.Any(reading => reading.Order.HasParts);
        Dictionary<Reading, Marks> marks = pool.ToDictionary(reading => reading, reading => MarksOf(reading, mayBeParts));
        return [.. pool.Where(reading => !pool.Any(other => Beats(other, reading)))
            .OrderByDescending(reading => BitOperations.PopCount((uint)marks[reading]))];

        // A table can be cut in many ways, and some cut has a mark by chance. Only a graph with no flaw settles it.
        bool Beats(Reading winner, Reading loser) => marks[winner] != marks[loser] && marks[winner].HasFlag(marks[loser])
            && (!winner.Order.IsFolded || !loser.IsOverloaded || HasPlainGraph(winner));
    }

    private static bool HasPlainGraph(Reading reading) => reading is { IsSparse: true, IsRegular: true, HasDistinctPatterns: true };

    /// <summary>The codewords lie along an axis that averages to zero, if one does, and across which the zeros form the graph.</summary>
    private static Reading[] WithLikelyCodewords(IEnumerable<Reading> readings)
    {
        Reading[] pool = [.. readings.Where(reading => reading is { Order.Kind: CodebookKind.Whole, HasSilentUser: false })];
        pool = pool.Any(reading => reading.IsCentred) ? Array.FindAll(pool, reading => reading.IsCentred) : pool;
        double least = pool.Select(Density).DefaultIfEmpty().Min();
        return Array.FindAll(pool, reading => Density(reading) == least);

        static double Density(Reading reading) => reading.Edges / ((double)reading.Users * reading.Resources);
    }

    private static Marks MarksOf(Reading reading, bool mayBeParts)
    {
        bool isTable = reading.Order.IsFolded;
        return If(reading.HasDistinctCodewords, Marks.DistinctCodewords)
            | If(reading.Repeats == 1, Marks.DistinctUsers)
            | If(reading.IsOverloaded, Marks.Overloaded)
            | If(reading.HasAlikeUsers && (!isTable || reading.IsSparse || reading.Users > 2), Marks.AlikeUsers)
            | If(reading.Order.IsUsual && !mayBeParts, Marks.UsualOrder)
            | If(isTable && reading is { IsOverloaded: true, IsBalanced: true } && HasPlainGraph(reading), Marks.DesignedGraph)
            | If(isTable && reading.IsOverloaded && reading.HasEqualEnergies, Marks.EqualEnergies);

        static Marks If(bool holds, Marks mark) => holds ? mark : Marks.None;
    }
}
