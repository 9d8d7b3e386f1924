using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Links;

/// <summary>Every user sends its codeword over a channel of its own to one receiver. The codebook is taken as it is, unscaled.</summary>
internal sealed class Uplink(Codebook codebook, int receiveAntennas, Channel channel) : Link(codebook, receiveAntennas, channel)
{
    private readonly Lazy<Transmitter> _transmitter = new(() => new(codebook, receiveAntennas));

    /// <summary>Frames that share a fade or a code block share their sparse code too.</summary>
    public override bool RedrawsEachFrame => Codes is not null && Users == 1 && Channel is { Coherence: 1, CodeBlockFrames: null };

    public override ReceivedBlock CreateBlock(int frames) => new Block(this, frames);

    private sealed class Block(Uplink link, int frames) : ReceivedBlock(link, frames)
    {
        private readonly Transmitter _transmitter = link._transmitter.Value;
        private readonly BlockFading _fading =
            new(link.Channel, new(link.Channel, link.Codebook.Graph, link.ReceiveAntennas, link.Codebook.TransmitAntennas));

        public override void Transmit(ReadOnlySpan<int> symbols, double n0, RandomStream random)
        {
            if (Subcarriers is null)
            {
                _fading.Draw(random, Gains);
            }
            else
            {
                Subcarriers.Draw(random, Gains);
            }

            random.FillGaussian(Observations, n0);
            Tilt?.Apply(Gains, Observations);
            _transmitter.AddToFinite(symbols, Gains, Observations);
            _fading.AddEstimationError(random, Gains);
            SettleNoise(n0);
        }
    }
}
