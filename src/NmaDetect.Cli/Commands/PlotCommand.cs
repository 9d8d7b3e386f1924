using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect plot</c>: the curves of several results folders on one pair of axes.</summary>
internal sealed class PlotCommand : ICommandDefinition
{
    private const string BoundField = "ber_bound", CapacityField = "capacity";

    private readonly Argument<string[]> _folders = new("FOLDER")
    {
        Description = "Results folders of simulate and bound, or of capacity.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "The SVG file to write.",
        HelpName = "file",
        DefaultValueFactory = _ => "plot.svg",
    };

    private readonly Option<string[]> _labels = new("--label")
    {
        Description = "What the legend calls a folder; give it once for each, in order. Default: its name.",
        HelpName = "text",
    };

    private readonly Option<string> _axis = new Option<string>("--axis")
    {
        Description = "The horizontal axis. Default: the first folder's.",
    }.AcceptOnlyFromAmong("snr", "ebn0");

    private readonly Option<bool> _perUser = new($"--{Keys.PerUser.Name}") { Description = "Also draw each user's BER." };

    private readonly Option<bool> _ser = new($"--{Keys.Ser.Name}") { Description = "Also draw the symbol error rate." };

    public Command Create()
    {
        Command command = new("plot", "Draw several results folders together.") { _folders, _out, _labels, _axis, _perUser, _ser };
        PlotFlags plotFlags = new(command);
        command.SetAction(parsed => Run(parsed, plotFlags.Read(parsed)));
        return command;
    }

    private static IEnumerable<IGrouping<string, SimulationPoint>> SimulatedCurves(ResultFiles results, string label, Extras extras)
    {
        IReadOnlyList<SimulationPoint> points = results.PointsAs<SimulationPoint>();
        Array.ForEach([.. extras.Gaps(points)], gap => Console.Error.WriteLine($"Warning: {results.Source}: {gap}"));
        bool twoSlots = DetectorLabels.HasTwoSlots(results.Scenario[Keys.Scheme.Name]?.ToString())
            || points.Any(point => point.Detector == "amp-printed");
        return points.GroupBy(point => $"{label}: {DetectorLabels.Of(point.Detector, twoSlots)}");
    }

    private static PlotSeries TheoryCurve(ResultFiles results, string label, bool byEbN0)
    {
        bool isBound = results.Has(BoundField);
        IEnumerable<PlotPoint> points = results.Numbers(byEbN0 ? "ebn0_db" : "snr_db")
            .Zip(results.Numbers(isBound ? BoundField : CapacityField), (x, y) => new PlotPoint(x, y));
        return new(isBound ? $"{label}: bound" : label, [.. points]) { Dashed = isBound, Markers = !isBound };
    }

    private void Run(ParseResult parsed, PlotLook look)
    {
        (string[] folders, string path) = (parsed.GetRequiredValue(_folders), parsed.GetRequiredValue(_out));
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--out names the plot, so it must end in .svg, unlike {path}.");
        }

        ResultFiles[] results = [.. folders.Select(ResultFiles.Read)];
        string[] labels = parsed.GetValue(_labels) is { Length: > 0 } given ? given : DefaultLabels(folders);
        if (labels.Length != folders.Length)
        {
            throw new InputException($"Give --label once for each of the {folders.Length} folder(s), not {labels.Length} time(s).");
        }

        if (Array.Find(results, result => result.Points.Count == 0) is { } empty)
        {
            throw new InputException($"{empty.Source} has no points yet.");
        }

        bool capacity = results[0].Has(CapacityField);
        if (results.Any(result => result.Has(CapacityField) != capacity))
        {
            throw new InputException("Capacities and error rates cannot share a plot. Draw them apart.");
        }

        bool byEbN0 = parsed.GetValue(_axis) is { } axis ? axis == "ebn0" : results[0].ByEbN0;
        Extras extras = new(parsed.GetValue(_perUser), parsed.GetValue(_ser));
        if (extras != default && !results.Any(result => result.IsSimulation))
        {
            throw new InputException($"{_perUser.Name} and {_ser.Name} need a folder of simulate.");
        }

        ILookup<bool, (ResultFiles Results, string Label)> bySimulation = results.Zip(labels).ToLookup(pair => pair.First.IsSimulation);
        PlotSeries[] curves = BerPlot.Lines(
            bySimulation[true].SelectMany(folder => SimulatedCurves(folder.Results, folder.Label, extras)),
            byEbN0,
            extras,
            bySimulation[false].Select(folder => TheoryCurve(folder.Results, folder.Label, byEbN0)));
        PlotAxis vertical = capacity ? new("Capacity (bits)") : BerPlot.RateAxis(extras);
        new LinePlot(string.Join(", ", labels), BerPlot.NoiseAxis(byEbN0), vertical, curves).Save(path, look);
        Console.WriteLine($"Wrote {look.FilesOf(path)}");
    }

    /// <summary>The folders' own names, or if two are alike, the paths as they were given.</summary>
    private static string[] DefaultLabels(string[] folders)
    {
        string[] names = [.. folders.Select(folder => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))))];
        return names.Distinct().Count() == names.Length ? names : folders;
    }
}
