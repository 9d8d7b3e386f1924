using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect simulate</c>: BER curves as a table, result files and a plot.</summary>
internal sealed class SimulateCommand : ICommandDefinition
{
    private const string BerName = "ber.svg", ConvergenceName = "convergence.svg";

    public Command Create()
    {
        Command command = new("simulate", "Measure BER curves. The same command again carries on where it stopped.");
        ScenarioFlags flags = new(command, Keys.All.Where(key => key.Group != KeyGroup.Capacity));
        PlotFlags plotFlags = new(command);
        command.SetAction(parsed => Run(flags.Read(parsed), plotFlags.Read(parsed)));
        return command;
    }

    private static int Run(Scenario scenario, PlotLook look)
    {
        using MpiJob? job = new ScenarioReader(scenario).Get(Keys.Mpi, false) ? MpiJob.Start() : null;
        using Interruption interruption = new();
        if (job is { Rank: > 0 })
        {
            return Follow(scenario, job, interruption);
        }

        RunSetup setup = new(scenario, job ?? Ranks.Alone);
        using SimulationRun run = setup.Open(alwaysSave: true);
        Extras extras = Extras.Read(setup.Scenario);
        SimulationReport.PrintHeader(setup.Scenario, run, job);

        // Plots of earlier results would outlive them if this run were killed.
        File.Delete(run.Folder!.PathOf(ConvergenceName));
        File.Delete(run.Folder.PathOf(BerName));
        Console.Error.Write(run.Plan.Sweep.IsAutomatic ? "Finding the range.\n" : "");
        bool finished;
        using (ProgressLine progress = new(run.Plan))
        {
            finished = run.Run(progress.Report, interruption.Token);
        }

        string[] plots = [.. SavePlots(setup, run, extras, look)];
        Console.Error.WriteLine(finished ? "" : "Interrupted. The same command carries on from here.\n");
        PointTables.Print(run.AllPoints, run.Plan, extras);
        if (finished)
        {
            SweepRemarks.Print(run, isDefault: !scenario.HasSweep);
        }

        Console.WriteLine($"\nWrote {string.Join(", ", [ResultFiles.JsonName, ResultFiles.CsvName, .. plots])} in {run.Folder.Path}");
        return finished ? 0 : interruption.ExitCode;
    }

    /// <summary>The other ranks of an MPI job work in silence. Rank 0 gets any error too, and reports it.</summary>
    private static int Follow(Scenario scenario, MpiJob job, Interruption interruption)
    {
        try
        {
            using SimulationRun run = new RunSetup(scenario, job).Open(alwaysSave: true);
            return run.Run(_ => { }, interruption.Token) ? 0 : interruption.ExitCode;
        }
        catch (InputException)
        {
            return ExitCodes.BadInput;
        }
    }

    private static IEnumerable<string> SavePlots(RunSetup setup, SimulationRun run, Extras extras, PlotLook look)
    {
        (RunPlan plan, IReadOnlyList<SimulationPoint> points, ResultsFolder folder) = (run.Plan, run.AllPoints, run.Folder!);
        string title = $"{setup.Scenario.ReadScheme()}: {plan.Link.Description}";
        bool byEbN0 = plan.Sweep.ByEbN0;
        string LabelOf(SimulationPoint point) => DetectorLabels.Of(point.Detector, twoSlots: plan.Link.Codebook.Slots > 1);
        PlotSeries[] theory = setup.BoundOf(run) is { } bound ? TheoryOutput.Series(bound, points) : [];
        PlotSeries[] curves = BerPlot.Lines(points.GroupBy(LabelOf), byEbN0, extras, theory);
        new LinePlot(title, BerPlot.NoiseAxis(byEbN0), BerPlot.RateAxis(extras), curves).Save(folder.PathOf(BerName), look);
        yield return look.FilesOf(BerName);

        PlotSeries[] convergence = [.. points
            .Where(point => point.BitErrorsPerIteration is not null)
            .Select(point => BerPlot.Convergence($"{LabelOf(point)}, {PlotText.Number(plan.Sweep.Position(point))} dB", point))];
        if (convergence.Length > 0)
        {
            new LinePlot(title, new("Iteration"), BerPlot.BerAxis, convergence).Save(folder.PathOf(ConvergenceName), look);
            yield return look.FilesOf(ConvergenceName);
        }
    }
}
