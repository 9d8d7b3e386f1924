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

    public static FactorGraph ReadGraph(ScenarioReader scenario, Key<int> columns, int usualColumns, int usualResources)
    {
        string name = Names.Normalise(scenario.Get(Keys.Graph, "distributed"));
        if (!GraphNames.Contains(name))
        {
            FactorGraph loaded = GraphFile.Load(scenario.FilePath(Keys.Graph, GraphNames));
            Agree(scenario, columns, loaded.Users, "graph file");
            Agree(scenario, Keys.Resources, loaded.Resources, "graph file");
            return loaded;
        }

        int users = scenario.Get(columns, usualColumns), resources = scenario.Get(Keys.Resources, usualResources);
        int degree = ReadDegree(scenario, resources);
        return name switch
        {
            "distributed" => Graphs.Distributed(users, resources, degree),
            "co-located" => Graphs.CoLocated(users, resources, degree),
            "iterative" => Graphs.Iterative(users, resources, degree),
            _ => Graphs.Random(users, resources, degree, scenario.Get(Keys.GraphSeed, 1)),
        };
    }

    public static int ReadDegree(ScenarioReader scenario, int resources)
    {
        int degree = scenario.Get(Keys.Degree, Math.Min(2, resources));
        return degree <= resources
            ? degree
            : throw scenario.Error(Keys.Degree, $"degree is {degree}, more than the {resources} resources. Use at most {resources}.");
    }

    /// <summary>The SCMA codebook, scaled by one factor to unit mean energy per slot.</summary>
    /// <remarks>
    /// A scheme whose usual order is 2 follows the SBMA paper, and makes a binary codebook from the first codewords of a larger one.
    /// </remarks>
    public static Codebook ReadScma(
        ScenarioReader scenario, Key<int> columns, int usualColumns, int usualResources, int usualOrder, List<string> notes)
    {
        bool mayShorten = usualOrder == 2;
        int users = scenario.Get(columns, usualColumns), resources = scenario.Get(Keys.Resources, usualResources);
        int order = scenario.Get(Keys.Order, usualOrder);
        bool fits = NamedScheme.FitsCompetition(users, resources, mayShorten && order == 2 ? 4 : order);
        bool ownGraph = scenario.Has(Keys.Graph) || scenario.Has(Keys.Degree);
        Codebook codebook = Names.Normalise(scenario.Get(Keys.Codebook, fits && !ownGraph ? Competition : Generated)) switch
        {
            Generated => Codebooks.Scma(ReadGraph(scenario, columns, usualColumns, usualResources), order),
            Competition when NamedScheme.FitsCompetition(users, resources, order == 2 ? 4 : order) =>
                NamedScheme.Leading(Codebooks.Competition(), users, order),
            Competition => throw scenario.Error(
                Keys.Codebook,
                $"The competition codebook has up to 6 {columns.Name} on 4 resources with order 2 or 4, not {users} on {resources} "
                + $"with order {order}. Use the codebook '{Generated}'."),
            _ => Load(scenario, columns, mayShorten, notes),
        };
        double energy = codebook.MeanEnergy() / codebook.Slots;
        return codebook.Scaled(1 / Math.Sqrt(energy));
    }

    private static Codebook Load(ScenarioReader scenario, Key<int> columns, bool mayShorten, List<string> notes)
    {
        CodebookFileOptions options = scenario.ReadCodebookFileOptions();
        Codebook codebook = CodebookFile.Load(scenario.FilePath(Keys.Codebook, Competition, Generated), options, out string assumed);
        notes.Add(assumed);
        if (mayShorten && scenario.Get(Keys.Order, codebook.Codewords) is var order and > 1 && order < codebook.Codewords)
        {
            notes.Add($"Each stream uses the first {order} of its {codebook.Codewords} codewords.");
            codebook = NamedScheme.Leading(codebook, codebook.Graph.Users, order);
        }

        Agree(scenario, columns, codebook.Graph.Users, "codebook file");
        Agree(scenario, Keys.Resources, codebook.Graph.Resources, "codebook file");
        Agree(scenario, Keys.Order, codebook.Codewords, "codebook file");
        return codebook;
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
