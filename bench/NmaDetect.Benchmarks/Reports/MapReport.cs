using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>One detector at one width over all systems of the map.</summary>
/// <param name="Kind">The detector.</param>
/// <param name="Lanes">The width.</param>
/// <param name="Shares">In percent of the dense limit, in the order of <see cref="SpeedMap.Systems"/>.</param>
internal sealed record MapColumn(DetectorKind Kind, LaneKind Lanes, IReadOnlyList<Figure> Shares)
{
    public int WorstRow => Enumerable.Range(0, Shares.Count).MinBy(row => Shares[row].Value);

    public Figure Worst => Shares[WorstRow];

    public Figure Mean => Figure.GeometricMean(Shares);
}

/// <summary>How near mpa and auto come to the dense limit on every system of the map.</summary>
internal sealed class MapReport : Report
{
    private static readonly DetectorKind[] s_kinds = [DetectorKind.Mpa, DetectorKind.Auto];

    public override string Name => "map";

    public override string Description => "mpa and auto on the systems that researchers run, as shares of the dense limit, with a picture.";

    public override IReadOnlyList<Type> Classes => [typeof(SpeedMap), typeof(HighSnr)];

    protected override string Describe(Timings timings, string folder)
    {
        MapColumn[] columns =
        [
            .. from lanes in Vectors.All
               from kind in s_kinds
               let cases = SpeedMap.Systems.Select(system => new DetectorCase(system, kind, lanes))
               select new MapColumn(kind, lanes, [.. cases.Select(timings.ShareOfDenseLimit)]),
        ];
        AtomicFile.WriteText(Path.Combine(folder, "map.svg"), MapPlot.ToSvg(timings.Cpu, SpeedMap.Systems, columns));
        return "![The speed map](map.svg)\n\n" + string.Join('\n', columns.GroupBy(column => column.Lanes).Select(width =>
            $"## {Heading(width.Key, timings)}\n\n{TableOf([.. width], timings)}\n{string.Concat(width.Select(Summary))}"
            + $"{Memory(width.Key, timings)}\n{Raised(width.Key, timings)}"));
    }

    private static string TableOf(MapColumn[] columns, Timings timings) => Table(
        ["`--scheme`", "Frames", .. columns.SelectMany(column => new[] { column.Kind.Name(), "% of the dense limit", "BER" })],
        SpeedMap.Systems.Select(string[] (system, row) =>
        [
            $"`{system.Name}`",
            $"{system.Frames}",
            .. from column in columns
               let cost = timings[new DetectorCase(system, column.Kind, column.Lanes)]
               from cell in new[] { cost.Time.AsTime(), $"{column.Shares[row]}", Rate(cost.Ber) }
               select cell,
        ]));

    private static string Memory(LaneKind lanes, Timings timings)
    {
        Cost[] costs = [.. from system in SpeedMap.Systems from kind in s_kinds select timings[new DetectorCase(system, kind, lanes)]];
        return $"- The largest workspace is {costs.Max(cost => cost.WorkspaceBytes) / 1e6:0.0} MB, "
            + $"and the most that a frame allocates {costs.Max(cost => cost.AllocatedBytes):0.#} B.\n";
    }

    private static string Raised(LaneKind lanes, Timings timings)
    {
        Figure Ratio((Workload Usual, Workload Raised) pair, DetectorKind kind) =>
            timings[new DetectorCase(pair.Raised, kind, lanes)].Time / timings[new DetectorCase(pair.Usual, kind, lanes)].Time;

        string Largest(DetectorKind kind)
        {
            (Workload Usual, Workload Raised) worst = HighSnr.Pairs.MaxBy(pair => Ratio(pair, kind).Value);
            return $"- {kind.Name()}: at most {Ratio(worst, kind)} times as long (`{worst.Raised.Name}`).\n";
        }

        string table = Table(
            ["`--scheme`", .. s_kinds.Select(kind => kind.Name())],
            HighSnr.Pairs.Select(string[] (pair) => [$"`{pair.Raised.Name}`", .. s_kinds.Select(kind => $"{Ratio(pair, kind)}")]));
        return $"### The time {HighSnr.Rise} dB higher, over that above\n\n{table}\n{string.Concat(s_kinds.Select(Largest))}";
    }

    private static string Summary(MapColumn column) =>
        $"- {column.Kind.Name()}: worst share {column.Worst}% (`{SpeedMap.Systems[column.WorstRow].Name}`), "
        + $"geometric mean {column.Mean}%.\n";
}
