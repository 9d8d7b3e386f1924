using System.Text.Json.Serialization;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation;

/// <summary>Why a point of a sweep ended.</summary>
public enum StopReason
{
    /// <summary>It has not: the run is still going, or was cut off. The same scenario carries it on.</summary>
    Unfinished,

    /// <summary>It reached <c>frames</c>.</summary>
    Frames,

    /// <summary>It reached <c>errors</c>.</summary>
    Errors,

    /// <summary>Its interval became narrower than <c>relative-width</c>.</summary>
    Width,

    /// <summary>It reached <c>time-limit</c>.</summary>
    Time,

    /// <summary>Its BER is below <c>ber-floor</c>, so the curve ends here.</summary>
    Floor,
}

/// <summary>The errors of one detector at one noise level. With a code, bits are information bits.</summary>
public sealed record SimulationPoint : ResultPoint
{
    /// <summary>The name of the detector.</summary>
    public required string Detector { get; init; }

    /// <summary>The frames that were detected.</summary>
    public required long Frames { get; init; }

    /// <summary>The bits in those frames.</summary>
    public required long Bits { get; init; }

    /// <summary>The bits that were wrong.</summary>
    public required long BitErrors { get; init; }

    /// <summary>The frames with a wrong bit, or with a code, the code blocks with one.</summary>
    public required long FrameErrors { get; init; }

    /// <summary>The bit error rate. If it is 0, quote <see cref="BerHigh"/>.</summary>
    public required double Ber { get; init; }

    /// <summary>The lower end of a 95% interval that allows for errors clustering in a frame.</summary>
    public required double BerLow { get; init; }

    /// <summary>The upper end of that interval.</summary>
    public required double BerHigh { get; init; }

    /// <summary>The frame error rate, or with a code, the block error rate.</summary>
    public double Fer { get; init; }

    /// <summary>Why the point ended.</summary>
    public required StopReason StoppedBy { get; init; }

    /// <summary>Time on the clock while this point ran, which the detectors that ran together share.</summary>
    public required double Seconds { get; init; }

    /// <summary>Time inside this detector, summed over threads.</summary>
    public required double DetectorSeconds { get; init; }

    /// <summary>The iterations that a frame got at most.</summary>
    public required int Iterations { get; init; }

    /// <summary>How the detector worked; for <c>auto</c>, what it chose.</summary>
    public string? Method { get; init; }

    /// <summary>With a code, the code blocks that were decoded.</summary>
    public long? CodeBlocks { get; init; }

    /// <summary>The sum of the squares of each frame's bit errors, from which the interval follows.</summary>
    public required long SquaredBitErrors { get; init; }

    /// <summary>With <c>per-iteration</c>, the bits that were wrong in the codeword decisions after each iteration.</summary>
    public IReadOnlyList<long>? BitErrorsPerIteration { get; init; }

    /// <summary>Each user's part of <see cref="BitErrors"/>. Null if some frames come from a release that did not count it.</summary>
    public IReadOnlyList<long>? UserBitErrors { get; init => field = value is null ? null : new ValueList<long>(value); }

    /// <summary>Each user's bit error rate. With importance sampling, that of a user with too few errors to tell is null.</summary>
    public IReadOnlyList<double?>? UserBer { get; init => field = value is null ? null : new ValueList<double?>(value); }

    /// <summary>The codewords with a wrong bit. Null with a code, or if some frames come from a release that did not count them.</summary>
    public long? SymbolErrors { get; init; }

    /// <summary>The symbol error rate, where <see cref="SymbolErrors"/> is known.</summary>
    public double? Ser { get; init; }

    /// <summary>Why the point may not be trusted, or null.</summary>
    public string? Warning { get; init; }

    /// <summary>The <see cref="Method"/> of the point's earlier frames, if that was another.</summary>
    public string? EarlierMethod { get; init; }

    /// <summary>With importance sampling, the <see cref="WeightedSums"/> from which a run carries on.</summary>
    [JsonInclude]
    internal StoredSums? Weighted { get; init; }
}
