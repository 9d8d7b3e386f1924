using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation;

/// <summary>The papers' FLOP formulas beside counted operations, as <c>nmadetect flops</c> gives them.</summary>
public static class FlopStudy
{
    /// <summary>
    /// Prices and counts the detectors that the key <c>detector</c> names, on seeded frames of the scenario's system. Without that
    /// key they are mpa-literal, mpa and the AMP family. Nothing is written.
    /// </summary>
    /// <param name="scenario">What to study.</param>
    /// <param name="progress">Gets each point as it is done.</param>
    /// <returns>A point for each level of <c>snr</c> or <c>ebn0</c>; without those, one where the BER is near 1e-3.</returns>
    /// <exception cref="InputException">The scenario cannot be used.</exception>
    /// <exception cref="NotSupportedException">The system is past a limit, or a detector does not serve it.</exception>
    /// <exception cref="ArgumentException">The scheme has no system of these sizes.</exception>
    public static IReadOnlyList<FlopPoint> Compute(Scenario scenario, IProgress<FlopPoint>? progress = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        CostStudy study = new(scenario);
        List<FlopPoint> points = [];
        foreach (ResultPoint level in study.Levels)
        {
            points.Add(study.At(level));
            progress?.Report(points[^1]);
        }

        return points;
    }
}
