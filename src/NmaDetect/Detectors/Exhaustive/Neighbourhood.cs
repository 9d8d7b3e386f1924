namespace NmaDetect.Detectors.Exhaustive;

/// <summary>
/// The order in which to sum over the users on one user's resources: a tree with that user at its root. Once the codewords on the way to
/// a branch are given, its children share neither a user nor a resource, so their sums multiply. A search costs M to the power of the
/// tree's height, which is often far below the number of neighbours.
/// </summary>
/// <param name="User">The user whose codewords this branch goes through.</param>
/// <param name="Edges">Its edges on the root's resources.</param>
/// <param name="Children">The groups that the users below it fall into.</param>
internal sealed record Neighbourhood(int User, int[] Edges, Neighbourhood[] Children)
{
    /// <summary>The users on the longest way down from here.</summary>
    public int Height { get; } = 1 + Children.Select(child => child.Height).DefaultIfEmpty().Max();

    /// <summary>The edges of this branch and all below it.</summary>
    public int Size { get; } = Edges.Length + Children.Sum(child => child.Size);

    /// <summary>Whether any two users share two resources, which is a cycle of length 4.</summary>
    public static bool AnyShareTwoResources(FactorGraph graph) => Enumerable.Range(0, graph.Users).Any(user =>
    {
        int[] neighbours = [.. EdgesAround(graph, user).Select(graph.UserOf).Where(other => other != user)];
        return neighbours.Distinct().Count() < neighbours.Length;
    });

    /// <exception cref="NotSupportedException">The tree is too high to search.</exception>
    public static Neighbourhood Of(int root, Codebook codebook)
    {
        FactorGraph graph = codebook.Graph;
        return Grow(root, EdgesAround(graph, root), depth: 1);

        Neighbourhood Grow(int user, List<int> edges, int depth)
        {
            if (depth * codebook.BitsPerCodeword > Limits.HypothesisBits)
            {
                throw new NotSupportedException(
                    $"{DetectorKind.MapLocal.Name()} would search {codebook.Codewords}^{depth} hypotheses or more around user {root}, "
                    + $"whose neighbours share several of its resources; the limit is 2^{Limits.HypothesisBits}. Use mpa.");
            }

            ILookup<bool, int> byOwner = edges.ToLookup(edge => graph.UserOf(edge) == user);
            return new(user, [.. byOwner[true]], [.. LinkedGroups(graph, byOwner[false])
                .Select(group => Grow(BusiestUser(graph, group), group, depth + 1))]);
        }
    }

    private static List<int> EdgesAround(FactorGraph graph, int user) =>
        [.. graph.ResourcesOf(user).ToArray().SelectMany(resource => graph.EdgesOn(resource).ToArray())];

    /// <summary>The user with the most of these edges: with its codeword given, the rest is likeliest to fall apart.</summary>
    private static int BusiestUser(FactorGraph graph, List<int> edges) => edges.CountBy(graph.UserOf).MaxBy(user => user.Value).Key;

    /// <summary>Splits edges into the groups that common users and resources link.</summary>
    private static IEnumerable<List<int>> LinkedGroups(FactorGraph graph, IEnumerable<int> edges)
    {
        ILookup<int, int> ofUser = edges.ToLookup(graph.UserOf), onResource = edges.ToLookup(graph.ResourceOf);
        HashSet<int> placed = [], users = [];
        foreach (int first in edges.Where(placed.Add))
        {
            List<int> group = [first];
            for (int next = 0; next < group.Count; next++)
            {
                (int user, int resource) = (graph.UserOf(group[next]), graph.ResourceOf(group[next]));
                group.AddRange(onResource[resource].Concat(users.Add(user) ? ofUser[user] : []).Where(placed.Add));
            }

            yield return group;
        }
    }
}
