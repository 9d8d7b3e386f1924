namespace NmaDetect.Simulation.Complexity;

/// <summary>How many times more an MPA costs than one of the cheap detectors. A figure that one side lacks is null.</summary>
internal sealed record CostRatio(
    string Mpa, string Detector, double? FormulaPerIteration, double? CountedPerIteration, double? FormulaPerFrame, double? CountedPerFrame)
{
    public static IEnumerable<CostRatio> Among(IReadOnlyList<DetectorCost> costs) =>
        from cheap in costs
        where cheap.Kind.IsAmp() || cheap.Kind == DetectorKind.Ep
        from mpa in costs
        where mpa.Kind.IsMpa()
        let byFormula = mpa.FormulaPerIteration / cheap.FormulaPerIteration
        select new CostRatio(
            mpa.Kind.Name(),
            cheap.Kind.Name(),
            byFormula,
            mpa.CountedPerIteration / cheap.CountedPerIteration,
            byFormula * mpa.Iterations / cheap.Iterations,
            mpa.CountedPerFrame / cheap.CountedPerFrame);
}
