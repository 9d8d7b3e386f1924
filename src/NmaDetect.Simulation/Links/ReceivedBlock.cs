using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Links;

/// <summary>A fixed number of frames as the receiver has them. All receivers of a run read the same block, and none changes it.</summary>
internal abstract class ReceivedBlock(Link link, int frames)
{
    private readonly EstimationNoise? _estimationNoise = link.Channel.EstimationAsNoise ? new(link) : null;

    public int Frames => frames;

    /// <summary>The gains as the receiver knows them, as [F, edges, R, T].</summary>
    public ComplexF[] Gains { get; } = new ComplexF[Length(frames, link.GainsPerFrame)];

    /// <summary>[F, N, R, Z].</summary>
    public ComplexF[] Observations { get; } = new ComplexF[Length(frames, link.ObservationsPerFrame)];

    /// <summary>The noise variance per complex sample of <see cref="Observations"/>, as the receiver takes it.</summary>
    public float N0 { get; protected set; }

    /// <summary>What importance sampling does to each block, or null. The 2 × 1 downlinks take none.</summary>
    public ITilt? Tilt { get; set; }

    /// <summary>Where the link <see cref="Link.RedrawsEachFrame"/>, the codes. They must be chosen before each transmission.</summary>
    public RandomSubcarriers? Subcarriers { get; } = link.RedrawsEachFrame
        ? new(link.Channel, link.Codebook.Graph.Edges, link.ReceiveAntennas, link.Codebook.TransmitAntennas, frames)
        : null;

    /// <summary>Draws channels and noise, and sends the symbols through them. It allocates nothing.</summary>
    /// <param name="symbols">[F, <see cref="Link.SymbolsPerFrame"/>], for all the frames.</param>
    /// <param name="n0">The noise variance at a receive antenna.</param>
    /// <param name="random">The only source of randomness.</param>
    public abstract void Transmit(ReadOnlySpan<int> symbols, double n0, RandomStream random);

    public ReadOnlySpan<ComplexF> GainsOf(int first, int count) => Gains.AsSpan(first * link.GainsPerFrame, count * link.GainsPerFrame);

    public ReadOnlySpan<ComplexF> ObservationsOf(int first, int count) =>
        Observations.AsSpan(first * link.ObservationsPerFrame, count * link.ObservationsPerFrame);

    /// <summary>The last step of <see cref="Transmit"/>: sets <see cref="N0"/>, with the estimation error if that is noise.</summary>
    protected void SettleNoise(double n0) => N0 = (float)(_estimationNoise?.Whiten(n0, Gains, Observations) ?? n0);

    private static int Length(int frames, int perFrame) => Limits.Check(
        (long)frames * perFrame, 4 * Limits.Values, "values in a block of frames", "Use a smaller system or a shorter code.");
}
