using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation;

/// <summary>Frames from a <see cref="FrameSource"/>, in the layouts of a <see cref="Detector"/>, and what was sent in them.</summary>
public sealed class SimulatedFrames
{
    internal SimulatedFrames(Link link, int frames)
    {
        long values = Math.Max(Math.Max(link.GainsPerFrame, link.ObservationsPerFrame), (long)link.Receptions * BitsOf(link.Codebook));
        Limits.Check(frames * values, 4 * Limits.Values, "values in one draw of frames", "Draw fewer frames at a time.");
        Frames = frames * link.Receptions;
        Gains = new ComplexF[frames * link.GainsPerFrame];
        Observations = new ComplexF[frames * link.ObservationsPerFrame];
        Symbols = new int[Frames * link.Codebook.Graph.Users];
        Bits = new byte[Frames * BitsOf(link.Codebook)];
    }

    /// <summary>F: the frames that were asked for, times <see cref="FrameSource.ReceptionsPerFrame"/>.</summary>
    public int Frames { get; }

    /// <summary>H as the receiver knows it, any estimation error included, as [F, edges, R, T].</summary>
    public ComplexF[] Gains { get; }

    /// <summary>Y, as [F, N, R, Z].</summary>
    public ComplexF[] Observations { get; }

    /// <summary>The noise variance per complex sample, as a detector is given it.</summary>
    /// <remarks>
    /// With <c>estimation-as-noise</c> it includes the estimation error, and <see cref="Gains"/> and <see cref="Observations"/> are scaled
    /// on each resource so that it holds on all of them.
    /// </remarks>
    public float N0 { get; internal set; }

    /// <summary>The codeword that each user sent, as [F, K].</summary>
    public int[] Symbols { get; }

    /// <summary>Their bits, each 0 or 1, as [F, K, b]. With a code they are the coded bits, after interleaving.</summary>
    public byte[] Bits { get; }

    private static int BitsOf(Codebook codebook) => codebook.Graph.Users * codebook.BitsPerCodeword;
}
