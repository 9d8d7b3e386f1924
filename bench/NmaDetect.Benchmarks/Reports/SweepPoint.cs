using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>A detector at one point of a sweep. A literal MPA that is too slow to time still has its FLOPs.</summary>
internal sealed record SweepCost(Flops Flops, Figure? Time, double? Ber);

/// <summary>How a detector of the AMP family fares against mpa by the clock.</summary>
internal enum Standing
{
    Slower,

    /// <summary>The difference is within its spread.</summary>
    Level,
    Faster,

    /// <summary>Faster, with a BER that no near-optimal detector has there.</summary>
    FasterButWrong,
}

/// <summary>The detectors at one size.</summary>
internal sealed record SweepPoint(Workload System, int Size, IReadOnlyDictionary<DetectorKind, SweepCost> Costs)
{
    public SweepCost Literal => Costs[DetectorKind.MpaLiteral];

    public SweepCost Mpa => Costs[DetectorKind.Mpa];

    public SweepCost Amp => Costs[DetectorKind.Amp];

    /// <summary>The detectors of the AMP family, amp first.</summary>
    public IEnumerable<DetectorKind> Rivals => new[] { DetectorKind.Amp, DetectorKind.EampEp }.Where(Costs.ContainsKey);

    /// <summary>The time of mpa over that of a rival.</summary>
    public Figure ClockRatio(DetectorKind rival) => Mpa.Time!.Value / Costs[rival].Time!.Value;

    public bool CountsLess(DetectorKind rival) => Costs[rival].Flops.Counted < Mpa.Flops.Counted;

    public Standing StandingOf(DetectorKind rival) => ClockRatio(rival) switch
    {
        var ratio when Math.Abs(ratio.Value - 1) <= ratio.Spread => Standing.Level,
        { Value: < 1 } => Standing.Slower,
        _ => Costs[rival].Ber > System.MostBer ? Standing.FasterButWrong : Standing.Faster,
    };
}
