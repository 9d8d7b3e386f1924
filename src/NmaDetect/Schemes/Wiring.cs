namespace NmaDetect.Schemes;

/// <summary>
/// A graph under construction. It changes only by two edges trading their resources, so the even loads that it starts with stay.
/// Edge e belongs to user e / <see cref="Degree"/>.
/// </summary>
internal sealed class Wiring
{
    private readonly int[] _resourceOf;
    private readonly int[] _placeOf;
    private readonly int[][] _edgesOn;
    private ulong _random;

    public Wiring(int users, int resources, int degree, ulong seed)
    {
        int edges = CheckSizes(users, resources, degree);
        (Degree, _random) = (degree, seed);
        _resourceOf = new int[edges];
        _placeOf = new int[edges];
        _edgesOn = new int[resources][];
        for (int resource = 0; resource < resources; resource++)
        {
            _edgesOn[resource] = new int[(edges - resource + resources - 1) / resources];
        }

        for (int edge = 0; edge < edges; edge++)
        {
            (_placeOf[edge], _resourceOf[edge]) = Math.DivRem(edge, resources);
            _edgesOn[_resourceOf[edge]][_placeOf[edge]] = edge;
        }
    }

    /// <summary>The resources of each user.</summary>
    public int Degree { get; }

    public int Edges => _resourceOf.Length;

    public int Resources => _edgesOn.Length;

    /// <summary>Returns the number of edges.</summary>
    public static int CheckSizes(int users, int resources, int resourcesPerUser)
    {
        Limits.Check(users, Limits.Users, nameof(users));
        Limits.Check(resources, Limits.Resources, nameof(resources));
        return resourcesPerUser >= 1 && resourcesPerUser <= resources
            ? Limits.Check(users * resourcesPerUser, Limits.Edges, "edges", "Use a sparser graph.")
            : throw new ArgumentOutOfRangeException(
                nameof(resourcesPerUser), $"A user can spread over 1 to {resources} resources, not {resourcesPerUser}.");
    }

    public int ResourceOf(int edge) => _resourceOf[edge];

    public ReadOnlySpan<int> EdgesOn(int resource) => _edgesOn[resource];

    /// <summary>The first edge of the user that an edge belongs to.</summary>
    public int FirstSibling(int edge) => edge - (edge % Degree);

    /// <summary>A number below the bound.</summary>
    public int Draw(int bound) => (int)(SplitMix.Next(ref _random) % (uint)bound);

    /// <summary>Whether both users would still have distinct resources after a trade.</summary>
    public bool CanTrade(int edge, int other) =>
        !_resourceOf.AsSpan(FirstSibling(edge), Degree).Contains(_resourceOf[other])
        && !_resourceOf.AsSpan(FirstSibling(other), Degree).Contains(_resourceOf[edge]);

    /// <summary>Gives each edge the resource of the other. A second call undoes the first.</summary>
    public void Trade(int edge, int other)
    {
        (_resourceOf[edge], _resourceOf[other]) = (_resourceOf[other], _resourceOf[edge]);
        (_placeOf[edge], _placeOf[other]) = (_placeOf[other], _placeOf[edge]);
        _edgesOn[_resourceOf[edge]][_placeOf[edge]] = edge;
        _edgesOn[_resourceOf[other]][_placeOf[other]] = other;
    }

    /// <summary>Swaps the numbers of two resources, which changes no cycle. A second call undoes the first.</summary>
    public void Renumber(int resource, int other)
    {
        (_edgesOn[resource], _edgesOn[other]) = (_edgesOn[other], _edgesOn[resource]);
        foreach (int number in (ReadOnlySpan<int>)[resource, other])
        {
            foreach (int edge in _edgesOn[number])
            {
                _resourceOf[edge] = number;
            }
        }
    }

    public void Shuffle()
    {
        const int Sweeps = 4;
        for (int step = 0; step < Sweeps * Edges; step++)
        {
            int edge = step % Edges, other = Draw(Edges);
            if (CanTrade(edge, other))
            {
                Trade(edge, other);
            }
        }
    }

    public FactorGraph ToGraph() => new(Resources, [.. _resourceOf.Chunk(Degree).OrderBy(own => own.Min()).ThenBy(own => own.Max())]);
}
