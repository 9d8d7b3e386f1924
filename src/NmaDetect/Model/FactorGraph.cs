namespace NmaDetect;

/// <summary>Which user sends on which resource. Immutable; degrees may be irregular and a resource may be empty.</summary>
/// <remarks>Edges are numbered user by user, and within a user by rising resource. Gains and codewords follow that order.</remarks>
public sealed class FactorGraph
{
    private readonly int[] _firstEdge;
    private readonly int[] _userOf;
    private readonly int[] _resourceOf;
    private readonly int[][] _edgesOn;

    /// <summary>Builds a graph from each user's resources.</summary>
    /// <param name="resources">N, the number of resources.</param>
    /// <param name="resourcesOfUsers">For each user, the resources that it sends on: at least one, counted from 0, in any order.</param>
    public FactorGraph(int resources, IReadOnlyList<IReadOnlyList<int>> resourcesOfUsers)
    {
        ArgumentNullException.ThrowIfNull(resourcesOfUsers);
        Resources = Limits.Check(resources, Limits.Resources, nameof(resources));
        Users = Limits.Check(resourcesOfUsers.Count, Limits.Users, "users");
        _firstEdge = new int[Users + 1];
        for (int user = 0; user < Users; user++)
        {
            IReadOnlyList<int> own = resourcesOfUsers[user];
            if (own is null || own.Count == 0)
            {
                throw new ArgumentException($"User {user} sends on no resource.", nameof(resourcesOfUsers));
            }

            if (own.Any(resource => resource < 0 || resource >= resources) || own.Distinct().Count() != own.Count)
            {
                throw new ArgumentException($"User {user} needs distinct resources from 0 to {resources - 1}.", nameof(resourcesOfUsers));
            }

            _firstEdge[user + 1] = Limits.Check(_firstEdge[user] + own.Count, Limits.Edges, "edges", "Use a sparser graph.");
        }

        _resourceOf = [.. resourcesOfUsers.SelectMany(own => own.Order())];
        _userOf = [.. resourcesOfUsers.SelectMany((own, user) => Enumerable.Repeat(user, own.Count))];
        ILookup<int, int> edgesOn = Enumerable.Range(0, Edges).ToLookup(ResourceOf);
        _edgesOn = [.. Enumerable.Range(0, resources).Select(resource => edgesOn[resource].ToArray())];
        MaxUsersPerResource = _edgesOn.Max(edges => edges.Length);
        MaxResourcesPerUser = resourcesOfUsers.Max(own => own.Count);
    }

    /// <summary>K, the number of users.</summary>
    public int Users { get; }

    /// <summary>N, the number of resources.</summary>
    public int Resources { get; }

    /// <summary>The number of (user, resource) pairs in use.</summary>
    public int Edges => _resourceOf.Length;

    /// <summary>d, the largest number of users that share a resource.</summary>
    public int MaxUsersPerResource { get; }

    /// <summary>The largest number of resources that a user sends on.</summary>
    public int MaxResourcesPerUser { get; }

    /// <summary>The user at one end of an edge.</summary>
    public int UserOf(int edge) => _userOf[edge];

    /// <summary>The resource at the other end of an edge.</summary>
    public int ResourceOf(int edge) => _resourceOf[edge];

    /// <summary>
    /// A user's first edge. The others follow it, one for each of <see cref="ResourcesOf"/>. For K it is <see cref="Edges"/>.
    /// </summary>
    public int FirstEdgeOf(int user) => _firstEdge[user];

    /// <summary>A user's resources, in rising order.</summary>
    public ReadOnlySpan<int> ResourcesOf(int user) => _resourceOf.AsSpan(_firstEdge[user].._firstEdge[user + 1]);

    /// <summary>The edges that end on a resource, by rising user.</summary>
    public ReadOnlySpan<int> EdgesOn(int resource) => _edgesOn[resource];

    /// <summary>A user's edges, in the order of its resources.</summary>
    internal int[] EdgesOf(int user) => [.. Enumerable.Range(FirstEdgeOf(user), ResourcesOf(user).Length)];
}
