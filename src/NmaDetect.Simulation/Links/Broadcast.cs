using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Links;

/// <summary>
/// An uplink scheme run as a downlink: the base station sends the sum of all codewords, so they share one channel. All users'
/// channels are alike, so errors in all users' bits are counted at one receiver.
/// </summary>
internal sealed class Broadcast(Codebook codebook, int receiveAntennas, Channel channel) : Link(codebook, receiveAntennas, channel)
{
    private readonly Lazy<Transmitter> _transmitter = new(() => new(codebook, receiveAntennas));

    public override string Description => $"{base.Description}, as a downlink";

    public override ReceivedBlock CreateBlock(int frames) => new Block(this, frames);

    protected override int ChannelOf(int user) => 0;

    private sealed class Block : ReceivedBlock
    {
        private readonly Transmitter _transmitter;
        private readonly FactorGraph _graph;
        private readonly BlockFading _fading;
        private readonly int _antennaPairs;

        /// <summary>[F, N, R, T].</summary>
        private readonly ComplexF[] _shared;

        public Block(Broadcast link, int frames)
            : base(link, frames)
        {
            (_transmitter, _graph) = (link._transmitter.Value, link.Codebook.Graph);
            _antennaPairs = link.ReceiveAntennas * link.Codebook.TransmitAntennas;
            _fading = new(link.Channel, Fading.OnAllResources(link.Channel, link.ReceiveAntennas, link.Codebook.TransmitAntennas));
            _shared = new ComplexF[Limits.Check((long)frames * _graph.Resources * _antennaPairs, 4 * Limits.Values, "gains in a block")];
        }

        public override void Transmit(ReadOnlySpan<int> symbols, double n0, RandomStream random)
        {
            _fading.Draw(random, _shared);
            random.FillGaussian(Observations, n0);
            Tilt?.Apply(_shared, Observations);
            CopyToEdges();
            _transmitter.AddToFinite(symbols, Gains, Observations);
            _fading.AddEstimationError(random, _shared);
            CopyToEdges();
            SettleNoise(n0);
        }

        private void CopyToEdges()
        {
            for (int frame = 0, next = 0; frame < Frames; frame++)
            {
                for (int edge = 0; edge < _graph.Edges; edge++, next += _antennaPairs)
                {
                    _shared.AsSpan(((frame * _graph.Resources) + _graph.ResourceOf(edge)) * _antennaPairs, _antennaPairs)
                        .CopyTo(Gains.AsSpan(next));
                }
            }
        }
    }
}
