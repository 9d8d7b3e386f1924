using System.Numerics;

namespace NmaDetect.Simulation.Channels;

/// <summary>How gains vary. Every gain has unit mean power.</summary>
internal enum ChannelKind
{
    /// <summary>Every gain is 1.</summary>
    Awgn,

    /// <summary>Each resource fades on its own.</summary>
    Rayleigh,

    /// <summary>The resources are the subcarriers of a channel with a few fading paths.</summary>
    Multipath,
}

/// <summary>The statistics of the gains, and of what the receiver knows of them.</summary>
/// <param name="Kind">How gains vary.</param>
/// <param name="Resources">N.</param>
/// <param name="Taps">L, for a multipath channel.</param>
/// <param name="EstimationError">ρ of H + ρΩ, (29) of Wu et al., "SBMA".</param>
internal sealed record Channel(ChannelKind Kind, int Resources, int Taps = 1, double EstimationError = 0)
{
    /// <summary>The <see cref="Taps"/> taps of a multipath channel. Without it they have equal powers, and lie one sample apart.</summary>
    public PowerProfile? Profile { get; init; }

    /// <summary>Rician K as a ratio of powers; 0 is Rayleigh fading.</summary>
    public double KFactor { get; init; }

    /// <summary>r: the scattered parts at receive antennas i and j correlate as r^|i − j|.</summary>
    public double RxCorrelation { get; init; }

    /// <summary>The same at the transmit antennas.</summary>
    public double TxCorrelation { get; init; }

    /// <summary>The frames that share one fade.</summary>
    public int Coherence { get; init; } = 1;

    /// <summary>The frames of a code block, or null. Each block starts a fade, so its last fade may be cut short.</summary>
    public int? CodeBlockFrames { get; init; }

    /// <summary>Whether the receiver adds the power of its estimation error to n0.</summary>
    public bool EstimationAsNoise { get; init; }

    /// <summary>The share of a gain's power that does not fade. A gain is √share + √(1 − share) · g, with g from CN(0, 1).</summary>
    public double SteadyShare => Kind == ChannelKind.Awgn ? 1 : KFactor / (KFactor + 1);

    /// <summary>What a tap of unit gain adds to the gain of a subcarrier; with equal taps, exp(−2πj · resource · tap / N) / √L.</summary>
    public Complex TapResponse(int resource, int tap) => Profile?.Response(resource, tap)
        ?? Complex.FromPolarCoordinates(1 / Math.Sqrt(Taps), -2 * Math.PI * (resource * tap % Resources) / Resources);

    /// <summary>E[g[first] · g[second]*] on two resources, for one pair of antennas.</summary>
    public Complex Correlation(int first, int second) => Kind switch
    {
        ChannelKind.Awgn => 1,
        ChannelKind.Rayleigh => first == second ? 1 : 0,
        _ when Profile is not null => Profile.Correlation(first - second),
        _ => Enumerable.Range(0, Taps).Aggregate(Complex.Zero, (sum, tap) => sum + TapResponse(first - second, tap)) / Math.Sqrt(Taps),
    };

    /// <summary>The number of the fade that a frame sees, both counted from the start of a sample.</summary>
    public int FadeOf(int frame) => CodeBlockFrames is { } length
        ? (frame / length * (((length - 1) / Coherence) + 1)) + (frame % length / Coherence)
        : frame / Coherence;

    public bool StartsFade(int frame) => frame == 0 || FadeOf(frame) != FadeOf(frame - 1);

    public override string ToString()
    {
        string kind = Kind switch
        {
            ChannelKind.Awgn => "AWGN",
            ChannelKind.Rayleigh => $"{(KFactor > 0 ? "Rician" : "Rayleigh")} fading on each resource",
            _ => $"multipath with {Plural.Of(Taps, "tap")} {Profile}".TrimEnd(),
        };
        (bool Holds, string Text)[] parts =
        [
            (true, kind),
            (KFactor > 0, $"K-factor {10 * Math.Log10(KFactor):0.###} dB"),
            (RxCorrelation > 0, $"receive correlation {RxCorrelation}"),
            (TxCorrelation > 0, $"transmit correlation {TxCorrelation}"),
            (Coherence > 1, $"one fade for {(Coherence == CodeBlockFrames ? "each code block of " : "")}{Coherence} frames"),
            (CodeBlockFrames % Coherence > 0, $"the last of each code block for {CodeBlockFrames % Coherence}"),
            (EstimationError > 0, $"estimation error {EstimationError}{(EstimationAsNoise ? " taken as noise" : "")}"),
        ];
        return string.Join(", ", parts.Where(part => part.Holds).Select(part => part.Text));
    }
}
