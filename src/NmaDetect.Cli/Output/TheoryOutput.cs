using NmaDetect.Simulation;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>What the tables, plots and folders of bounds and capacities share.</summary>
internal static class TheoryOutput
{
    public static string[] LevelHeaders => ["snr dB", "ebn0 dB", "n0"];

    public static string[] LevelCells(ResultPoint point) => [$"{point.SnrDb:0.00}", $"{point.Ebn0Db:0.00}", $"{point.N0:G4}"];

    /// <summary>Whether both commands have a use for a key.</summary>
    public static bool Uses(Key key) => IsForSaving(key)
        || (key.Group is KeyGroup.System or KeyGroup.Sweep && key != Keys.Coherence && key != Keys.EstimationAsNoise);

    public static void PrintHeader(Scenario scenario, Link link, ResultFiles results)
    {
        Console.WriteLine($"{link.Description}; {link.Channel}");
        IEnumerable<string> warnings =
            from key in Keys.All
            where scenario.Has(key) && !results.Scenario.ContainsKey(key.Name) && !IsForSaving(key)
            select $"Warning: {key.Name} has no effect in this scenario.";
        foreach (string note in link.Notes.Concat(warnings))
        {
            Console.WriteLine(note);
        }
    }

    /// <summary>The lines of a bound. It is left out above 1, where it says nothing, and far below the simulated points, if any.</summary>
    public static PlotSeries[] Series(BoundCurve bound, IEnumerable<SimulationPoint> simulated)
    {
        double floor = simulated.Select(point => point.BerHigh / 100).DefaultIfEmpty(0).Min();
        PlotSeries Line(string label, Func<BoundPoint, double> value) => new(label, [.. bound.Points
            .Select(point => new PlotPoint(bound.Sweep.Position(point), value(point)))
            .Where(point => point.Y >= floor && point.Y <= 1)])
        { Dashed = true, Markers = bound.Points.Count == 1 };

        return bound.Points[0].BerBoundTwoExponential is null
            ? [Line("single-user bound", point => point.BerBound)]
            : [Line("union bound", point => point.BerBound), Line("with two exponentials", point => point.BerBoundTwoExponential!.Value)];
    }

    /// <summary>Writes the results and the plot, and returns a line that says where.</summary>
    public static string Save(Scenario scenario, string command, ResultFiles results, LinePlot plot, string plotName, PlotLook look)
    {
        ScenarioReader reader = new(scenario);
        string folder = reader.Get(Keys.Out, Path.Combine("results", $"{results.Scenario[Keys.Scheme.Name]}-{command}"));
        ResultsFolder.Replace(folder, results, reader.Get(Keys.Fresh, false));
        plot.Save(Path.Combine(folder, plotName), look);
        return $"Wrote {ResultFiles.JsonName}, {ResultFiles.CsvName}, {look.FilesOf(plotName)} in {folder}";
    }

    private static bool IsForSaving(Key key) => key == Keys.Out || key == Keys.Fresh;
}
