using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Parameters;
using BenchmarkDotNet.Running;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Running;

/// <summary>
/// The base of every benchmark class. A set-up method hands a case to <see cref="SetUp"/>, and its benchmark method makes the
/// <see cref="NextCall"/>. The summary's figures are for one frame, however many a call takes.
/// </summary>
public abstract class FrameBenchmarks
{
    private bool _onlyDescribes;
    private CallLoop? _calls;

    /// <summary>By default, every width of this CPU.</summary>
    public virtual IEnumerable<LaneKind> Widths => Vectors.All;

    [ParamsSource(nameof(Widths), Priority = -1)]
    public LaneKind Lanes { get; set; }

    internal Case? Case { get; private set; }

    internal CallLoop Calls => _calls ?? throw new InvalidOperationException("This benchmark has no case. Call SetUp in its set-up.");

    [GlobalCleanup]
    public void CleanUp() => _calls?.Dispose();

    /// <summary>The case that a benchmark would set up, without setting it up. Null if it has none, or is of another kind.</summary>
    internal static Case? CaseOf(BenchmarkCase benchmark)
    {
        if (!benchmark.Descriptor.Type.IsSubclassOf(typeof(FrameBenchmarks)))
        {
            return null;
        }

        FrameBenchmarks instance = (FrameBenchmarks)Activator.CreateInstance(benchmark.Descriptor.Type)!;
        instance._onlyDescribes = true;
        foreach (ParameterInstance parameter in benchmark.Parameters.Items)
        {
            benchmark.Descriptor.Type.GetProperty(parameter.Name)?.SetValue(instance, parameter.Value);
        }

        benchmark.Descriptor.GlobalSetupMethod?.CreateDelegate<Action>(instance)();
        return instance.Case;
    }

    /// <summary>Draws the frames, runs them all and checks the answers. Null leaves this combination of parameters out.</summary>
    private protected void SetUp(Case? timed)
    {
        Case = timed;
        _calls = timed is null || _onlyDescribes ? null : new(timed);
    }

    /// <summary>One public call, on the frames after those of the last.</summary>
    private protected void NextCall() => Calls.Next();
}
