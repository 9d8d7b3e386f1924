using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Curves;

/// <summary>The points of a curve, whether they were swept over ebn0, and a line about them for the report.</summary>
internal sealed record Measured(Curve Curve, IReadOnlyList<FigurePoint> Points, bool ByEbN0, string? Remark = null);

/// <summary>Works out the curves of one figure, with the code behind the other commands.</summary>
/// <param name="axes">The x axes that it names.</param>
/// <param name="folder">Gets a results folder for each simulated curve, which a later run carries on.</param>
/// <param name="cancel">Ends a simulation, after saving.</param>
internal sealed class Measures(IReadOnlyList<string> axes, string folder, CancellationToken cancel)
{
    public const string Ber = "ber", Bound = "bound", TwoExponentialBound = "bound-two-exponential";
    public const string Capacity = "capacity", CapacityLimit = "capacity-limit", Flops = "flops", FlopsPerIteration = "flops-per-iteration";

    public static IReadOnlyCollection<string> Names =>
        [Ber, Bound, TwoExponentialBound, Capacity, CapacityLimit, Flops, FlopsPerIteration, .. SystemFacts.Names];

    public Measured Measure(Curve curve)
    {
        cancel.ThrowIfCancellationRequested();
        try
        {
            CheckOneLevel(curve);
            Measured measured = curve.Measure switch
            {
                Ber => new CurveSimulation(folder, axes.Contains(FigureKeys.Iteration), cancel).Run(curve),
                Bound or TwoExponentialBound => UnionBound(curve),
                Capacity or CapacityLimit => DcmcCapacity(curve),
                Flops or FlopsPerIteration => PapersFlops(curve),
                _ => Fact(curve),
            };
            return axes.Select(Keys.Find).FirstOrDefault(key => key is { Group: not KeyGroup.Sweep }) is { } axis
                ? PlaceOn(axis, measured)
                : measured;
        }
        catch (Exception error) when (error is InputException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"{curve.Origin}, curve {InputFile.Quote(curve.Label)}: {error.Message}", error);
        }
    }

    private static Measured PlaceOn(Key axis, Measured measured)
    {
        string text = measured.Curve[axis] ?? throw new InputException($"x is {axis.Name}, so give that key a list in each.{axis.Name}.");
        double position = ValueText.Real(text, double.MinValue, double.MaxValue);
        return measured with { Points = [.. measured.Points.Select(point => point with { X = position })] };
    }

    /// <summary>An x axis that is not the noise level needs one noise level.</summary>
    private void CheckOneLevel(Curve curve)
    {
        if (axes.FirstOrDefault(axis => Keys.Find(axis) is not { Group: KeyGroup.Sweep }) is { } axis
            && ((curve[Keys.Snr] ?? curve[Keys.EbN0]) is not { } levels || Keys.Snr.Parse(levels).Length != 1))
        {
            throw new InputException($"x is {axis}, so give a single snr or ebn0. For several, use each.snr or each.ebn0.");
        }
    }

    /// <summary>One point, at the first level.</summary>
    private static Measured Fact(Curve curve)
    {
        ScenarioReader scenario = new(curve.Scenario);
        Link link = scenario.ReadLink();
        Sweep sweep = scenario.ReadSweep(link);
        return new(curve, [new(sweep.Points[0], curve, SystemFacts.Of(curve.Measure, link))], sweep.ByEbN0);
    }

    private static Measured UnionBound(Curve curve)
    {
        BoundCurve bound = BoundCurve.Compute(curve.Scenario);
        return new(curve, [.. bound.Points.Select(point => new FigurePoint(point, curve, ValueOf(point)))], bound.Sweep.ByEbN0, bound.Note);

        double ValueOf(BoundPoint point) => curve.Measure == Bound ? point.BerBound
            : point.BerBoundTwoExponential ?? throw new InputException($"Only sbma has a {TwoExponentialBound}.");
    }

    private static Measured DcmcCapacity(Curve curve)
    {
        bool limitOnly = curve.Measure == CapacityLimit;
        CapacityCurve capacity = CapacityCurve.Compute(
            limitOnly ? curve.Scenario.With(curve[Keys.EbN0] is null ? Keys.Snr.Name : Keys.EbN0.Name, 0) : curve.Scenario);
        IEnumerable<FigurePoint> points = !limitOnly
            ? capacity.Points.Select(point => new FigurePoint(point, curve, point.Capacity)
            {
                Low = point.Capacity - point.CapacityMargin,
                High = point.Capacity + point.CapacityMargin,
            })
            : capacity.Threshold is null ? [] : [new(capacity.Threshold, curve, capacity.Rate)];
        string reached = capacity.Threshold is { } threshold ? $"at snr {threshold.SnrDb:0.00} dB" : "never";
        string? remark = curve.IsDrawn ? $"{curve.Label}: {capacity.Rate} bits are reached {reached}." : null;
        return new(curve, [.. points], capacity.Sweep.ByEbN0, remark);
    }

    private static Measured PapersFlops(Curve curve)
    {
        CostStudy study = new(curve.Scenario);
        return new(curve, [.. study.Sweep.Points.Select(level => new FigurePoint(level, curve, ValueAt(level)))], study.Sweep.ByEbN0);

        double ValueAt(ResultPoint level) => study.At(level, countsMpa: false).Costs is [{ FormulaPerIteration: { } flops } cost]
            ? flops * (curve.Measure == Flops ? cost.Iterations : 1)
            : throw new InputException("Name a detector that the papers price: mpa, amp, eamp or eamp-ep.");
    }
}
