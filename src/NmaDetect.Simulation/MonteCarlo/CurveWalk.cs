namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Why a curve goes no further.</summary>
internal enum CurveEnd
{
    /// <summary>It has not ended, or it has had all its levels.</summary>
    None,

    /// <summary>Its BER is below the floor that was asked for.</summary>
    Floor,

    /// <summary>The frames or the time of a point no longer give enough errors.</summary>
    Budget,

    /// <summary>Its BER has stopped falling.</summary>
    Flat,
}

/// <summary>One detector's way up its noise levels: those that were given, or those of its waterfall.</summary>
/// <param name="plan">The run.</param>
/// <param name="waterfall">The grid of an automatic sweep, or null.</param>
internal sealed class CurveWalk(RunPlan plan, Waterfall? waterfall)
{
    /// <summary>Decades a dB: half the slope of a link without diversity, which is the slowest that noise alone gives.</summary>
    public const double FlatSlope = 0.05;

    /// <summary>A step lowers the BER about threefold, so after fewer frame errors than these the next point would say little.</summary>
    private const long ErrorsToGoOn = 20;

    /// <summary>The least stretch over which a slope is judged.</summary>
    private const double FlatSteps = 3, FlatDecibels = 2;

    private readonly Queue<ResultPoint> _ahead = new(waterfall?.Positions.Select(plan.Sweep.LevelAt) ?? plan.Sweep.Points);
    private readonly List<SimulationPoint> _pastKnee = [];

    public CurveEnd End { get; private set; }

    /// <summary>The level to run next, or null at the end.</summary>
    public ResultPoint? Next => End == CurveEnd.None && _ahead.TryPeek(out ResultPoint? level) ? level : null;

    /// <summary>Moves on from the finished point at <see cref="Next"/>.</summary>
    public void Pass(PointState state)
    {
        _ahead.Dequeue();
        SimulationPoint point = state.ToPoint();
        End = state.EndsCurve ? CurveEnd.Floor
            : waterfall is null ? CurveEnd.None
            : IsAtBudget(point) ? CurveEnd.Budget
            : _pastKnee.Any(earlier => IsFlat(earlier, point, waterfall.Step)) ? CurveEnd.Flat
            : CurveEnd.None;
        if (plan.Sweep.Position(point) >= waterfall?.Knee)
        {
            _pastKnee.Add(point);
        }
    }

    /// <summary>A point of a few frames that are mostly wrong has few errors too, but the next one will have as many.</summary>
    private bool IsAtBudget(SimulationPoint point) => point.StoppedBy is StopReason.Frames or StopReason.Time
        && (plan.Experiment.IsWeighted ? point.Warning is not null || point.Ber == 0 : point.FrameErrors < ErrorsToGoOn && point.Fer < 0.5);

    /// <summary>It asks the lower end of the interval, so that a point with few errors does not end a curve by chance.</summary>
    private bool IsFlat(SimulationPoint earlier, SimulationPoint point, double step)
    {
        double decibels = plan.Sweep.Position(point) - plan.Sweep.Position(earlier);
        return decibels >= Math.Max(FlatSteps * step, FlatDecibels) && point.BerLow > earlier.Ber * Math.Pow(10, -FlatSlope * decibels);
    }
}
