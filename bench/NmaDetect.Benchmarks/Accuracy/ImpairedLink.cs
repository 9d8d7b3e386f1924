using System.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Benchmarks.Accuracy;

/// <summary>An <see cref="Uplink"/> or a <see cref="Broadcast"/> under some <see cref="Conditions"/>.</summary>
internal sealed class ImpairedLink(Link ideal, Conditions conditions) : Link(ideal.Codebook, ideal.ReceiveAntennas, ideal.Channel)
{
    public override ReceivedBlock CreateBlock(int frames) => new Block(ideal, conditions, frames);

    public override Receiver CreateReceiver(string name, DetectorOptions options) =>
        base.CreateReceiver(name, ideal.WithPapersIterations(name, options));

    protected override Receiver ReceiverOn(IModelDetector detector) => new ActiveUsersReceiver(detector, this, conditions.SilentUsers);

    private sealed class Block(Link link, Conditions conditions, int frames) : ReceivedBlock(link, frames)
    {
        private readonly FactorGraph _graph = link.Codebook.Graph;
        private readonly int _transmitAntennas = link.Codebook.TransmitAntennas, _receiveAntennas = link.ReceiveAntennas;
        private readonly bool _isDownlink = link is Broadcast;
        private readonly ReceivedBlock _scattered =
            link.Over(link.Channel with { RxCorrelation = conditions.Correlation }).CreateBlock(frames);
        private readonly Transmitter _transmitter = new(link.Codebook, link.ReceiveAntennas);
        private readonly ComplexF[] _work = new ComplexF[frames * link.GainsPerFrame];

        /// <summary>What was sent, as [F, K].</summary>
        public int[] Symbols { get; } = new int[frames * link.SymbolsPerFrame];

        public override void Transmit(ReadOnlySpan<int> symbols, double n0, RandomStream random)
        {
            symbols.CopyTo(Symbols);
            N0 = (float)(n0 * Math.Pow(10, conditions.N0Error / 10));
            _scattered.Transmit(symbols, n0, random);
            _scattered.Gains.CopyTo(Gains, 0);
            AddLineOfSight(random);
            double[] amplitudes = [.. Uniform(random, _graph.Users).Select(AmplitudeOf)];
            ScaleUsers(Gains, user => amplitudes[user]);

            Gains.CopyTo(_work, 0);
            ScaleUsers(_work, user => user < conditions.SilentUsers ? 0 : 1);
            random.FillGaussian(Observations, n0);
            _transmitter.AddSignal(symbols, _work, Observations);

            random.FillGaussian(_work);
            MixIn(1, conditions.EstimationError);
        }

        private static double[] Uniform(RandomStream random, int count)
        {
            const int Bits = 24;
            int[] words = new int[count];
            random.FillBits(words, Bits);
            return [.. words.Select(word => Math.ScaleB(word, -Bits))];
        }

        private double AmplitudeOf(double uniform) => Math.Pow(10, Math.Clamp((3 * uniform) - 1.5, 0, 1) * conditions.NearFar / 20);

        /// <summary>The [R, T] gains of an edge in a frame.</summary>
        private Span<ComplexF> On(ComplexF[] gains, int frame, int edge) =>
            gains.AsSpan(((frame * _graph.Edges) + edge) * _receiveAntennas * _transmitAntennas, _receiveAntennas * _transmitAntennas);

        /// <summary>A plane wave for each user and frame, between linear arrays with a spacing of half a wavelength.</summary>
        private void AddLineOfSight(RandomStream random)
        {
            if (conditions.LineOfSight == 0)
            {
                return;
            }

            for (int frame = 0; frame < Frames; frame++)
            {
                double[][] angles = [.. Uniform(random, 3 * _graph.Users).Select(share => share * Math.Tau).Chunk(3)];
                for (int edge = 0; edge < _graph.Edges; edge++)
                {
                    double[] own = angles[_graph.UserOf(edge)];
                    WritePlaneWave(On(_work, frame, edge), arrival: own[0], departure: own[1], phase: own[2]);
                }
            }

            MixIn(Math.Sqrt(1 / (conditions.LineOfSight + 1)), Math.Sqrt(conditions.LineOfSight / (conditions.LineOfSight + 1)));
        }

        private void WritePlaneWave(Span<ComplexF> gains, double arrival, double departure, double phase)
        {
            (double perReceive, double perTransmit) = (Math.PI * Math.Sin(arrival), Math.PI * Math.Sin(departure));
            for (int index = 0; index < gains.Length; index++)
            {
                (int receive, int transmit) = Math.DivRem(index, _transmitAntennas);
                gains[index] = (ComplexF)Complex.FromPolarCoordinates(1, phase + (receive * perReceive) + (transmit * perTransmit));
            }
        }

        /// <summary>Gains = kept · gains + added · work. On a downlink all users of a resource take the work of its first.</summary>
        private void MixIn(double kept, double added)
        {
            for (int frame = 0; added > 0 && frame < Frames; frame++)
            {
                for (int edge = 0; edge < _graph.Edges; edge++)
                {
                    int source = _isDownlink ? _graph.EdgesOn(_graph.ResourceOf(edge))[0] : edge;
                    Span<ComplexF> gains = On(Gains, frame, edge), work = On(_work, frame, source);
                    for (int index = 0; index < gains.Length; index++)
                    {
                        gains[index] = ((float)kept * gains[index]) + ((float)added * work[index]);
                    }
                }
            }
        }

        private void ScaleUsers(ComplexF[] gains, Func<int, double> amplitudeOf)
        {
            for (int edge = 0; edge < Frames * _graph.Edges; edge++)
            {
                float amplitude = (float)amplitudeOf(_graph.UserOf(edge % _graph.Edges));
                foreach (ref ComplexF gain in amplitude == 1 ? [] : On(gains, 0, edge))
                {
                    gain *= amplitude;
                }
            }
        }
    }

    /// <summary>Gives the detector no priors for the silent users, and puts their bits right, so that only the others count.</summary>
    private sealed class ActiveUsersReceiver(IModelDetector detector, Link link, int silentUsers) : Receiver(detector)
    {
        /// <summary>Beyond any prior that a decoder gives, so that the extrinsic LLR has the right sign too.</summary>
        private const float Certain = 1e4f;

        protected override void Run(
            ReceivedBlock block, int first, int count, ReadOnlySpan<float> priorLlr, Span<float> llr, Span<int> symbolsPerIteration)
        {
            (int bits, int silentBits) = (link.BitsPerSymbol, silentUsers * link.BitsPerSymbol);
            float[] priors = priorLlr.ToArray();
            for (int start = 0; start < priors.Length; start += link.BitsPerFrame)
            {
                priors.AsSpan(start, silentBits).Clear();
            }

            Detector.Detect(block.GainsOf(first, count), block.ObservationsOf(first, count), block.N0, priors, llr, symbolsPerIteration);
            for (int frame = 0; frame < count; frame++)
            {
                ReadOnlySpan<int> sent = ((Block)block).Symbols.AsSpan((first + frame) * link.SymbolsPerFrame);
                for (int bit = 0; bit < silentBits; bit++)
                {
                    bool isOne = ((sent[bit / bits] >> (bits - 1 - (bit % bits))) & 1) == 1;
                    llr[(frame * link.BitsPerFrame) + bit] = isOne ? -Certain : Certain;
                }
            }
        }
    }
}
