using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Schemes;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Scenarios;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect codebook</c>: a codebook from a file or of a scheme: its figures, constellations and conversion.</summary>
internal sealed class CodebookCommand : ICommandDefinition
{
    private const int LargestPrintedGraph = 48;

    /// <summary>The most values to compare for the users' distances: about a second's work.</summary>
    private const double MostComparisons = 2e8;

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A codebook, signatures or a mother constellation, in a .mat, .npy, .npz, .cb, .csv or .m file. "
            + "Leave it out to take the codebook of --scheme.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _plot =
        new("--plot") { Description = "Draw the constellations into this .svg file.", HelpName = "file" };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Convert to this .mat, .npy, .npz, .cb, .csv or .m file.",
        HelpName = "file",
    };

    /// <summary>The keys that complete a file of signatures, or of a mother constellation.</summary>
    private static Key[] CompletingKeys => [Keys.Users, Keys.Resources, Keys.Order, Keys.Graph, Keys.Degree, Keys.GraphSeed];

    private static Key[] SchemeKeys =>
        [Keys.Scheme, .. CompletingKeys, Keys.Tx, Keys.Constellation, Keys.ActiveAntennas, Keys.Spreading, Keys.Streams];

    public Command Create()
    {
        Command command = new("codebook", "Show, draw or convert a codebook, from a file or of a scheme.") { _file, _plot, _out };
        ScenarioFlags flags = new(command, [.. Keys.OfCodebookFile, .. SchemeKeys], takesFile: false);
        command.SetAction(parsed => Run(parsed, new(flags.Read(parsed))));
        return command;
    }

    private static string Figure(double value) => value is 0 or (>= 0.01 and < 1e4) ? $"{value:0.0000}" : $"{value:0.000e0}";

    private static void PrintGraph(FactorGraph graph)
    {
        Console.WriteLine($"\nGraph: a row for each resource, a column for each user; load {100.0 * graph.Users / graph.Resources:0.#}%");
        if (Math.Max(graph.Users, graph.Resources) > LargestPrintedGraph)
        {
            Console.WriteLine($"  {graph.Edges} edges, with up to {graph.MaxUsersPerResource} users on a resource; the table lists them");
            return;
        }

        for (int resource = 0; resource < graph.Resources; resource++)
        {
            IEnumerable<int> row = Enumerable.Range(0, graph.Users).Select(user => graph.ResourcesOf(user).Contains(resource) ? 1 : 0);
            Console.WriteLine($"  {string.Join(' ', row)}");
        }
    }

    private static void PrintUsers(Codebook codebook, UserDistances[] distances)
    {
        string[] headers = ["user", "resources", "energy", "min distance", "min product distance", "diversity"];
        TextTable table = new(distances.Length > 0 ? headers : headers[..3]);
        for (int user = 0; user < codebook.Graph.Users; user++)
        {
            string[] cells = [$"{user}", string.Join(' ', codebook.Graph.ResourcesOf(user).ToArray()), Figure(codebook.EnergyOf(user))];
            table.Add(distances.Length == 0
                ? cells
                : [.. cells, Figure(distances[user].Euclidean), Figure(distances[user].Product), $"{distances[user].Diversity}"]);
        }

        Console.WriteLine();
        table.Print();
    }

    private static void PrintSummary(Codebook codebook, UserDistances[] distances)
    {
        double energy = codebook.MeanEnergy();
        Console.WriteLine($"\nMean energy of a codeword: {Figure(energy)}");
        if (distances.Length == 0)
        {
            Console.WriteLine("The codebook is too large to compare all pairs of codewords.");
            return;
        }

        double least = distances.Min(user => user.Euclidean);
        Console.WriteLine($"Minimum distance within a user: {Scaled(least)}");
        if (codebook is { TransmitAntennas: 1, Slots: 1 })
        {
            (double distance, bool isExact) = CodebookDistances.Superimposed(codebook, least);
            Console.WriteLine($"Minimum distance between sums of all users: {(isExact ? "" : "at most ")}{Scaled(distance)}"
                + (isExact ? "" : "; there are too many sums to search them all"));
        }

        if (least == 0)
        {
            Console.Error.WriteLine("Warning: a user has two equal codewords. If the axes were misread, give --axes.");
        }

        string Scaled(double distance) => $"{Figure(distance)} ({Figure(distance / Math.Sqrt(energy))} at unit energy)";
    }

    private static void PrintPeakPower(Codebook codebook)
    {
        if (PeakPower.Of(codebook) is not { } papr)
        {
            Console.WriteLine("The codebook is too large to find the PAPR of all its OFDM symbols.");
            return;
        }

        Console.WriteLine($"PAPR of a user's OFDM symbol: worst {Ratio(papr.Worst)}, mean {Ratio(papr.Mean)}");
        Console.WriteLine($"  The code's weight is {Ratio(papr.Weight)}, and N is {Ratio(papr.Subcarriers)}.");
        Console.WriteLine($"  The highest peak over the mean power of all of a user's symbols is {Ratio(papr.WorstOverLongRun)}.");

        static string Ratio(double ratio) => $"{ratio:0.###} ({Math.Max(0, PeakPower.Decibels(ratio)):0.00} dB)";
    }

    /// <summary>The codebook, and the lines that say where it came from.</summary>
    private static (Codebook Codebook, string Source) Read(string? path, ScenarioReader scenario)
    {
        if (path is not null)
        {
            List<string> notes = [];
            RefuseUnused(scenario.Unused.Except([.. Keys.OfCodebookFile, .. CompletingKeys]), "a codebook file");
            Codebook codebook = SparseCodeReader.Load(scenario, path, UsualSizes.Of(NamedScheme.Find("scma")!), notes);
            RefuseUnused(scenario.Unused, "this codebook file");
            return (codebook, $"{path}: read {string.Join('\n', notes)}\n" + (scenario.Get(Keys.LsbFirst, false)
                ? "The labels are reordered to put the most significant bit first."
                : "Labels: most significant bit first (--lsb-first for AFF3CT's)."));
        }

        Link link = scenario.Has(Keys.Scheme) ? scenario.ReadLink() : throw new InputException("Give a codebook FILE, or --scheme.");
        RefuseUnused(scenario.Unused, "this scheme's codebook");
        Codebook built = link is MisoLink downlink ? downlink.Layer : link.Codebook;
        return (built, $"{scenario.ReadScheme()}: M = {built.Codewords}, T = {built.TransmitAntennas}, Z = {built.Slots}"
            + (link is MisoLink ? "; the streams of one antenna, each on its own" : ""));
    }

    private static void RefuseUnused(IEnumerable<Key> unused, string source)
    {
        if (unused.FirstOrDefault() is { } key)
        {
            throw new InputException($"--{key.Name} does not apply to {source}. Leave it out.");
        }
    }

    private void Run(ParseResult parsed, ScenarioReader scenario)
    {
        (string? path, string? plot, string? output) = (parsed.GetValue(_file), parsed.GetValue(_plot), parsed.GetValue(_out));
        if (plot is not null && !plot.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--plot must end in .svg, unlike {plot}.");
        }

        (Codebook codebook, string source) = Read(path, scenario);
        if (output is not null)
        {
            if (path is not null)
            {
                AtomicFile.RequireOtherThan(path, output);
            }

            CodebookFile.Save(output, codebook);
        }

        if (plot is not null)
        {
            AtomicFile.WriteText(plot, ConstellationPlot.ToSvg(codebook));
        }

        Console.WriteLine(source);
        UserDistances[] distances = (double)codebook.Values.Length * codebook.Codewords / 2 > MostComparisons
            ? []
            : [.. Enumerable.Range(0, codebook.Graph.Users).Select(user => CodebookDistances.OfUser(codebook, user))];
        PrintGraph(codebook.Graph);
        PrintUsers(codebook, distances);
        PrintSummary(codebook, distances);
        PrintPeakPower(codebook);
        foreach (string written in new[] { output, plot }.OfType<string>())
        {
            Console.WriteLine($"Wrote {written}");
        }
    }
}
