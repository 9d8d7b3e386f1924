using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect capacity</c>.</summary>
internal sealed class CapacityCommand : ICommandDefinition
{
    private const string OneSubcarrier = "one subcarrier at full energy", WholeCodeword = "whole codeword";

    public Command Create()
    {
        Command command = new("capacity", "The single-user DCMC capacity, and the SNR at which it reaches a rate.");
        ScenarioFlags flags = ScenarioFlags.Tolerant(
            command,
            key => TheoryOutput.Uses(key) || key.Group == KeyGroup.Capacity
                || key == Keys.Code || key == Keys.Lifting || key == Keys.Seed);
        PlotFlags plotFlags = new(command);
        command.SetAction(parsed => Run(flags.Read(parsed), plotFlags.Read(parsed)));
        return command;
    }

    private static void Run(Scenario scenario, PlotLook look)
    {
        CapacityCurve curve = CapacityCurve.Compute(scenario);
        string saved = TheoryOutput.Save(scenario, "capacity", curve.Results, Plot(curve), "capacity.svg", look);

        TheoryOutput.PrintHeader(scenario, curve.Link, curve.Results);
        Console.WriteLine($"Single-user DCMC capacity in bits, of {curve.Link.BitsPerSymbol} a codeword, with 95% intervals\n");
        TextTable table = new([.. TheoryOutput.LevelHeaders, OneSubcarrier, WholeCodeword]);
        foreach (CapacityPoint point in curve.Points)
        {
            table.Add(
            [
                .. TheoryOutput.LevelCells(point),
                $"{point.Capacity:0.000} +- {point.CapacityMargin:0.000}",
                $"{point.CapacityCodeword:0.000} +- {point.CapacityCodewordMargin:0.000}",
            ]);
        }

        table.Print();
        Console.WriteLine($"\nRate {curve.Rate:0.####}, {OneSubcarrier}: {Describe(curve.Threshold)}");
        Console.WriteLine($"Rate {curve.Rate:0.####}, {WholeCodeword}: {Describe(curve.CodewordThreshold)}");
        Console.WriteLine($"\n{saved}");
    }

    private static string Describe(RateThreshold? threshold) =>
        threshold is null ? "never reached" : $"snr {threshold.SnrDb:0.00} dB, ebn0 {threshold.Ebn0Db:0.00} dB at this rate";

    private static LinePlot Plot(CapacityCurve curve) => new(
        curve.Link.Description,
        BerPlot.NoiseAxis(curve.Sweep.ByEbN0),
        new("DCMC capacity (bits a codeword)", Minimum: 0, Maximum: 1.05 * curve.Link.BitsPerSymbol),
        [Line(curve, OneSubcarrier, point => point.Capacity), Line(curve, WholeCodeword, point => point.CapacityCodeword)]);

    private static PlotSeries Line(CapacityCurve curve, string label, Func<CapacityPoint, double> bits) =>
        new(label, [.. curve.Points.Select(point => new PlotPoint(curve.Sweep.Position(point), bits(point)))]);
}
