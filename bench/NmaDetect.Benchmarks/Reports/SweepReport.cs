using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>A detector at one point of a sweep. A literal MPA that is too slow to time still has its FLOPs.</summary>
internal sealed record SweepCost(Flops Flops, Figure? Time, double? Ber);

/// <summary>The three detectors at one size.</summary>
internal sealed record SweepPoint(Workload System, int Size, SweepCost Literal, SweepCost Mpa, SweepCost Amp)
{
    /// <summary>The time of mpa over that of AMP.</summary>
    public Figure ClockRatio => Mpa.Time!.Value / Amp.Time!.Value;

    /// <summary>Whether AMP is faster than mpa by more than the spread.</summary>
    public bool AmpLeads => ClockRatio.Value - (ClockRatio.Spread ?? 0) > 1;

    public bool IsLevel => Math.Abs(ClockRatio.Value - 1) <= ClockRatio.Spread;
}

/// <summary>Where AMP overtakes a well-made MPA: formula, count and clock along M, the users on a resource and the antennas.</summary>
internal sealed class SweepReport : Report
{
    public override string Name => "sweep";

    public override string Description => "mpa-literal, mpa and amp along M, the users on a resource and the antennas, with plots.";

    public override IReadOnlyList<Type> Classes => [typeof(ComplexitySweep)];

    protected override string Describe(Timings timings, string folder) =>
        string.Join('\n', ComplexitySweep.Lines.GroupBy(line => line.Scheme).Select(scheme =>
        {
            (SweepAxis Axis, SweepPoint[] Points)[] lines = [.. scheme.Select(line => (line.Axis, PointsOf(line, timings)))];
            string picture = $"sweep-{Stem(scheme.Key)}.svg";
            AtomicFile.WriteText(Path.Combine(folder, picture), SweepPlot.ToSvg(scheme.Key, lines));
            return $"## {scheme.Key}, {Heading(Vectors.Widest, timings)}\n\n![{scheme.Key}]({picture})\n\n"
                + string.Join('\n', lines.Select(line => $"{Verdict(line.Axis, line.Points)}\n\n{TableOf(line.Axis, line.Points)}"));
        }))
        + "\nAll figures are per frame. mpa-literal is not timed where a call would take much longer than on the STC/GSM main set-up.\n";

    private static SweepPoint[] PointsOf(SweepLine line, Timings timings) => [.. line.Points.Select(system =>
    {
        SweepCost CostOf(DetectorKind kind)
        {
            DetectorCase timed = new(system, kind, Vectors.Widest);
            return timings.Cases.GetValueOrDefault(timed.Name) is { } cost
                ? new(new(cost.FormulaFlops, cost.CountedFlops), cost.Time, cost.Ber)
                : new(timed.FlopsAt(double.PositiveInfinity), null, null);
        }

        return new SweepPoint(
            system, line.Axis.Of(system), CostOf(DetectorKind.MpaLiteral), CostOf(DetectorKind.Mpa), CostOf(DetectorKind.Amp));
    })];

    private static string Verdict(SweepAxis axis, SweepPoint[] points)
    {
        string Where(Func<SweepPoint, bool> holds) =>
            points.Any(holds) ? $"at {axis.Symbol} = {string.Join(", ", points.Where(holds).Select(point => point.Size))}" : "nowhere";
        string level = points.Any(point => point.IsLevel) ? $", and level with it {Where(point => point.IsLevel)}" : "";
        return $"**{axis.Title}.** amp is faster than mpa {Where(point => point.AmpLeads)}{level}. "
            + $"It takes fewer counted FLOPs {Where(point => point.Amp.Flops.Counted < point.Mpa.Flops.Counted)}.";
    }

    private static string TableOf(SweepAxis axis, SweepPoint[] points) => Table(
        [
            axis.Symbol, "`--scheme`", "Formulas, MPA / amp", "Count, mpa-literal / amp", "Time, mpa-literal / amp", "Count, mpa / amp",
            "Time, mpa / amp", "Time of amp", "BER of mpa", "BER of amp",
        ],
        points.Select(point => new[]
        {
            $"{point.Size}",
            $"`{point.System.Name}`",
            Shown(point.Literal.Flops.Formula / point.Amp.Flops.Formula),
            Shown(point.Literal.Flops.Counted / point.Amp.Flops.Counted),
            Shown(point.Literal.Time / point.Amp.Time),
            Shown(point.Mpa.Flops.Counted / point.Amp.Flops.Counted),
            Shown(point.ClockRatio),
            point.Amp.Time!.Value.AsTime(),
            Rate(point.Mpa.Ber),
            Rate(point.Amp.Ber),
        }));
}
