using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect bound</c>.</summary>
internal sealed class BoundCommand : ICommandDefinition
{
    public Command Create()
    {
        Command command = new("bound", "The union bound on the BER without a code: a table, results.json, results.csv and ber.svg.");
        ScenarioFlags flags = ScenarioFlags.Tolerant(command, TheoryOutput.Uses);
        PlotFlags plotFlags = new(command);
        command.SetAction(parsed => Run(flags.Read(parsed), plotFlags.Read(parsed)));
        return command;
    }

    private static void Run(Scenario scenario, PlotLook look)
    {
        BoundCurve bound = BoundCurve.Compute(scenario);
        LinePlot plot = new(bound.Link.Description, BerPlot.NoiseAxis(bound.Sweep.ByEbN0), BerPlot.BerAxis, TheoryOutput.Series(bound, []));
        string saved = TheoryOutput.Save(scenario, "bound", bound.Results, plot, "ber.svg", look);

        TheoryOutput.PrintHeader(scenario, bound.Link, bound.Results);
        Console.WriteLine($"Union bound without a code{(bound.Diversity is { } order ? $", diversity order {order}" : "")}\n");
        bool hasTwoForms = bound.Points[0].BerBoundTwoExponential is not null;
        TextTable table = new([.. TheoryOutput.LevelHeaders, "BER bound", .. hasTwoForms ? ["two exponentials"] : Array.Empty<string>()]);
        foreach (BoundPoint point in bound.Points)
        {
            double?[] values = [point.BerBound, point.BerBoundTwoExponential];
            table.Add([.. TheoryOutput.LevelCells(point), .. values.OfType<double>().Select(value => $"{value:0.0000e+0}")]);
        }

        table.Print();
        Console.WriteLine($"\n{saved}");
    }
}
