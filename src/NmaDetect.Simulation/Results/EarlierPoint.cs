using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Results;

/// <summary>A stored point that a run carries on, with a detector that may work otherwise than it did then.</summary>
internal sealed record EarlierPoint(SimulationPoint Stored, PlannedDetector Detector)
{
    public bool HasChanged => Stored.Iterations != Detector.Iterations || StoredMethod != Detector.Method;

    /// <summary>How the stored frames were detected.</summary>
    public string Method => Describe(StoredMethod, Stored.Iterations);

    /// <summary>The stored counts, with one for each iteration of today. A frame keeps its decisions after its last iteration.</summary>
    public SimulationPoint Counts => Stored.BitErrorsPerIteration is not [.., long last] ? Stored : Stored with
    {
        BitErrorsPerIteration =
            [.. Stored.BitErrorsPerIteration.Concat(Enumerable.Repeat(last, Detector.IterationsCounted)).Take(Detector.IterationsCounted)],
    };

    /// <summary>
    /// Release 1.0.0, which counted no errors for each user, had today's words for auto's checked method, but another MPA behind the check.
    /// </summary>
    private string StoredMethod => Stored is { Detector: "auto", UserBitErrors: null, EarlierMethod: null }
        && Stored.Method == Detector.Method && Stored.Method.EndsWith("fail a check", StringComparison.Ordinal)
            ? $"{Stored.Method}, as in release 1.0.0"
            : Stored.Method ?? Detector.Method;

    /// <summary>A method with its iterations, unless it tells them itself.</summary>
    public static string Describe(string method, int iterations) =>
        iterations == 1 || method.Contains("iteration", StringComparison.Ordinal) ? method : $"{method}, {iterations} iterations";

    /// <summary>The point as it stands now, with the methods that its frames really had.</summary>
    public SimulationPoint Label(SimulationPoint point) => point.Frames == Stored.Frames
        ? point with
        {
            Method = Stored.Method,
            Iterations = Stored.Iterations,
            BitErrorsPerIteration = Stored.BitErrorsPerIteration,
            EarlierMethod = Stored.EarlierMethod,
        }
        : point with
        {
            EarlierMethod = !HasChanged ? Stored.EarlierMethod
                : (Stored.EarlierMethod is { } first ? $"{first}; then " : "") + StoredMethod,
        };
}
