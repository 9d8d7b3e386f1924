using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Curves;

/// <summary>Simulates the BER of a figure's curve.</summary>
/// <param name="folder">The figure's. It gets a results folder for the curve, which a later run carries on.</param>
/// <param name="perIteration">Whether the x axis is the iteration.</param>
/// <param name="cancel">Ends the simulation, after saving.</param>
internal sealed class CurveSimulation(string folder, bool perIteration, CancellationToken cancel)
{
    /// <summary>The point that ends a curve is drawn like the others, and would kink it with fewer errors.</summary>
    private const long ErrorsAtFloor = 60;

    /// <summary>A run that expects so many failures meets none with a probability of 5%.</summary>
    private const double UnseenFailures = 3;

    public Measured Run(Curve curve)
    {
        curve = perIteration ? curve with { Scenario = curve.Scenario.With(Keys.PerIteration.Name, true) } : curve;
        string name = $"{curve.Detector}-{curve.System}";
        if (curve.Fine is var (ber, width))
        {
            Scenario upper = curve.Scenario.With(Keys.BerFloor.Name, Math.Max(ber, curve.Floor)).With(Keys.RelativeWidth.Name, width);
            Simulate(curve with { Scenario = upper.With(Keys.Errors.Name, 0) }, name, errorsAtFloor: null);
            curve = curve with { Scenario = curve.Scenario.With(Keys.Fresh.Name, false) };
        }

        (RunPlan plan, SimulationPoint[] reached) = Simulate(curve, name, ErrorsAtFloor);
        IEnumerable<FigurePoint> points = reached.SelectMany((point, index) =>
            (perIteration ? ByIteration(point, curve) : [ByLevel(point, curve, before: reached.ElementAtOrDefault(index - 1))])
            .Select(drawn => drawn with { Frames = point.Frames, Errors = point.FrameErrors, Folder = name }));
        string[] warnings = [.. plan.Detectors.Select(detector => detector.Warning)
            .Concat(reached.Select(point => point.Warning))
            .OfType<string>()
            .Distinct()
            .Select(warning => $"{curve.Label}: {warning}")];
        return new(curve, [.. points], plan.Sweep.ByEbN0, warnings.Length > 0 ? string.Join('\n', warnings) : null);
    }

    private static IEnumerable<FigurePoint> ByIteration(SimulationPoint point, Curve curve) => (point.BitErrorsPerIteration ?? [])
        .Select((errors, index) => new FigurePoint(point, curve, (double)errors / point.Bits) { X = index + 1 });

    /// <remarks>
    /// The bound of a coded point with no errors takes every bit of an unseen failure as wrong. Failures shrink as the noise does, so
    /// a figure takes them to be no larger than those at the level before.
    /// </remarks>
    private static FigurePoint ByLevel(SimulationPoint point, Curve curve, SimulationPoint? before)
    {
        double high = point.BerHigh;
        if (point is { BitErrors: 0, CodeBlocks: not null } && before is { BitErrors: > 0 })
        {
            double wrongBitsOfFailure = (double)before.SquaredBitErrors / before.BitErrors;
            high = Math.Min(high, UnseenFailures * wrongBitsOfFailure / point.Bits);
        }

        return new(point, curve, point.Ber) { Low = point.BerLow, High = high, Warning = point.Warning };
    }

    private (RunPlan Plan, SimulationPoint[] Points) Simulate(Curve curve, string name, long? errorsAtFloor)
    {
        RunSetup setup = new(curve.Scenario.With(Keys.Out.Name, Path.Combine(folder, name)), Ranks.Alone);
        StoppingRule rule = setup.Plan.Rule with { ErrorsAtFloor = errorsAtFloor, EndsAtMarkedFloor = true };
        StartFromOtherFigure(name, setup);
        using SimulationRun run = setup.Open(alwaysSave: true, rule);
        Array.ForEach([.. SimulationReport.MethodChanges(run)], change => Console.WriteLine($"Warning: {curve.Label}: {change}"));
        using ProgressLine progress = new(run.Plan);

        // The lines for finished points would bury the report; the table of the figure has them.
        if (!run.Run(states => progress.Report([.. states.Where(state => state.StoppedBy == StopReason.Unfinished)]), cancel))
        {
            throw new OperationCanceledException(cancel);
        }

        // An earlier run may have left points past the end of this curve.
        int aboveFloor = run.Points.TakeWhile(point => point.Ber >= run.Plan.Rule.Floor).Count();
        return (run.Plan, [.. run.Points.Take(aboveFloor + 1)]);
    }

    /// <summary>
    /// The figures of a paper share curves. The name of a curve's folder tells its system, unless that comes from a file.
    /// </summary>
    private void StartFromOtherFigure(string name, RunSetup setup)
    {
        string ResultsIn(string figureFolder) => Path.Combine(figureFolder, name, ResultFiles.JsonName);
        string? latest = Directory.EnumerateDirectories(Path.GetDirectoryName(Path.GetFullPath(folder))!)
            .Select(ResultsIn)
            .Where(File.Exists)
            .MaxBy(File.GetLastWriteTimeUtc);
        if (latest is not null && !File.Exists(ResultsIn(folder)) && setup.Scenario.ToResults([]).Files.Count == 0)
        {
            AtomicFile.WriteText(ResultsIn(folder), File.ReadAllText(latest));
        }
    }
}
