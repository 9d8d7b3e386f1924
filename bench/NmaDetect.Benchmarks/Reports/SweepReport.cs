using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>Where AMP overtakes a well-made MPA: formula, count and clock along M, the users on a resource and the antennas.</summary>
internal sealed class SweepReport : Report
{
    private static readonly DetectorKind[] s_kinds = [DetectorKind.MpaLiteral, DetectorKind.Mpa, DetectorKind.Amp, DetectorKind.EampEp];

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
                + string.Join('\n', lines.Select(line => $"{Verdicts(line.Axis, line.Points)}\n{TableOf(line.Axis, line.Points)}"));
        }))
        + "\nAll figures are per frame. mpa-literal is not timed where a call would take much longer than on the STC/GSM main set-up.\n";

    private static SweepPoint[] PointsOf(SweepLine line, Timings timings) => [.. line.Points.Select(system =>
    {
        Dictionary<DetectorKind, SweepCost> costs = [];
        foreach (DetectorKind kind in s_kinds)
        {
            DetectorCase timed = new(system, kind, Vectors.Widest);
            if (timings.Cases.GetValueOrDefault(timed.Name) is { } cost)
            {
                costs[kind] = new(new(cost.FormulaFlops, cost.CountedFlops), cost.Time, cost.Ber);
            }
            else if (kind == DetectorKind.MpaLiteral)
            {
                costs[kind] = new(timed.FlopsAt(double.PositiveInfinity), null, null);
            }
        }

        return new SweepPoint(system, line.Axis.Of(system), costs);
    })];

    private static string Verdicts(SweepAxis axis, SweepPoint[] points) =>
        $"### {axis.Title}\n\n" + string.Concat(points[0].Rivals.Select(rival =>
        {
            string? Where(Func<SweepPoint, bool> holds) =>
                points.Any(holds) ? $"at {axis.Symbol} = {string.Join(", ", points.Where(holds).Select(point => point.Size))}" : null;
            string? At(Standing standing) => Where(point => point.StandingOf(rival) == standing);
            double mostBer = points[0].System.MostBer;
            return $"- {rival.Name()} overtakes mpa {At(Standing.Faster) ?? "nowhere"}."
                + (At(Standing.Level) is { } level ? $" It is level {level}." : "")
                + (At(Standing.FasterButWrong) is { } wrong ? $" It is faster {wrong}, but with a BER over {mostBer}." : "")
                + $" It takes fewer counted FLOPs {Where(point => point.CountsLess(rival)) ?? "nowhere"}.\n";
        }));

    private static string TableOf(SweepAxis axis, SweepPoint[] points) => Table(
        [
            axis.Symbol, "`--scheme`", "Formulas, MPA / amp", "Count, mpa-literal / amp", "Time, mpa-literal / amp", "Time of mpa",
            "BER of mpa",
            .. points[0].Rivals.Select(rival => rival.Name())
                .SelectMany(rival => new[] { $"Count, mpa / {rival}", $"Time, mpa / {rival}", $"BER of {rival}" }),
        ],
        points.Select(string[] (point) =>
        [
            $"{point.Size}",
            $"`{point.System.Name}`",
            Shown(point.Literal.Flops.Formula / point.Amp.Flops.Formula),
            Shown(point.Literal.Flops.Counted / point.Amp.Flops.Counted),
            Shown(point.Literal.Time / point.Amp.Time),
            point.Mpa.Time!.Value.AsTime(),
            Rate(point.Mpa.Ber),
            .. point.Rivals.SelectMany(rival => new[]
            {
                Shown(point.Mpa.Flops.Counted / point.Costs[rival].Flops.Counted),
                Shown(point.ClockRatio(rival)),
                Rate(point.Costs[rival].Ber),
            }),
        ]));
}
