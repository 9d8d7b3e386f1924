using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Running;

/// <summary>
/// BenchmarkDotNet's own engine, told that an operation is a frame. Its attribute OperationsPerInvoke must be a constant, while the
/// frames in a call depend on the system. It also passes on what the set-up found, and the FMA peak around the timed calls.
/// </summary>
public class FrameEngine : IEngineFactory
{
    public IEngine CreateReadyToRun(EngineParameters engineParameters)
    {
        ArgumentNullException.ThrowIfNull(engineParameters);
        if (engineParameters.WorkloadActionNoUnroll.Target is FrameBenchmarks benchmark)
        {
            SetUpEarly(engineParameters);
            engineParameters.OperationsPerInvoke = benchmark.Calls.FramesPerCall;
            Adapt(engineParameters, benchmark.Calls.RoughCallTime);
            SendFacts(engineParameters, benchmark);
        }

        return new EngineFactory().CreateReadyToRun(engineParameters);
    }

    private protected virtual void Adapt(EngineParameters parameters, TimeSpan call)
    {
    }

    /// <summary>Runs the set-up now, in place of the engine's first. With memory randomisation there are more.</summary>
    private static void SetUpEarly(EngineParameters parameters)
    {
        Action setUp = parameters.GlobalSetupAction;
        int requests = 0;
        setUp();
        parameters.GlobalSetupAction = () =>
        {
            if (requests++ > 0)
            {
                setUp();
            }
        };
    }

    private static void SendFacts(EngineParameters parameters, FrameBenchmarks benchmark)
    {
        (IHost host, CallLoop calls, Action cleanUp) = (parameters.Host, benchmark.Calls, parameters.GlobalCleanupAction);
        FactsDiagnoser.Send(host, Fact.Ber, calls.BitErrorRate);
        FactsDiagnoser.Send(host, Fact.OwnBytes, calls.AllocatedBytesPerFrame);
        FactsDiagnoser.Send(host, Fact.Workspace, calls.WorkspaceBytes / 1e6);
        double peakBefore = FmaPeak.Measure(benchmark.Lanes);
        parameters.GlobalCleanupAction = () =>
        {
            FactsDiagnoser.Send(host, Fact.PeakFmas, (peakBefore + FmaPeak.Measure(benchmark.Lanes)) / 2);
            cleanUp();
        };
    }
}

/// <summary>The engine of the default job. A call of over a second has been warmed up by its set-up, and is timed five times.</summary>
public sealed class DefaultFrameEngine : FrameEngine
{
    private protected override void Adapt(EngineParameters parameters, TimeSpan call)
    {
        if (call.TotalSeconds > 1)
        {
            parameters.TargetJob = parameters.TargetJob.RunOncePerIteration().WithWarmupCount(0).WithIterationCount(5);

            // The unrolled loop was compiled for the job as it was, and would make 16 calls that count as one.
            parameters.WorkloadActionUnroll = parameters.WorkloadActionNoUnroll;
        }
    }
}
