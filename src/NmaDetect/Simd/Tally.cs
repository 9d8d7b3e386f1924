using NmaDetect.Complexity;

namespace NmaDetect.Simd;

internal enum Operation
{
    Addition,
    Multiplication,
    Division,
    ExpOrLog,
    Comparison,
}

/// <summary>Where the counting lane of this thread keeps its counts during one call.</summary>
internal sealed class Tally
{
    [ThreadStatic]
    private static Tally? s_current;

    private readonly OrderedDictionary<(DetectionPhase Phase, string Name), long[]> _steps = [];
    private readonly List<long> _activeEdges = [];
    private long[] _counts = NewCounts();

    /// <summary>Outside a call this is a tally that nobody reads, so building a detector counts for nothing.</summary>
    public static Tally Current => s_current ??= new();

    public static void Begin() => s_current = new();

    public static OperationReport End(int frames)
    {
        Tally tally = Current;
        s_current = null;
        IEnumerable<StepOperations> steps = tally._steps.Select(step => new StepOperations(
            step.Key.Phase, step.Key.Name, new(step.Value[0], step.Value[1], step.Value[2], step.Value[3], step.Value[4])));
        return new(frames, [.. steps.Where(step => step.Counts != default)], tally._activeEdges);
    }

    public static void Add(Operation operation) => Current._counts[(int)operation]++;

    public void Enter(DetectionPhase phase, string name)
    {
        if (!_steps.TryGetValue((phase, name), out long[]? counts))
        {
            _steps.Add((phase, name), counts = NewCounts());
        }

        _counts = counts;
    }

    /// <summary>Records that an iteration, counted from 0, ran on this many edges of one frame.</summary>
    public void AddActiveEdges(int iteration, int edges)
    {
        while (_activeEdges.Count <= iteration)
        {
            _activeEdges.Add(0);
        }

        _activeEdges[iteration] += edges;
    }

    private static long[] NewCounts() => new long[(int)Operation.Comparison + 1];
}
