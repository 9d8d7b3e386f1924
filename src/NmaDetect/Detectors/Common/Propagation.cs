using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>How a message-passing kernel iterates: <see cref="DetectorOptions"/> with the detector's defaults filled in.</summary>
/// <param name="Iterations">The most that a frame gets.</param>
/// <param name="IsLayered">Whether a factor sees what earlier factors sent in the same iteration.</param>
/// <param name="Damping">The share of its old value that a log-message keeps.</param>
/// <param name="StopsEarly">Whether a frame is left once its beliefs settle.</param>
internal sealed record Propagation(int Iterations, bool IsLayered = false, float Damping = 0, bool StopsEarly = false)
{
    /// <summary>The default of the MPAs and of the pairwise detector.</summary>
    public const int DefaultIterations = 8;

    /// <summary>How closely the MPA follows the full sums.</summary>
    public Precision Precision { get; init; } = Precision.Exact;

    /// <summary>These defaults, with whatever the caller has set in their place.</summary>
    public Propagation With(DetectorOptions options) => this with
    {
        Iterations = options.Iterations ?? Iterations,
        IsLayered = options.Schedule is { } schedule ? schedule == Schedule.Layered : IsLayered,
        Damping = options.Damping ?? Damping,
        StopsEarly = options.EarlyStop ?? StopsEarly,
    };

    /// <summary>A message that moves by fewer bits than this is still. A damped one moves by itself, and never is.</summary>
    public float StillnessWith(DetectorOptions options) => Damping > 0 || !options.SkipNegligible ? 0 : Precision.Stillness;

    [MethodImpl(Compile.Inline)]
    public TLane Damp<TLane>(TLane fresh, TLane old)
        where TLane : unmanaged, ILane<TLane> => TLane.MultiplyAdd(TLane.Of(Damping), old - fresh, fresh);

    public override string ToString() => (IsLayered ? "layered" : "flooding")
        + (Damping > 0 ? $", damping {Damping}" : "")
        + $", {(StopsEarly ? "at most " : "")}{Plural.Of(Iterations, "iteration")}";
}
