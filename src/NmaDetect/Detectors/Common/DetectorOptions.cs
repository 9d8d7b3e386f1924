namespace NmaDetect;

/// <summary>The order in which an iteration of the MPAs or of <see cref="DetectorKind.Pairwise"/> updates messages.</summary>
public enum Schedule
{
    /// <summary>Every resource, then every user, as in the papers.</summary>
    Flooding,

    /// <summary>One resource at a time, each seeing what the earlier ones sent. It converges in about half the iterations.</summary>
    Layered,
}

/// <summary>What a detector computes with.</summary>
public enum LaneKind
{
    /// <summary>The widest vectors that the CPU has.</summary>
    Widest,

    /// <summary><c>Vector&lt;float&gt;</c>: 256 bits with AVX2, otherwise 128.</summary>
    Portable,

    /// <summary><c>Vector512&lt;float&gt;</c>. Needs AVX-512.</summary>
    Vector512,

    /// <summary>Single floats that count their operations into <see cref="Detector.Operations"/>. Slow, and it allocates.</summary>
    Counting,
}

/// <summary>Settings of a detector. One that a detector has no use for is ignored.</summary>
public sealed record DetectorOptions
{
    /// <summary>The number of iterations, or with <see cref="EarlyStop"/> the most. Null takes the detector's default.</summary>
    public int? Iterations { get; init; }

    /// <summary>The order of updates. Null is flooding, except that <see cref="DetectorKind.Auto"/> chooses.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>
    /// The share of its old value that a message keeps, from 0 up to but not including 1. Null takes the detector's default.
    /// </summary>
    public float? Damping { get; init; }

    /// <summary>
    /// Whether the MPAs and pairwise leave a frame once its beliefs settle. Null is no, except that
    /// <see cref="DetectorKind.Auto"/> chooses.
    /// </summary>
    public bool? EarlyStop { get; init; }

    /// <summary>Whether hypotheses too unlikely to move any message may be skipped. Turn it off to count or time the full sum.</summary>
    public bool SkipNegligible { get; init; } = true;

    /// <summary>The posterior above which EAMP and EAMP-EP cancel a user: above 0, and at most 1, which cancels nobody.</summary>
    public float CancellationThreshold { get; init; } = 0.99f;

    /// <summary>The iterations from one round of cancellation to the next.</summary>
    public int CancellationPeriod { get; init; } = 5;

    /// <summary>
    /// The iterations from one refresh of EAMP-EP's beliefs to the next. Null refreshes them in every iteration; the paper's Algorithm 4
    /// does so once in <see cref="CancellationPeriod"/>.
    /// </summary>
    public int? RefreshPeriod { get; init; }

    /// <summary>
    /// Whether the LLRs are extrinsic: each without its own bit's prior, as a decoder wants them. Unlike a subtraction, this holds for
    /// priors of any size. Decisions and posteriors stay a posteriori.
    /// </summary>
    public bool Extrinsic { get; init; }

    /// <summary>The vector type to run on.</summary>
    public LaneKind Lanes { get; init; }

    internal void Check()
    {
        Limits.Check(Iterations ?? 1, Limits.Iterations, "iterations", "The detectors settle within a few dozen.");
        Limits.Check(CancellationPeriod, int.MaxValue, nameof(CancellationPeriod));
        Limits.Check(RefreshPeriod ?? 1, int.MaxValue, nameof(RefreshPeriod));
        Require(Damping is null or (>= 0 and < 1), nameof(Damping), Damping, "at least 0 and below 1");
        Require(CancellationThreshold is > 0 and <= 1, nameof(CancellationThreshold), CancellationThreshold, "above 0 and at most 1");
        Require(Enum.IsDefined(Schedule ?? default), nameof(Schedule), Schedule, "Flooding or Layered");
        Require(Enum.IsDefined(Lanes), nameof(Lanes), Lanes, "a LaneKind");
    }

    private static void Require(bool holds, string name, object? value, string range)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(name, $"{name} must be {range}, not {value}.");
        }
    }
}
