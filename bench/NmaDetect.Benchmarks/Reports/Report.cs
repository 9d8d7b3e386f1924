using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>Benchmarks that are timed in one run, and the tables and pictures that are made of their times.</summary>
internal abstract class Report
{
    private const string OnTimes =
        "\nA time is the median of its iterations, and ± is their standard deviation, estimated from the quartiles.\n";

    public static IEnumerable<Report> All =>
    [
        new SpeedReport(), new PeersReport(), new MapReport(), new ComplexityReport(), new SweepReport(), new TradeoffReport(),
        new AutoReport(), new NativeReport(), new ProjectionReport(), new SamplingReport(), new CoverageReport(),
    ];

    /// <summary>Its command, and the stem of its files.</summary>
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>The benchmark classes that have its cases.</summary>
    public abstract IReadOnlyList<Type> Classes { get; }

    /// <summary>By default, all that those classes have. A change to this set unmatches the stored baselines.</summary>
    public virtual IEnumerable<Case> Cases => Catalogue.CasesOf(Classes);

    /// <summary>Whether a case that several classes have is timed in each, so that each class's table has its baseline.</summary>
    public virtual bool Repeats => true;

    /// <summary>Writes its Markdown and its pictures, and returns the Markdown.</summary>
    public string Write(Timings timings, string folder)
    {
        string text = $"# {Name}: {timings.Cpu}, {timings.Runtime}\n\n{Describe(timings, folder)}"
            + (Classes.Count > 0 ? OnTimes : "");
        AtomicFile.WriteText(Path.Combine(folder, $"{Name}.md"), text);
        return text;
    }

    /// <summary>The report as Markdown. Any picture goes into <paramref name="folder"/>.</summary>
    protected abstract string Describe(Timings timings, string folder);

    protected static string Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<IReadOnlyList<string>> lines = [headers, [.. headers.Select(_ => "---")], .. rows];
        lines = [.. lines.Select(line => line.Select(cell => cell.Replace("|", @"\|", StringComparison.Ordinal)).ToArray())];
        int[] widths = [.. headers.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Concat(
            lines.Select(line => $"| {string.Join(" | ", line.Select((cell, column) => cell.PadRight(widths[column])))} |\n"));
    }

    protected static string Heading(LaneKind lanes, Timings timings) =>
        $"{Vectors.NameOf(lanes)} vectors: {timings.PeakGflops(lanes)} GFLOP/s peak";

    protected static string Shown(Figure? figure) => figure?.ToString() ?? "-";

    protected static string Whole(double? count) => count is null ? "-" : $"{count:N0}";

    protected static string Rate(double? ber) => ber > 0 ? $"{ber:0.0e0}" : "0";

    /// <summary>A scheme's name as part of a file's.</summary>
    protected static string Stem(string name) => name.ToLowerInvariant().Replace('/', '-');
}
