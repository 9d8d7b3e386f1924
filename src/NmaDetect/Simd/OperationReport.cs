namespace NmaDetect.Complexity;

/// <summary>When in a detection a step runs.</summary>
public enum DetectionPhase
{
    /// <summary>Once per frame, before the iterations.</summary>
    Setup,

    /// <summary>Inside the iterations.</summary>
    Iteration,

    /// <summary>Once per frame, to turn beliefs into LLRs.</summary>
    Output,
}

/// <summary>Real operations, by kind. A fused multiply-add is one multiplication and one addition; a subtraction is an addition.</summary>
/// <param name="Additions">Additions and subtractions.</param>
/// <param name="Multiplications">Multiplications.</param>
/// <param name="Divisions">Divisions and reciprocals.</param>
/// <param name="ExpsAndLogs">Exponentials and logarithms, each counted once however it is evaluated.</param>
/// <param name="Comparisons">Comparisons, maxima and minima.</param>
public readonly record struct OperationCounts(long Additions, long Multiplications, long Divisions, long ExpsAndLogs, long Comparisons)
{
    /// <summary>The total under the papers' rules: exponentials are look-ups, comparisons are free, and all else costs one FLOP.</summary>
    public long Flops => Additions + Multiplications + Divisions;

    /// <summary>Adds kind by kind.</summary>
    public static OperationCounts operator +(OperationCounts left, OperationCounts right) => new(
        left.Additions + right.Additions,
        left.Multiplications + right.Multiplications,
        left.Divisions + right.Divisions,
        left.ExpsAndLogs + right.ExpsAndLogs,
        left.Comparisons + right.Comparisons);
}

/// <summary>The operations of one step of an algorithm, over all frames and iterations of a call.</summary>
/// <param name="Phase">When the step runs.</param>
/// <param name="Name">What it does, with the paper's equation where there is one.</param>
/// <param name="Counts">Its operations.</param>
public sealed record StepOperations(DetectionPhase Phase, string Name, OperationCounts Counts);

/// <summary>What a detector on the counting lane did in one call.</summary>
public sealed class OperationReport
{
    internal OperationReport(int frames, IReadOnlyList<StepOperations> steps, IReadOnlyList<long> activeEdges) =>
        (Frames, Steps, ActiveEdges) = (frames, steps, activeEdges);

    /// <summary>The frames of the call. Every count is a sum over them.</summary>
    public int Frames { get; }

    /// <summary>The steps, in the order in which they first ran.</summary>
    public IReadOnlyList<StepOperations> Steps { get; }

    /// <summary>For each iteration, the (user, resource) edges still in the graph. Empty for a detector that cancels no users.</summary>
    public IReadOnlyList<long> ActiveEdges { get; }

    /// <summary>All steps together.</summary>
    public OperationCounts Total => Steps.Aggregate(default(OperationCounts), (sum, step) => sum + step.Counts);

    /// <summary>The steps of one phase together.</summary>
    public OperationCounts In(DetectionPhase phase) =>
        Steps.Where(step => step.Phase == phase).Aggregate(default(OperationCounts), (sum, step) => sum + step.Counts);
}
