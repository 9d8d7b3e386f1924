using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect simulate</c>: BER curves as a table, result files and a plot.</summary>
internal sealed class SimulateCommand : ICommandDefinition
{
    public const string Name = "simulate";

    private const string BerName = "ber.svg", ConvergenceName = "convergence.svg";

    /// <summary>Whether other ranks may be waiting for this process: it has neither joined them nor learnt that it runs alone.</summary>
    public bool MayBeAwaited { get; private set; } = true;

    public Command Create()
    {
        Command command = new(Name, "Measure BER curves. The same command again carries on where it stopped.");
        ScenarioFlags flags = new(command, Keys.All.Where(key => key.Group != KeyGroup.Capacity));
        PlotFlags plotFlags = new(command);
        command.SetAction(parsed =>
        {
            // Given the flag, a rank joins before it reads anything, so that it can tell the others of a file that it lacks.
            Lazy<Scenario> scenario = new(() => flags.Read(parsed));
            Scenario flag = new Scenario().With(flags.Given(parsed).Where(setting => setting.Name == Keys.Mpi.Name));
            using MpiJob? job = AsksForMpi(flag) || AsksForMpi(scenario.Value) ? MpiJob.Start() : null;
            MayBeAwaited = false;
            using Interruption interruption = new();
            return job is null ? Work() : OnAllRanks(job, Work);

            int Work() => job is { Rank: > 0 }
                ? Follow(scenario.Value, job, interruption)
                : Lead(scenario.Value, plotFlags.Read(parsed), job, interruption);
        });
        return command;
    }

    private static bool AsksForMpi(Scenario scenario) => new ScenarioReader(scenario).Get(Keys.Mpi, false);

    /// <summary>Rank 0 reports the error of any rank, and does so before the job ends and the launcher may kill it.</summary>
    private static int OnAllRanks(MpiJob job, Func<int> work)
    {
        try
        {
            return job.Together(work, Failure.CauseOf);
        }
        catch (JobFailedException error)
        {
            if (job.Rank == 0)
            {
                Failure.Print(error.Message);
            }

            return ExitCodes.BadInput;
        }
    }

    private static int Lead(Scenario scenario, PlotLook look, MpiJob? job, Interruption interruption)
    {
        RunSetup setup = new(scenario, job ?? Ranks.Alone);
        using SimulationRun run = setup.Open(alwaysSave: true);
        Extras extras = Extras.Read(setup.Scenario);
        SimulationReport.PrintHeader(setup.Scenario, run, job);

        // Plots of earlier results would outlive them if this run were killed.
        AtomicFile.Delete(run.Folder!.PathOf(ConvergenceName));
        AtomicFile.Delete(run.Folder.PathOf(BerName));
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

    /// <summary>The other ranks of an MPI job work in silence.</summary>
    private static int Follow(Scenario scenario, MpiJob job, Interruption interruption)
    {
        using SimulationRun run = new RunSetup(scenario, job).Open(alwaysSave: true);
        return run.Run(_ => { }, interruption.Token) ? 0 : interruption.ExitCode;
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
