using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>FLOPs along a sweep: each detector's count as a solid line, and its formula as a dashed one.</summary>
internal static class CostPlot
{
    public static LinePlot Of(CostRun run, string scheme, bool perIteration)
    {
        List<PlotSeries> curves = [];
        HashSet<string> formulas = [];
        var costs = run.Points.SelectMany(point => point.Costs, (point, cost) => (point.Position, Cost: cost));
        foreach (var detector in costs.GroupBy(item => item.Cost.Kind))
        {
            string name = DetectorLabels.Of(detector.Key.Name(), twoSlots: run.Points[0].Study.Link.Codebook.Slots > 1);
            int style = curves.Count > 0 ? curves[^1].Style!.Value + 1 : 0;
            PlotPoint[] Line(Func<DetectorCost, double?> flops) =>
                [.. detector.Select(item => new PlotPoint(item.Position, flops(item.Cost) ?? double.NaN))];
            PlotPoint[] counted = Line(cost => perIteration ? cost.CountedPerIteration : cost.CountedPerFrame);
            curves.Add(new($"{name}, counted", counted) { Style = style });
            if (detector.Any(item => item.Cost.Skipping is not null))
            {
                PlotPoint[] skipping = Line(cost => perIteration ? cost.Skipping?.FlopsPerIteration : cost.CountedPerFrameSkipping);
                curves.Add(new($"{name}, skipping", skipping) { Style = style, Line = false });
            }

            // The MPAs share one formula.
            if (detector.First().Cost.Formula is { } formula && formulas.Add(formula.Name))
            {
                curves.Add(new($"Formula {formula.Name}", Line(cost => cost.FormulaPerIteration * (perIteration ? 1 : cost.Iterations)))
                {
                    Style = style,
                    Dashed = true,
                });
            }
        }

        PlotAxis flopsAxis = new(perIteration ? "FLOPs per iteration" : "FLOPs per frame", Logarithmic: true);
        return new($"{scheme}: the papers' formulas and counted operations", AxisOf(run.Axis!), flopsAxis, curves);
    }

    private static PlotAxis AxisOf(string key) => key switch
    {
        _ when key == Keys.Snr.Name || key == Keys.EbN0.Name => BerPlot.NoiseAxis(key == Keys.EbN0.Name),
        "rx" => new("Receive antennas"),
        "tx" => new("Transmit antennas"),
        _ => new(char.ToUpperInvariant(key[0]) + key[1..].Replace('-', ' ')),
    };
}
