using System.Numerics;

namespace NmaDetect.Files.Tests.Codebooks;

/// <summary>Random codebooks, and the ways to lay them out, written without the reader's own index arithmetic.</summary>
internal static class RandomCodebooks
{
    public static FactorGraph Dense(int users, int resources) =>
        new(resources, [.. Enumerable.Repeat(Enumerable.Range(0, resources).ToArray(), users)]);

    public static Codebook RandomCodebook(FactorGraph graph, int codewords, Random random, bool zeroMean = false, int antennas = 1)
    {
        ComplexF[] values = [.. Enumerable.Range(0, graph.Edges * codewords * antennas)
            .Select(_ => new ComplexF(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f))];
        for (int index = 1; zeroMean && index < values.Length; index += 2)
        {
            values[index] = new(-values[index - 1].Real, -values[index - 1].Imaginary);
        }

        return new(graph, codewords, antennas, 1, values);
    }

    /// <summary>Each user on <paramref name="degree"/> random resources, or with 0 on one to three. Every resource has a user.</summary>
    public static FactorGraph RandomGraph(int users, int resources, int degree, Random random)
    {
        while (true)
        {
            int[][] own = [.. Enumerable.Range(0, users).Select(_ =>
                Enumerable.Range(0, resources).OrderBy(_ => random.Next()).Take(degree > 0 ? degree : random.Next(1, 4)).ToArray())];
            if (own.SelectMany(list => list).Distinct().Count() == resources && own.Any(list => list.Except(own[0]).Any()))
            {
                return new(resources, own);
            }
        }
    }

    /// <summary>Takes each user's mean off its codewords, and gives all users unit energy if asked to.</summary>
    public static Codebook Centred(Codebook codebook, bool normalise)
    {
        int size = codebook.TransmitAntennas, codewords = codebook.Codewords;
        Complex[] values = [.. codebook.Values.ToArray().Select(value => (Complex)value).Chunk(codewords * size).SelectMany(edge =>
            edge.Select((value, index) =>
                value - (edge.Where((_, other) => other % size == index % size).Aggregate(Complex.Add) / codewords)))];
        Codebook centred = new(codebook.Graph, codewords, size, 1, [.. values.Select(value => (ComplexF)value)]);
        return !normalise ? centred : new(codebook.Graph, codewords, size, 1, [.. values.Select((value, index) =>
            (ComplexF)(value / Math.Sqrt(centred.EnergyOf(codebook.Graph.UserOf(index / (codewords * size))))))]);
    }

    /// <summary>The codebook with its zeros, along axes such as NMK or NMKT.</summary>
    public static (int[] Shape, ComplexF[] Values) Arrange(Codebook codebook, string axes)
    {
        int[] sides = [codebook.Graph.Users, codebook.Codewords, codebook.Graph.Resources, codebook.TransmitAntennas];
        int[] order = [.. axes.Select(axis => "KMNT".IndexOf(axis))];
        ComplexF[] values = new ComplexF[sides[0] * sides[1] * sides[2] * sides[3]];
        for (int entry = 0; entry < codebook.Values.Length; entry++)
        {
            (int edge, int codeword) = Math.DivRem(entry / sides[3], codebook.Codewords);
            int[] index = [codebook.Graph.UserOf(edge), codeword, codebook.Graph.ResourceOf(edge), entry % sides[3]];
            values[order.Aggregate(0, (offset, axis) => (offset * sides[axis]) + index[axis])] = codebook.Values[entry];
        }

        return ([.. order.Select(axis => sides[axis])], values);
    }

    public static IEnumerable<string> Permutations(string letters) => letters.Length == 1
        ? [letters]
        : letters.SelectMany(first => Permutations(letters.Replace($"{first}", "")), (first, rest) => first + rest);
}
