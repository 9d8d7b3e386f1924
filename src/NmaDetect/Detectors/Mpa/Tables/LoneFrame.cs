using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// What <see cref="LaneBlock{TLane}"/> is for a block of frames, for one frame in <see cref="Bundles"/>. A lane without a node has no
/// signal and no prior, and so agrees with everything.
/// </summary>
internal sealed class LoneFrame<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Grid<User, Bit, TLane> _priorLlr, _llr;
    private readonly Row<TLane> _decisions;
    private readonly ExtrinsicMapping<TLane> _extrinsic;

    // For each float of the frame, its index among the floats of the lanes.
    private readonly Row<int> _gainPlaces, _observationPlaces, _bitPlaces, _codewordPlaces, _userPlaces;
    private NoiseScale _noise;
    private bool _hasPriors;

    public LoneFrame(KernelSetup setup, Bundles bundles, Sockets sockets)
    {
        (FactorGraph graph, Codebook codebook, Workspace workspace) = (setup.Graph, setup.Codebook, setup.Workspace);
        (int edges, int users, int bits) = (bundles.ResourceEdges.Length, bundles.Users.Length, codebook.BitsPerCodeword);
        int gains = setup.ReceiveAntennas * codebook.TransmitAntennas;

        // Observations on resources without users go to one more bundle, which nothing reads.
        int resources = bundles.Resources.Length + 1;
        Gains = new(workspace.Zeroed<ComplexLane<TLane>>((long)edges * gains), edges, setup.ReceiveAntennas, codebook.TransmitAntennas);
        Observations = new(workspace.Zeroed<ComplexLane<TLane>>(resources * setup.Samples), resources, setup.Samples);
        _priorLlr = new(workspace.Zeroed<TLane>(users * bits), users, bits);
        Priors = new(workspace.Zeroed<TLane>(users * codebook.Codewords), users, codebook.Codewords);
        (Beliefs, _llr) = (new(workspace, users, codebook.Codewords), new(workspace, users, bits));
        _decisions = workspace.Scratch<TLane>(users);
        (_extrinsic, Likelihoods) = (new(setup), ExtrinsicMapping<TLane>.LikelihoodsFor(setup, Beliefs));

        int[][] edgesOfGains = [.. sockets.SocketOf.Span.ToArray().Select(socket => bundles.ResourceEdges[socket])];
        _gainPlaces = Places(edgesOfGains, graph.Edges, 2 * gains);
        _observationPlaces = Places(bundles.Resources, graph.Resources, 2 * setup.Samples);
        _bitPlaces = Places(bundles.Users, graph.Users, bits);
        _codewordPlaces = Places(bundles.Users, graph.Users, codebook.Codewords);
        _userPlaces = Places(bundles.Users, graph.Users, 1);

        Row<int> Places(int[][] inLanes, int items, int floatsPerItem)
        {
            int[] starts = [.. Enumerable.Repeat(inLanes.Length * floatsPerItem * TLane.Count, items)];
            foreach ((int bundle, int[] members) in inLanes.Index())
            {
                foreach ((int lane, int item) in members.Index())
                {
                    starts[item] = (bundle * floatsPerItem * TLane.Count) + lane;
                }
            }

            return workspace.Copy<int>(
                [.. starts.SelectMany(start => Enumerable.Range(0, floatsPerItem).Select(index => start + (index * TLane.Count)))]);
        }
    }

    public Grid<User, Codeword, TLane> Priors { get; }

    public Grid<User, Codeword, TLane> Beliefs { get; }

    public Grid<User, Codeword, TLane> Likelihoods { get; }

    public Grid<Edge, ReceiveAntenna, TransmitAntenna, ComplexLane<TLane>> Gains { get; }

    public Grid<Resource, Sample, ComplexLane<TLane>> Observations { get; }

    [MethodImpl(Compile.Hot)]
    public void Load(in FrameBatch batch, int frame)
    {
        FrameScale scale = batch.ScaleOf(frame, ref _noise);
        float observationScale = scale.Observation * Log2Domain.RootBitsPerNat;
        Layout.Scatter(batch.Gains, frame, scale.Gain, _gainPlaces, Gains.All.As<float>());
        Layout.Scatter(batch.Observations, frame, observationScale, _observationPlaces, Observations.All.As<float>());
        if (batch.HasPriors)
        {
            Layout.Scatter(batch.PriorLlr, frame, 1, _bitPlaces, _priorLlr.All.As<float>());
            for (int bundle = 0; bundle < Priors.Rows; bundle++)
            {
                BitMapping<TLane>.LogPriors(_priorLlr[bundle], Priors[bundle]);
            }
        }
        else if (_hasPriors)
        {
            Priors.All.Span.Clear();
        }

        _hasPriors = batch.HasPriors;
    }

    /// <summary>Writes the LLRs, and the decisions and posteriors if they were asked for. This spends the beliefs.</summary>
    [MethodImpl(Compile.Hot)]
    public void Write<TSemiring>(in FrameBatch batch, int frame)
        where TSemiring : ISemiring
    {
        if (batch.WantsExtrinsic)
        {
            _extrinsic.Llrs<TSemiring>(Likelihoods, _priorLlr, _llr);
        }
        else
        {
            for (int bundle = 0; bundle < Beliefs.Rows; bundle++)
            {
                BitMapping<TLane>.Llrs<TSemiring>(Beliefs[bundle], _llr[bundle]);
            }
        }

        Layout.Gather(_llr.All.As<float>(), _bitPlaces, batch.Llr, frame);
        if (!batch.Symbols.IsEmpty)
        {
            WriteDecisions(batch.Symbols.GetRowSpan(frame));
        }

        if (!batch.Posteriors.IsEmpty)
        {
            for (int bundle = 0; bundle < Beliefs.Rows; bundle++)
            {
                BitMapping<TLane>.Normalise<TSemiring>(Beliefs[bundle], Beliefs[bundle]);
            }

            Layout.Gather(Beliefs.All.As<float>(), _codewordPlaces, batch.Posteriors, frame);
        }
    }

    /// <summary>Writes the decisions after an iteration, counted from 0.</summary>
    public void WriteIteration(in FrameBatch batch, int frame, int iteration) =>
        WriteDecisions(batch.SymbolsPerIteration.GetRowSpan(frame)[(iteration * _userPlaces.Length)..]);

    [MethodImpl(Compile.Hot)]
    private void WriteDecisions(Span<int> symbols)
    {
        for (int bundle = 0; bundle < Beliefs.Rows; bundle++)
        {
            _decisions[bundle] = BitMapping<TLane>.Decision(Beliefs[bundle]);
        }

        for (int user = 0; user < _userPlaces.Length; user++)
        {
            symbols[user] = float.ConvertToIntegerNative<int>(_decisions.As<float>()[_userPlaces[user]]);
        }
    }
}
