using System.Numerics;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors.Amp;

/// <summary>
/// Spatial modulation (one antenna in each pattern) or STC/GSM (two), from factors that the test knows and a detector must find.
/// </summary>
internal sealed record FactoredModel(FactorGraph Graph, int Antennas, int[][] Patterns, Complex[] Alphabet, Complex[] Spreading)
{
    public int Slots => Patterns[0].Length;

    public int Codewords => Patterns.Length * Alphabet.Length * (Slots == 2 ? Alphabet.Length : 1);

    public Codebook Codebook => new(Graph, Codewords, Antennas, Slots, [..
        from spreading in Spreading
        from codeword in Enumerable.Range(0, Codewords)
        from value in Matrix(codeword)
        select (ComplexF)(spreading * value)]);

    /// <summary>
    /// An irregular graph with empty resources, an alphabet with no symmetry, and complex spreading values of unequal size.
    /// </summary>
    public static FactoredModel Random(Random random, int slots, int users)
    {
        var graph = RandomModels.Graph(random, users, random.Next(1, 5));
        int antennas = slots == 2 ? random.Next(4, 7) : 1 << random.Next(4);
        int order = 1 << random.Next(antennas == 1 || slots == 2 ? 1 : 0, 3);
        int[][] all = slots == 1
            ? [.. Enumerable.Range(0, antennas).Select(antenna => new[] { antenna })]
            : [.. from second in Enumerable.Range(0, antennas) from first in Enumerable.Range(0, second) select new[] { first, second }];
        random.Shuffle(all);
        Complex[] Values(int count) =>
            [.. Enumerable.Range(0, count)
                .Select(_ => Complex.FromPolarCoordinates(0.5 + random.NextDouble(), Math.Tau * random.NextDouble()))];
        return new(graph, antennas, slots == 1 ? all : all[..(1 << random.Next(3))], Values(order), Values(graph.Edges));
    }

    /// <summary>The pattern of a codeword, and the symbol on each of its antennas.</summary>
    public (int Pattern, int[] Symbols) Label(int codeword)
    {
        int order = Alphabet.Length;
        return Slots == 1
            ? (codeword / order, [codeword % order])
            : (codeword / order / order, [codeword / order % order, codeword % order]);
    }

    private Complex[] Matrix(int codeword)
    {
        var (pattern, symbols) = Label(codeword);
        var matrix = new Complex[Antennas * Slots];
        for (int side = 0; side < Slots; side++)
        {
            matrix[Patterns[pattern][side] * Slots] = Alphabet[symbols[side]];
            if (Slots == 2)
            {
                matrix[(Patterns[pattern][side] * 2) + 1] = (side == 0 ? -1 : 1) * Complex.Conjugate(Alphabet[symbols[1 - side]]);
            }
        }

        return matrix;
    }
}
