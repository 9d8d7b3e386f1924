namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>The largest runs that the harness takes. The limits on a model are in <see cref="Limits"/>.</summary>
internal static class RunLimits
{
    public const int SweepPoints = 1000;
    public const int Threads = 1024;
    public const double Decibels = 200;

    /// <summary>Frames of one point. Times the bits of the largest frame, it still fits 63 bits.</summary>
    public const long Frames = 100_000_000_000_000;

    public const int ScenarioBytes = 1 << 20;
    public const int ResultBytes = 64 << 20;
}
