using NmaDetect.Schemes;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>
/// Reads a scenario's graph or SCMA codebook, built in or from a file. Their columns are the users of most schemes and the
/// streams of SBMA, so the caller says which key counts them.
/// </summary>
internal static class SparseCodeReader
{
    private const string Competition = "competition", Generated = "generated";

    public static IReadOnlyCollection<string> GraphNames => ["distributed", "co-located", "iterative", "random"];

    public static FactorGraph ReadGraph(ScenarioReader scenario, UsualSizes usual, List<string> notes, int usualDegree = 2)
    {
        string name = Names.Normalise(scenario.Get(Keys.Graph, "distributed"));
        if (!GraphNames.Contains(name))
        {
            int? given = scenario.Has(Keys.Resources) ? scenario.Optional(Keys.Resources) : null;
            (FactorGraph loaded, string reading) = GraphFile.Read(scenario.FilePath(Keys.Graph, GraphNames), given);
            notes.Add($"The graph file was read as {reading}.");
            Agree(scenario, usual.Key, loaded.Users, "graph file");
            Agree(scenario, Keys.Resources, loaded.Resources, "graph file");
            return loaded;
        }

        int users = scenario.Get(usual.Key, usual.Columns), resources = scenario.Get(Keys.Resources, usual.Resources);
        int degree = ReadDegree(scenario, resources, usualDegree);
        return name switch
        {
            "distributed" => Graphs.Distributed(users, resources, degree),
            "co-located" => Graphs.CoLocated(users, resources, degree),
            "iterative" => Graphs.Iterative(users, resources, degree),
            _ => Graphs.Random(users, resources, degree, scenario.Get(Keys.GraphSeed, 1)),
        };
    }

    public static int ReadDegree(ScenarioReader scenario, int resources, int usual = 2)
    {
        int degree = scenario.Get(Keys.Degree, Math.Min(usual, resources));
        return degree <= resources
            ? degree
            : throw scenario.Error(Keys.Degree, $"degree is {degree}, more than the {resources} resources. Use at most {resources}.");
    }

    /// <summary>The SCMA codebook, scaled by one factor to unit mean energy per slot.</summary>
    public static Codebook ReadScma(ScenarioReader scenario, UsualSizes usual, List<string> notes)
    {
        int users = scenario.Get(usual.Key, usual.Columns), resources = scenario.Get(Keys.Resources, usual.Resources);
        int order = scenario.Get(Keys.Order, usual.Order);
        bool fits = NamedScheme.FitsCompetition(users, resources, usual.MayShorten && order == 2 ? 4 : order);
        bool ownGraph = scenario.Has(Keys.Graph) || scenario.Has(Keys.Degree);
        Codebook codebook = Names.Normalise(scenario.Get(Keys.Codebook, fits && !ownGraph ? Competition : Generated)) switch
        {
            Generated => Codebooks.Scma(ReadGraph(scenario, usual, notes), order),
            Competition when NamedScheme.FitsCompetition(users, resources, order == 2 ? 4 : order) =>
                NamedScheme.Leading(Codebooks.Competition(), users, order),
            Competition => throw scenario.Error(
                Keys.Codebook,
                $"The competition codebook has up to 6 {usual.Key.Name} on 4 resources with order 2 or 4, not {users} on {resources} "
                + $"with order {order}. Use the codebook '{Generated}'."),
            _ => Load(scenario, scenario.FilePath(Keys.Codebook, Competition, Generated), usual, notes),
        };
        double energy = codebook.MeanEnergy() / codebook.Slots;
        return codebook.Scaled(1 / Math.Sqrt(energy));
    }

    /// <summary>The codebook of a file, unscaled. What the file lacks, symbols or a graph, comes from the scenario.</summary>
    public static Codebook Load(ScenarioReader scenario, string path, UsualSizes usual, List<string> notes)
    {
        StoredCodebook stored = CodebookFile.Read(path, scenario.ReadCodebookFileOptions());
        notes.Add(stored.Assumed);
        Codebook codebook = InputFile.Guard(path, () => stored.Kind switch
        {
            CodebookKind.Signatures => Spread(scenario, stored, usual.Order, notes),
            CodebookKind.Mother => OnGraph(scenario, stored, usual, notes),
            _ => stored.Whole(),
        });
        if (usual.MayShorten && scenario.Get(Keys.Order, codebook.Codewords) is var order and > 1 && order < codebook.Codewords)
        {
            notes.Add($"Each stream uses the first {order} of its {codebook.Codewords} codewords.");
            codebook = NamedScheme.Leading(codebook, codebook.Graph.Users, order);
        }

        Agree(scenario, usual.Key, codebook.Graph.Users, "codebook file");
        Agree(scenario, Keys.Resources, codebook.Graph.Resources, "codebook file");
        Agree(scenario, Keys.Order, codebook.Codewords, "codebook file");
        return codebook;
    }

    private static Codebook Spread(ScenarioReader scenario, StoredCodebook signatures, int usualOrder, List<string> notes)
    {
        int order = scenario.Get(Keys.Order, usualOrder);
        notes.Add($"Each signature spreads Gray-labelled QAM of order {order}; the key order changes that.");
        return order > 1
            ? signatures.Spread(Qam.Points(order))
            : throw scenario.Error(Keys.Order, "With order 1, a signature carries no bits. Use an order from 2 up.");
    }

    private static Codebook OnGraph(ScenarioReader scenario, StoredCodebook mother, UsualSizes usual, List<string> notes)
    {
        // One dimension is repeated on each of a user's resources. Of several, none may be lost or doubled.
        int dimensions = mother.Dimensions;
        FactorGraph graph = ReadGraph(scenario, usual, notes, dimensions > 1 ? dimensions : 2);
        foreach (int user in Enumerable.Range(0, graph.Users).Where(user => dimensions > 1 && graph.ResourcesOf(user).Length != dimensions))
        {
            throw new InvalidDataException(
                $"the mother constellation has {dimensions} dimensions, but the graph gives user {user} {graph.ResourcesOf(user).Length} "
                + $"of its {graph.Resources} resources. Give more resources, or a graph in which each user has {dimensions}.");
        }

        notes.Add($"It is laid on a graph of {graph.Users} {usual.Key.Name} and {graph.Resources} resources, and turned by another angle "
            + $"for each one on a resource; the keys {usual.Key.Name}, resources and graph change that.");
        return mother.On(graph);
    }

    /// <summary>Records a size that a file decides, and refuses a key that says otherwise.</summary>
    private static void Agree(ScenarioReader scenario, Key<int> key, int actual, string source)
    {
        if (scenario.Get(key, actual) is var given && given != actual)
        {
            throw scenario.Error(key, $"{key.Name} is {given}, but the {source} has {actual}. Leave {key.Name} out.");
        }
    }
}
