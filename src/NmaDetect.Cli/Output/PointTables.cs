using NmaDetect.Simulation;
using NmaDetect.Simulation.MonteCarlo;
using static NmaDetect.Cli.Output.PointText;

namespace NmaDetect.Cli.Output;

/// <summary>The tables that <c>simulate</c> prints after a run, with their footnotes.</summary>
internal sealed class PointTables
{
    /// <summary>As many levels as keep a table of users within about 110 columns.</summary>
    private const int LevelsAcross = 10;

    /// <summary>A table of more users than these starts with their lowest and highest rates.</summary>
    private const int UsersAtAGlance = 8;

    private readonly RunPlan _plan;

    /// <summary>The distinct warnings, in the order of their signs.</summary>
    private readonly List<string> _warnings;

    private PointTables(IReadOnlyList<SimulationPoint> points, RunPlan plan) =>
        (_plan, _warnings) = (plan, [.. points.Select(point => point.Warning).OfType<string>().Distinct()]);

    public static void Print(IReadOnlyList<SimulationPoint> points, RunPlan plan, Extras extras)
    {
        PointTables tables = new(points, plan);
        tables.PrintPoints(points, extras.Ser);
        string[] notes = [.. tables.Footnotes(points), .. extras.Gaps(points)];
        Console.Write(notes.Length > 0 ? $"\n{string.Join('\n', notes)}\n" : "");
        foreach (IGrouping<string, SimulationPoint> curve in points.Where(_ => extras.PerUser).GroupBy(point => point.Detector))
        {
            Array.ForEach([.. curve.Chunk(LevelsAcross)], tables.PrintUsers);
        }
    }

    /// <summary>The lowest or highest of the users' rates, which is unknown if any of them is.</summary>
    private static double? Extreme(SimulationPoint point, Func<IEnumerable<double?>, double?> pick) =>
        point.UserBer is { } rates && !rates.Contains(null) ? pick(rates) : null;

    private void PrintPoints(IReadOnlyList<SimulationPoint> points, bool withSer)
    {
        bool coded = points.Any(point => point.CodeBlocks is not null);
        string raw = _plan.Experiment.IsWeighted ? "raw " : "";
        TextTable table = new([
            "detector", "snr dB", "ebn0 dB", "frames", $"{raw}bit errors", coded ? "block errors" : $"{raw}frame errors", "BER",
            .. If(_warnings.Count > 0, ""), "95% interval", .. If(withSer, "SER"), coded ? "BLER" : "FER", "stopped by", "us/frame"]);
        foreach (SimulationPoint point in points)
        {
            table.Add([
                point.Detector, $"{point.SnrDb:0.00}", $"{point.Ebn0Db:0.00}", $"{point.Frames}", $"{point.BitErrors}",
                $"{point.FrameErrors}", Ber(point), .. If(_warnings.Count > 0, SignOf(point.Warning)),
                $"{Rate(point.BerLow)} to {Rate(point.BerHigh)}", .. If(withSer, Rate(point.Ser)),
                point.Fer > 0 ? Rate(point.Fer) : Missing, Reason(point), $"{point.DetectorSeconds * 1e6 / point.Frames:0.000}"]);
        }

        table.Print();

        static string[] If(bool shown, string cell) => shown ? [cell] : [];
    }

    /// <summary>Users go down and levels across, since there may be a hundred users.</summary>
    private void PrintUsers(SimulationPoint[] points)
    {
        int users = _plan.Link.Users;
        Console.WriteLine($"\nBER of each user with {points[0].Detector}, by {_plan.Sweep.Axis} in dB");
        TextTable table = new(["user", .. points.Select(point => $"{_plan.Sweep.Position(point)} {SignOf(point.Warning)}".TrimEnd())]);
        if (users > UsersAtAGlance)
        {
            AddRow("lowest", point => Extreme(point, Enumerable.Min));
            AddRow("highest", point => Extreme(point, Enumerable.Max));
        }

        for (int user = 0; user < users; user++)
        {
            AddRow($"{user + 1}", point => point.UserBer?.ElementAtOrDefault(user));
        }

        table.Print();

        void AddRow(string name, Func<SimulationPoint, double?> rate) => table.Add([name, .. points.Select(rate).Select(Rate)]);
    }

    private IEnumerable<string> Footnotes(IReadOnlyList<SimulationPoint> points)
    {
        if (_plan.Experiment.IsWeighted)
        {
            yield return "The rates are weighted estimates. Raw errors are counted in frames that were drawn to fail, and give no rate.";
        }

        foreach (string warning in _warnings)
        {
            yield return $"{SignOf(warning)} {warning}";
        }

        foreach (IGrouping<(string Detector, string? EarlierMethod), SimulationPoint> mixed in
            points.Where(point => point.EarlierMethod is not null).GroupBy(point => (point.Detector, point.EarlierMethod)))
        {
            yield return $"{mixed.Key.Detector} at {_plan.Sweep.Axis} {string.Join(", ", mixed.Select(_plan.Sweep.Position))} dB "
                + $"includes frames of an earlier method: {mixed.Key.EarlierMethod}.";
        }
    }

    private string SignOf(string? warning) => warning is null ? "" : _warnings.Count == 1 ? "!" : $"!{_warnings.IndexOf(warning) + 1}";
}
