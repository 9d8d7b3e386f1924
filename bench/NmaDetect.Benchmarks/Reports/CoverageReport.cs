using NmaDetect.Benchmarks.Accuracy;
using NmaDetect.Benchmarks.Baselines;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>
/// Whether importance sampling agrees with plain counting where both work, and how often its interval holds the plain BER.
/// </summary>
internal sealed class CoverageReport : Report
{
    private const int Seeds = 100;

    /// <summary>
    /// Each point, and the frame errors of its plain run. That run's own error counts against the intervals, so it must be several times
    /// as precise, and the large systems stop at a higher BER.
    /// </summary>
    private static readonly (string Flags, long PlainErrors)[] s_points =
    [
        ("scma --detector mpa --ebn0 24", 30_000),
        ("scma --detector mpa --ebn0 30", 10_000),
        ("scma --detector mpa --rx 4 --ebn0 6", 10_000),
        ("scma --detector mpa --rx 16 --ebn0 -2", 10_000),
        ("sm --detector mpa --rx 2 --snr 16", 10_000),
        ("sm --detector auto --rx 16 --snr 1", 10_000),
        ("stc-gsm --detector auto --snr 0", 10_000),
        ("scma --detector mpa --users 8 --ebn0 22", 10_000),
        ("scma --detector mpa --users 8 --ebn0 28", 10_000),
        ("scma --detector mpa --channel awgn --ebn0 13", 100_000),
        ("scma --detector mpa --channel awgn --ebn0 16", 20_000),
        ("scma --detector mpa --channel awgn --iterations 3 --ebn0 16", 10_000),
        ("scma --detector mpa --downlink true --ebn0 24", 30_000),
        ("scma --detector mpa --downlink true --ebn0 30", 10_000),
        ("scma --detector mpa --k-factor 6 --ebn0 20", 10_000),
        ("scma --detector mpa --rx 2 --rx-correlation 0.9 --ebn0 18", 10_000),
        ("scma --detector mpa --estimation-error 0.05 --ebn0 30", 30_000),
    ];

    public override string Name => "coverage";

    public override string Description => "Importance sampling beside plain counting, and how often its interval holds the plain BER.";

    /// <summary>It counts errors, and times nothing through BenchmarkDotNet.</summary>
    public override IReadOnlyList<Type> Classes => [];

    public static string Describe(IReadOnlyList<Coverage> rows) =>
        $"Each row has {rows[0].Weighted.Count} weighted runs with different seeds and the default stopping rule. "
        + "*Covered* is the share of their 95% intervals that hold the\nplain BER. "
        + "*Silently low* counts the runs with no mark whose whole interval is below the plain one.\n\n"
        + Table(["`--scheme`", "Plain BER", "Mean weighted BER", "Frames a run", "Covered", "Marked", "Silently low"], rows.Select(Cells))
        + $"\nThe lowest coverage is {rows.Min(row => row.Covered):0%}, and the mean {rows.Average(row => row.Covered):0.0%}.\n";

    protected override string Describe(Timings timings, string folder) => Describe([.. s_points.Select(point =>
    {
        Coverage row = Coverage.Measure(point.Flags, Seeds, point.PlainErrors);
        Console.Error.WriteLine(string.Join("; ", Cells(row)));
        return row;
    })]);

    private static string[] Cells(Coverage row) =>
    [
        $"`{row.Flags}`", $"{row.Plain.Ber:0.00e0} ± {(row.Plain.BerHigh / row.Plain.Ber) - 1:0.0%}", $"{row.MeanBer:0.00e0}",
        Whole(row.Weighted.Average(point => point.Frames)), $"{row.Covered:0%}", $"{row.Marked}", $"{row.SilentlyLow}",
    ];
}
