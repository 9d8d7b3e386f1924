namespace NmaDetect.Simulation.Channels;

/// <summary>The gains of a run of frames: each fade, and its estimation error, is drawn once and then held. One per thread.</summary>
/// <param name="channel">Says which frames share a fade.</param>
/// <param name="fading">Draws the fades.</param>
internal sealed class BlockFading(Channel channel, Fading fading)
{
    private readonly int _perFrame = fading.GainsPerFrame;

    /// <inheritdoc cref="Fading.Draw"/>
    public void Draw(RandomStream random, Span<ComplexF> gains)
    {
        fading.Draw(random, FadesIn(gains));
        Hold(gains);
    }

    /// <inheritdoc cref="Fading.AddEstimationError"/>
    public void AddEstimationError(RandomStream random, Span<ComplexF> gains)
    {
        if (channel.EstimationError > 0)
        {
            Gather(gains);
            fading.AddEstimationError(random, FadesIn(gains));
            Hold(gains);
        }
    }

    /// <summary>Room for one copy of each fade, at the start of the gains.</summary>
    private Span<ComplexF> FadesIn(Span<ComplexF> gains) => gains[..((channel.FadeOf((gains.Length / _perFrame) - 1) + 1) * _perFrame)];

    /// <summary>Copies each fade to its frames. Going backwards, it overwrites no fade that is still needed.</summary>
    private void Hold(Span<ComplexF> gains)
    {
        for (int frame = (gains.Length / _perFrame) - 1; channel.Coherence > 1 && frame > 0; frame--)
        {
            gains.Slice(channel.FadeOf(frame) * _perFrame, _perFrame).CopyTo(gains[(frame * _perFrame)..]);
        }
    }

    /// <summary>The reverse of <see cref="Hold"/>.</summary>
    private void Gather(Span<ComplexF> gains)
    {
        for (int frame = 1; channel.Coherence > 1 && frame < gains.Length / _perFrame; frame++)
        {
            if (channel.StartsFade(frame))
            {
                gains.Slice(frame * _perFrame, _perFrame).CopyTo(gains[(channel.FadeOf(frame) * _perFrame)..]);
            }
        }
    }
}
