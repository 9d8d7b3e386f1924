using NmaDetect.Complexity;

namespace NmaDetect.Simulation.Complexity;

/// <summary><see cref="OperationCounts"/> as a mean, which need not be whole.</summary>
internal readonly record struct MeanCounts(
    double Additions, double Multiplications, double Divisions, double ExpsAndLogs, double Comparisons)
{
    public double Flops => Additions + Multiplications + Divisions;

    public static MeanCounts Of(OperationCounts counts) =>
        new(counts.Additions, counts.Multiplications, counts.Divisions, counts.ExpsAndLogs, counts.Comparisons);

    public static MeanCounts Sum(IEnumerable<MeanCounts> parts) => parts.Aggregate(default(MeanCounts), (sum, part) => new(
        sum.Additions + part.Additions,
        sum.Multiplications + part.Multiplications,
        sum.Divisions + part.Divisions,
        sum.ExpsAndLogs + part.ExpsAndLogs,
        sum.Comparisons + part.Comparisons));

    public MeanCounts Times(double factor) => Map(count => count * factor);

    public MeanCounts Over(double divisor) => Map(count => count / divisor);

    public MeanCounts Map(Func<double, double> change) =>
        new(change(Additions), change(Multiplications), change(Divisions), change(ExpsAndLogs), change(Comparisons));
}

/// <summary>The operations of one step in one frame, over all iterations.</summary>
internal sealed record CountedStep(DetectionPhase Phase, string Name, MeanCounts Counts)
{
    public CountedStep Times(double factor) => this with { Counts = Counts.Times(factor) };

    /// <summary>
    /// Adds up the steps of one name. Where parts are subtracted, the few operations of a call itself could leave less than nothing.
    /// </summary>
    public static CountedStep[] Merge(IEnumerable<CountedStep> steps) => [..
        from step in steps
        group step.Counts by (step.Phase, step.Name) into same
        let sum = MeanCounts.Sum(same).Map(count => Math.Max(count, 0))
        where sum != default
        orderby same.Key.Phase
        select new CountedStep(same.Key.Phase, same.Key.Name, sum)];
}

/// <summary>What a detector does in a frame, as the counting lane saw it.</summary>
/// <param name="Steps">The mean over the frames.</param>
/// <param name="Iterations">The iterations that a frame gets at most.</param>
/// <param name="Frames">How many frames were run.</param>
/// <param name="ActiveEdges">The edges in each iteration, summed over those frames; empty if no user is ever cancelled.</param>
/// <param name="Shortcut">How the count was put together from parts, or null if the whole detector was run.</param>
internal sealed record Count(
    IReadOnlyList<CountedStep> Steps, int Iterations, int Frames, IReadOnlyList<long> ActiveEdges, string? Shortcut = null)
{
    public MeanCounts Total => MeanCounts.Sum(Steps.Select(step => step.Counts));

    public double FlopsPerIteration => In(DetectionPhase.Iteration).Flops / Iterations;

    public MeanCounts In(DetectionPhase phase) => MeanCounts.Sum(Steps.Where(step => step.Phase == phase).Select(step => step.Counts));
}
