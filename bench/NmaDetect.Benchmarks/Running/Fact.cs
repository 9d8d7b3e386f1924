using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;

namespace NmaDetect.Benchmarks.Running;

/// <summary>A number about a case other than its time. As a metric of BenchmarkDotNet, it is in the summary and in every export.</summary>
/// <param name="Id">Its key in the exports.</param>
/// <param name="DisplayName">The head of its column; empty if only other columns use it.</param>
/// <param name="Legend">What it means.</param>
/// <param name="NumberFormat">How its column shows it.</param>
/// <param name="PriorityInCategory">The place of its column.</param>
internal sealed record Fact(string Id, string DisplayName, string Legend, string NumberFormat = "", int PriorityInCategory = 0)
    : IMetricDescriptor
{
    public static readonly Fact FormulaFlops =
        new("FormulaFlops", "Formula FLOPs", "FLOPs of a frame by the formula of the detector's paper; all MPAs share one", "N0", -4);

    public static readonly Fact CountedFlops = new(
        "CountedFlops", "Counted FLOPs", "FLOPs of a frame, counted from the running code; NA if that would take too long", "N0", -3);

    public static readonly Fact Ber = new("Ber", "BER", "Bit error rate on the timed frames; - is no errors", "0.0e0", -2);

    public static readonly Fact Workspace = new("WorkspaceMB", "Workspace MB", "The memory that the detector works in", "0.00", -1);

    public static readonly Fact OwnBytes = new("OwnBytes", "", "Bytes that the calling thread allocates for a frame");

    public static readonly Fact PeakFmas = new("PeakFmas", "", "The core's FMAs in a nanosecond, in the benchmark's process");

    public UnitType UnitType => UnitType.Dimensionless;

    public string Unit => "";

    public bool TheGreaterTheBetter => false;

    public bool GetIsAvailable(Metric metric) => DisplayName.Length > 0;

    public double? Of(BenchmarkReport? report) => report?.Metrics.GetValueOrDefault(Id)?.Value;
}
