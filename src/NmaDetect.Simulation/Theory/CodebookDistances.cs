using System.Numerics;
using MathNet.Numerics;

namespace NmaDetect.Simulation.Theory;

/// <summary>How far apart the nearest codewords of one user are.</summary>
/// <param name="Euclidean">The least distance over all its resources, antennas and slots.</param>
/// <param name="Product">The least product of the distances on those resources where two codewords differ.</param>
/// <param name="Diversity">The fewest resources on which two codewords differ.</param>
internal readonly record struct UserDistances(double Euclidean, double Product, int Diversity);

/// <summary>The figures of merit by which codebooks are compared.</summary>
internal sealed class CodebookDistances
{
    /// <summary>A squared distance below this share of a user's energy is rounding, not a difference.</summary>
    private const double Negligible = 1e-12;

    private readonly FactorGraph _graph;
    private readonly int[] _order;
    private readonly Complex[][][] _differences;
    private readonly int[] _lastStepOn;
    private readonly Complex[] _sums, _sumsBefore;
    private long _triesLeft;
    private double _least;

    private CodebookDistances(Codebook codebook, double bound, long tries)
    {
        (_graph, _least, _triesLeft) = (codebook.Graph, bound, tries);
        int[][] usersOn = [.. Enumerable.Range(0, _graph.Resources)
            .Select(resource => _graph.EdgesOn(resource).ToArray().Select(_graph.UserOf).ToArray())];
        _order = [.. usersOn.SelectMany(users => users).Distinct()];
        _differences = [.. _order.Select(user => Differences(codebook, user))];
        _lastStepOn = [.. usersOn.Select(users => Array.FindLastIndex(_order, users.Contains))];
        (_sums, _sumsBefore) = (new Complex[_graph.Resources], new Complex[_graph.Edges]);
    }

    public static UserDistances OfUser(Codebook codebook, int user)
    {
        (int firstEdge, int edges) = (codebook.Graph.FirstEdgeOf(user), codebook.Graph.ResourcesOf(user).Length);
        double floor = Negligible * codebook.EnergyOf(user);
        UserDistances least = new(double.PositiveInfinity, double.PositiveInfinity, edges);
        foreach ((int first, int second) in Pairs(codebook.Codewords))
        {
            (double sum, double product, int differing) = (0, 1, 0);
            for (int edge = firstEdge; edge < firstEdge + edges; edge++)
            {
                double squared = SquaredDistance(codebook.Codeword(edge, first), codebook.Codeword(edge, second));
                if (squared > floor)
                {
                    (sum, product, differing) = (sum + squared, product * Math.Sqrt(squared), differing + 1);
                }
            }

            least = new(
                Math.Min(least.Euclidean, Math.Sqrt(sum)),
                Math.Min(least.Product, differing > 0 ? product : 0),
                Math.Min(least.Diversity, differing));
        }

        return least;
    }

    /// <summary>
    /// The least distance between two sums of all users' codewords, for one antenna and one slot. It is found by branch and bound
    /// over each user's differences of codewords; if the tries run out, it is the least so far, and so an upper bound.
    /// </summary>
    public static (double Distance, bool IsExact) Superimposed(Codebook codebook, double leastOfOneUser, long tries = 100_000_000)
    {
        const int MostDifferences = 1 << 20, MostUsers = 256;
        if ((long)codebook.Graph.Edges * codebook.Codewords * codebook.Codewords > MostDifferences || codebook.Graph.Users > MostUsers)
        {
            return (leastOfOneUser, false);
        }

        CodebookDistances search = new(codebook, leastOfOneUser * leastOfOneUser, tries);

        // The first user that differs goes from last to first: the short searches come first, and tighten the bound for the long ones.
        for (int step = codebook.Graph.Users - 1; step >= 0; step--)
        {
            search.Extend(step, 0, mustDiffer: true);
        }

        return (Math.Sqrt(search._least), search._triesLeft >= 0);
    }

    private static IEnumerable<(int First, int Second)> Pairs(int codewords) =>
        Enumerable.Range(0, codewords).SelectMany(first => Enumerable.Range(0, first), (first, second) => (first, second));

    private static double SquaredDistance(ReadOnlySpan<ComplexF> first, ReadOnlySpan<ComplexF> second)
    {
        double sum = 0;
        for (int index = 0; index < first.Length; index++)
        {
            sum += ((Complex)first[index] - second[index]).MagnitudeSquared();
        }

        return sum;
    }

    /// <summary>Zero, then each distinct difference followed by its negative, as values on the user's resources.</summary>
    private static Complex[][] Differences(Codebook codebook, int user)
    {
        int[] edges = codebook.Graph.EdgesOf(user);
        IEnumerable<Complex[]> distinct = Pairs(codebook.Codewords)
            .Select(pair => Array.ConvertAll(edges,
                edge => (Complex)codebook.Codeword(edge, pair.First)[0] - codebook.Codeword(edge, pair.Second)[0]))
            .DistinctBy(difference => string.Concat(difference));
        IEnumerable<Complex[]> signed = distinct.SelectMany(own => (Complex[][])[own, Array.ConvertAll(own, Complex.Negate)]);
        return [new Complex[edges.Length], .. signed];
    }

    /// <summary>Tries every difference of one more user. Only resources whose users are all chosen count towards the distance.</summary>
    private void Extend(int step, double settled, bool mustDiffer)
    {
        if (step == _order.Length)
        {
            _least = settled;
            return;
        }

        ReadOnlySpan<int> resources = _graph.ResourcesOf(_order[step]);
        Span<Complex> before = _sumsBefore.AsSpan(_graph.FirstEdgeOf(_order[step]), resources.Length);
        for (int own = 0; own < resources.Length; own++)
        {
            before[own] = _sums[resources[own]];
        }

        // Negating every difference changes nothing, so the first user that differs needs only one of each pair.
        Complex[][] differences = _differences[step];
        (int first, int stride) = mustDiffer ? (1, 2) : (0, 1);
        for (int choice = first; choice < differences.Length && (_triesLeft -= resources.Length) >= 0; choice += stride)
        {
            double distance = settled;
            for (int own = 0; own < resources.Length; own++)
            {
                Complex sum = _sums[resources[own]] = before[own] + differences[choice][own];
                distance += _lastStepOn[resources[own]] == step ? sum.MagnitudeSquared() : 0;
            }

            if (distance < _least)
            {
                Extend(step + 1, distance, mustDiffer: false);
            }
        }

        for (int own = 0; own < resources.Length; own++)
        {
            _sums[resources[own]] = before[own];
        }
    }
}
