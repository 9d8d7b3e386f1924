using NmaDetect.Simulation;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>What <c>simulate</c> says after its table about levels that the user did not choose.</summary>
internal static class SweepRemarks
{
    /// <summary>A default sweep shows the waterfall if some curve starts above this BER, and some curve gets below it.</summary>
    private const double WaterfallBer = 1e-2;

    /// <param name="run">A run that has finished.</param>
    /// <param name="isDefault">Whether its levels are the scheme's default.</param>
    public static void Print(SimulationRun run, bool isDefault)
    {
        string[] remarks = run.Plan.Sweep.IsAutomatic ? [.. Endings(run)] : isDefault && Miss(run) is { } miss ? [miss] : [];
        Console.Write(remarks.Length > 0 ? $"\n{string.Join('\n', remarks)}\n" : "");
    }

    private static IEnumerable<string> Endings(SimulationRun run)
    {
        foreach ((PlannedDetector detector, CurveEnd end) in run.Plan.Detectors.Zip(run.Ends))
        {
            yield return $"The curve of {detector.Name} ends " + end switch
            {
                CurveEnd.Floor => $"below {Keys.BerFloor.Name}.",
                CurveEnd.Budget => $"at the budget. To go further, raise --{Keys.Frames.Name}"
                    + (run.Plan.Rule.Seconds > 0 ? $" or --{Keys.TimeLimit.Name}." : "."),
                CurveEnd.Flat => "where its BER has stopped falling.",
                _ => $"at the limit of {RunLimits.Decibels} dB.",
            };
        }

        // The header could not say this, since the levels were not known.
        if (run.Plan.Link.WarningAt(run.Sweep.Points) is { } warning)
        {
            yield return $"Warning: {warning}";
        }
    }

    private static string? Miss(SimulationRun run)
    {
        IReadOnlyList<SimulationPoint> points = run.Points;
        (double highest, double lowest) = (points.Max(point => point.Ber), points.Min(point => point.Ber));
        string? symptom = highest == 0 ? "it has no errors"
            : highest < WaterfallBer ? $"its BER is only {PointText.Rate(highest)} at the most"
            : lowest > WaterfallBer && !run.Ends.Contains(CurveEnd.Floor) ? $"its BER gets no lower than {PointText.Rate(lowest)}"
            : null;
        return symptom is null ? null
            : $"Warning: the default sweep misses the waterfall: {symptom}. Use --{run.Plan.Sweep.Axis} {Keys.AutomaticSweep} to find it.";
    }
}
