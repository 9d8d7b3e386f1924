using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary>The costs at one noise level of one scenario, and where that lies on the axis of a sweep.</summary>
internal sealed record CostPoint(CostStudy Study, ResultPoint Level, double Position, IReadOnlyList<DetectorCost> Costs);

/// <summary>What <c>flops</c> found: one point, or several along the key <paramref name="Axis"/>.</summary>
internal sealed record CostRun(string? Axis, IReadOnlyList<CostPoint> Points);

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
        command.SetAction(parsed =>
        {
            Setting[] given = [.. flags.Given(parsed)];
            Setting[] lists = [.. given.Where(IsList)];
            Scenario scenario = flags.ReadFile(parsed).With(given.Except(lists));
            Report(scenario, lists.Length > 0 ? SweepKeys(scenario, lists) : SweepNoise(scenario), parsed.GetValue(json));
        });
        return command;
    }

    /// <summary>Whether a flag for one number has been given several.</summary>
    private static bool IsList(Setting setting) =>
        Keys.Find(setting.Name) is Key<int> or Key<long> or Key<double> && setting.Text.AsSpan().ContainsAny(',', ':');

    private static CostRun SweepNoise(Scenario scenario)
    {
        CostStudy study = new(scenario);
        IReadOnlyList<ResultPoint> levels =
            scenario.Has(Keys.Snr) || scenario.Has(Keys.EbN0) ? study.Sweep.Points : [study.Sweep.UsualLevel];
        return Measure(study.Sweep.Axis, [.. levels.Select(level => (study, level, study.Sweep.Position(level)))]);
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
        return Measure(lists[0].Name, [.. studies.Select((study, point) => (study, study.Sweep.UsualLevel, values[0][point]))]);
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

    private static CostRun Measure(string axis, (CostStudy Study, ResultPoint Level, double Position)[] places)
    {
        List<CostPoint> points = [];
        foreach ((CostStudy study, ResultPoint level, double position) in places)
        {
            points.Add(new(study, level, position, study.At(level)));
            if (places.Length > 1)
            {
                Console.Error.WriteLine($"Counted {axis} = {position} ({points.Count} of {places.Length}).");
            }
        }

        return new(places.Length > 1 ? axis : null, points);
    }

    private static void Report(Scenario scenario, CostRun run, bool asJson)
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

        string scheme = run.Points[0].Study.Scenario.ToJson()[Keys.Scheme.Name]!.GetValue<string>();
        string folder = new ScenarioReader(scenario).Get(Keys.Out, Path.Combine("results", $"{scheme}-flops"));
        AtomicFile.WriteText(Path.Combine(folder, JsonName), json + "\n");
        if (run.Axis is not null)
        {
            CostPlot.Of(run, scheme, perIteration: false).Save(Path.Combine(folder, PerFrameName));
            CostPlot.Of(run, scheme, perIteration: true).Save(Path.Combine(folder, PerIterationName));
        }

        string files = run.Axis is null ? JsonName : $"{JsonName}, {PerFrameName}, {PerIterationName}";
        (asJson ? Console.Error : Console.Out).WriteLine($"\nWrote {files} in {folder}");
    }
}
