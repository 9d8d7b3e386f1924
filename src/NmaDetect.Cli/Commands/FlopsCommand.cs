using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect flops</c>: the papers' formulas beside counted operations.</summary>
internal sealed class FlopsCommand : ICommandDefinition
{
    private const string JsonName = "flops.json", PerFrameName = "flops.svg", PerIterationName = "flops-per-iteration.svg";

    public Command Create()
    {
        Command command = new(
            "flops",
            "The papers' FLOP formulas beside counted operations, per frame. A list or range in any numeric flag, such as --rx 2,4,8 or "
            + "--snr -4:2:4, sweeps it into a plot. By default it shows mpa-literal, mpa and the AMP family.");
        Key[] more =
            [Keys.Frames with { Help = "Frames to average over where the work depends on them. Default: up to 64." }, Keys.Seed, Keys.Out];
        ScenarioFlags flags = new(
            command, Keys.All.Where(key => key.Group is KeyGroup.System or KeyGroup.Detector or KeyGroup.Sweep).Concat(more));
        Option<bool> json = new("--json") { Description = "Print JSON in place of tables." };
        command.Add(json);
        PlotFlags plotFlags = new(command);
        command.SetAction(parsed =>
        {
            Setting[] given = [.. flags.Given(parsed)];
            Setting[] lists = [.. given.Where(IsList)];
            Scenario scenario = flags.ReadFile(parsed).With(given.Except(lists));
            PlotLook look = plotFlags.Read(parsed);
            Report(scenario, lists.Length > 0 ? SweepKeys(scenario, lists) : SweepNoise(scenario), parsed.GetValue(json), look);
        });
        return command;
    }

    /// <summary>Whether a flag for one number has been given several.</summary>
    private static bool IsList(Setting setting) =>
        Keys.Find(setting.Name) is Key<int> or Key<long> or Key<double> && setting.Text.AsSpan().ContainsAny(',', ':');

    private static CostRun SweepNoise(Scenario scenario)
    {
        IReadOnlyList<FlopPoint> points = FlopStudy.Compute(scenario, new LevelProgress());
        Sweep sweep = points[0].Study.Sweep;
        return new(points.Count > 1 ? sweep.Axis : null, [.. points.Select(point => new CostPoint(point, sweep.Position(point)))]);
    }

    /// <summary>Several lists advance together, so that users and resources can grow at one load. The first is the axis.</summary>
    private static CostRun SweepKeys(Scenario scenario, Setting[] lists)
    {
        double[][] values = [.. lists.Select(ValuesOf)];
        if (values.DistinctBy(list => list.Length).Count() > 1)
        {
            throw new InputException(
                $"The lists of {string.Join(" and ", lists.Select(list => list.Name))} advance together, so give them one length.");
        }

        CostStudy[] studies = [.. values[0].Select((_, point) =>
            new CostStudy(scenario.With(lists.Select((list, key) => list with { Text = $"{values[key][point]}" }))))];
        List<CostPoint> points = [];
        foreach ((CostStudy study, double position) in studies.Zip(values[0]))
        {
            points.Add(new(study.At(study.Sweep.UsualLevel), position));
            ReportCounted(lists[0].Name, position, points.Count, studies.Length);
        }

        return new(points.Count > 1 ? lists[0].Name : null, points);
    }

    private static double[] ValuesOf(Setting list)
    {
        try
        {
            return ValueText.Sweep(list.Text, double.MinValue, double.MaxValue);
        }
        catch (FormatException error)
        {
            throw list.Error($"{list.Name} {error.Message}", error);
        }
    }

    private static void ReportCounted(string axis, double position, int done, int all)
    {
        if (all > 1)
        {
            Console.Error.WriteLine($"Counted {axis} = {position} ({done} of {all}).");
        }
    }

    private static void Report(Scenario scenario, CostRun run, bool asJson, PlotLook look)
    {
        string json = CostJson.Of(run);
        if (asJson)
        {
            Console.WriteLine(json);
        }
        else
        {
            CostTables.Print(run);
        }

        if (run.Axis is null && !scenario.Has(Keys.Out))
        {
            return;
        }

        string scheme = run.Points[0].Study.Scenario.ReadScheme();
        string folder = new ScenarioReader(scenario).Get(Keys.Out, Path.Combine("results", $"{scheme}-flops"));
        AtomicFile.WriteText(Path.Combine(folder, JsonName), json + "\n");
        if (run.Axis is not null)
        {
            CostPlot.Of(run, scheme, perIteration: false).Save(Path.Combine(folder, PerFrameName), look);
            CostPlot.Of(run, scheme, perIteration: true).Save(Path.Combine(folder, PerIterationName), look);
        }

        string files = run.Axis is null ? JsonName : $"{JsonName}, {look.FilesOf(PerFrameName)}, {look.FilesOf(PerIterationName)}";
        (asJson ? Console.Error : Console.Out).WriteLine($"\nWrote {files} in {folder}");
    }

    private sealed class LevelProgress : IProgress<FlopPoint>
    {
        private int _done;

        public void Report(FlopPoint point) =>
            ReportCounted(point.Study.Sweep.Axis, point.Study.Sweep.Position(point), ++_done, point.Study.Levels.Count);
    }
}
