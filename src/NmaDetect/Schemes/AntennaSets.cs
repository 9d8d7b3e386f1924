using System.Numerics;

namespace NmaDetect.Schemes;

/// <summary>Generalised spatial modulation: the antennas that each value of the antenna bits switches on.</summary>
internal static class AntennaSets
{
    /// <summary>The largest power of two that is at most C(T, active).</summary>
    public static int Count(int transmitAntennas, int active)
    {
        if (transmitAntennas < active)
        {
            throw new ArgumentOutOfRangeException(
                nameof(transmitAntennas),
                $"A code on {(active == 2 ? "a pair of" : active)} antennas needs at least {active} transmit antennas, "
                + $"not {transmitAntennas}.");
        }

        Limits.Check(transmitAntennas, Limits.TransmitAntennas, nameof(transmitAntennas));
        int choices = Enumerable.Range(1, active).Aggregate(1, (product, taken) => product * (transmitAntennas - taken + 1) / taken);
        return 1 << BitOperations.Log2((uint)choices);
    }

    /// <summary><see cref="Count"/> sets, each in rising order.</summary>
    public static int[][] For(int transmitAntennas, int active) => (transmitAntennas, active) switch
    {
        // Liu, Yang and Hanzo, "Sparse Space-Time-Frequency-Domain Spreading for Large-Scale Non-Orthogonal Multiple Access".
        (4, 2) => [[0, 2], [1, 3], [0, 3], [1, 2]],

        // Table II of the STC/GSM-SCDMA paper.
        (6, 2) => [[0, 3], [0, 4], [0, 5], [1, 3], [1, 4], [1, 5], [2, 4], [2, 5]],
        _ => Balanced(transmitAntennas, active),
    };

    /// <summary>Takes the set of least used antennas each time, because sets that share antennas are the easiest to confuse.</summary>
    private static int[][] Balanced(int antennas, int active)
    {
        int[][] sets = new int[Count(antennas, active)][];
        List<int[]> unused = [.. Subsets(0, antennas, active)];
        int[] uses = new int[antennas];
        for (int index = 0; index < sets.Length; index++)
        {
            sets[index] = unused.MinBy(set => set.Sum(antenna => uses[antenna]))!;
            unused.Remove(sets[index]);
            Array.ForEach(sets[index], antenna => uses[antenna]++);
        }

        return sets;
    }

    /// <summary>Every set of a size among the antennas from <paramref name="first"/> up, in dictionary order.</summary>
    private static IEnumerable<int[]> Subsets(int first, int antennas, int size) => size == 0
        ? [[]]
        : Enumerable.Range(first, antennas - first)
            .SelectMany(lowest => Subsets(lowest + 1, antennas, size - 1), (lowest, rest) => (int[])[lowest, .. rest]);
}
