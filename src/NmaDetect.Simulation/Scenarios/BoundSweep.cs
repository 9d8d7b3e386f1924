using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>The levels of an automatic sweep for a bound.</summary>
internal static class BoundSweep
{
    /// <summary>A sweep with its levels: if it is automatic, the bound's own waterfall, up to its first point below ber-floor.</summary>
    public static Sweep Resolve(this ScenarioReader scenario, Sweep sweep, LinkBound bound)
    {
        if (!sweep.IsAutomatic)
        {
            return sweep;
        }

        double floor = scenario.Get(Keys.BerFloor, Waterfall.UsualFloor);
        double[] grid = [.. Waterfall.Find(BerAt).Positions];
        double[] positions = [.. grid.Take(grid.TakeWhile(position => BerAt(position) > floor).Count() + 1)];
        return sweep.Through(scenario.Record(sweep.ByEbN0 ? Keys.EbN0 : Keys.Snr, positions));

        double BerAt(double position) => Math.Min(bound.At(sweep.LevelAt(position)).BerBound, 0.5);
    }
}
