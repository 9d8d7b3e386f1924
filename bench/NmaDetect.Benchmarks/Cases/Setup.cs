namespace NmaDetect.Benchmarks.Cases;

/// <summary>A detector on a workload, as one parameter of a benchmark.</summary>
public sealed record Setup(Workload Workload, DetectorKind Kind, bool OneFrameACall = false)
{
    public override string ToString() => $"{Workload.Name}, {On(LaneKind.Portable).Label}";

    internal DetectorCase On(LaneKind lanes) => new(Workload, Kind, lanes) { OneFrameACall = OneFrameACall };
}
