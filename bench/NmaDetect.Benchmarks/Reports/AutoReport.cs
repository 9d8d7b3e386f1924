using System.Collections.Concurrent;
using NmaDetect.Benchmarks.Accuracy;
using NmaDetect.Benchmarks.Baselines;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>Whether auto keeps the MPA's errors on the same frames, whether or not they fit the model, with a code and without.</summary>
internal sealed class AutoReport : Report
{
    /// <summary>Where an error floor would show: this many dB above the last point on the slope.</summary>
    private const double HighSnr = 10;

    private static readonly double[] s_bitErrorRates = [3e-2, 1e-3], s_blockErrorRates = [0.3];
    private static readonly TimeSpan s_uncodedTime = TimeSpan.FromSeconds(2), s_codedTime = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan s_floorTime = TimeSpan.FromSeconds(1);

    public override string Name => "auto";

    public override string Description => "The errors of auto beside those of mpa, on every scheme, with mismatch and with a code.";

    /// <summary>It counts errors, and times nothing through BenchmarkDotNet.</summary>
    public override IReadOnlyList<Type> Classes => [];

    /// <summary>The tables of some rows, and what follows from them.</summary>
    public static string Describe(IReadOnlyList<Row> rows) =>
        "A cell has the SNR in dB, the errors of auto / mpa on the same frames, and the loss of auto with its 95% interval.\n"
        + $"It holds if the whole interval is within {Outcome.AllowedLoss} dB. Where mpa's curve is flat, the figure is the ratio of\n"
        + $"the errors, and the limit {Outcome.AllowedRatio}. If a floor lies above a column's error rate, the point is above the floor.\n"
        + $"With a code, errors are of blocks of {AutoCase.Code}.\n\n"
        + string.Concat(rows.GroupBy(row => row.Case.Decoding).Select(Section))
        + Conclusion([.. from row in rows from outcome in row.Outcomes select (row.Case, outcome)]);

    protected override string Describe(Timings timings, string folder) => Describe(
        [.. Partitioner.Create(AutoCases.All, EnumerablePartitionerOptions.NoBuffering).AsParallel().AsOrdered().Select(Measure)]);

    private static Row Measure(AutoCase link)
    {
        using PairedRun run = new(link.Scenario, link.Conditions);
        Outcome[] slope = [.. (run.IsCoded ? s_blockErrorRates : s_bitErrorRates)
            .Select(rate => run.Compare(run.SnrAt(rate), run.IsCoded ? s_codedTime : s_uncodedTime))];
        Row row = new(link, run.Method, [.. slope, run.Compare(slope[^1].Snr + HighSnr, s_floorTime)]);
        Console.Error.WriteLine($"{link}: {string.Join("; ", row.Outcomes)}");
        return row;
    }

    private static string Section(IGrouping<Decoding, Row> rows)
    {
        string title = rows.Key switch
        {
            Decoding.None => "Without a code",
            Decoding.Once => "With a code",
            _ => $"With a code and {AutoCase.OuterIterations} outer iterations",
        };
        IEnumerable<string> points = rows.Key == Decoding.None
            ? s_bitErrorRates.Select(rate => $"BER near {Rate(rate)}")
            : s_blockErrorRates.Select(rate => $"Block error rate near {rate}");
        string[] headers = ["`--scheme`", "Conditions", "auto chose", .. points, $"{HighSnr} dB higher", "Speed-up"];
        return $"## {title}\n\n{Table(headers, rows.Select(Cells))}\n";
    }

    private static string[] Cells(Row row) =>
    [
        $"`{row.Case.Flags}`", $"{row.Case.Conditions}", row.Method.Split(',')[0], .. row.Outcomes.Select(outcome => $"{outcome}"),
        new Figure(row.Outcomes[^2].SpeedUp, Spread: null).Digits,
    ];

    private static string Conclusion((AutoCase Case, Outcome Outcome)[] points)
    {
        int Count(Finding finding) => points.Count(point => point.Outcome.Finding == finding);
        string Largest(string among, params Finding[] findings) =>
            points.Where(point => point.Outcome.HasSlope && findings.Contains(point.Outcome.Finding))
                .OrderByDescending(point => point.Outcome.Loss.Value).Take(1)
                .Select(point => $"- The largest loss {among} is {point.Outcome.Figure}: {point.Case}, at {point.Outcome.Snr:0.##} dB.\n")
                .SingleOrDefault("");

        return $"## Verdict\n\n- Of {points.Length} points, {Count(Finding.Holds)} hold, {Count(Finding.Fails)} fail, "
            + $"{Count(Finding.TooFewErrors)} have too few errors, and in {Count(Finding.NoErrors)} neither detector erred.\n"
            + string.Concat(points.Where(point => point.Outcome.Finding == Finding.Fails)
                .Select(point => $"- **Fails:** {point.Case}, at {point.Outcome}.\n"))
            + Largest("with too few errors for a verdict", Finding.TooFewErrors)
            + Largest("with a verdict", Finding.Holds, Finding.Fails);
    }

    /// <summary>A link, what auto chose for it, and its points from the lowest SNR up.</summary>
    internal sealed record Row(AutoCase Case, string Method, IReadOnlyList<Outcome> Outcomes);
}
