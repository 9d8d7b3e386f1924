using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// The two ends of every kernel that gives each frame a lane of its own, so that its formulas read as scalar code. Samples are
/// scaled to make −|y − Σ H·C|² the base-2 log-likelihood.
/// </summary>
internal sealed class LaneBlock<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Grid<Edge, Slot, TransmitAntenna, Codeword, ComplexF> _negatedCodewords;
    private readonly Row<(int Antenna, int Slot)> _samples;
    private readonly Grid<User, Bit, TLane> _llr;
    private readonly ExtrinsicMapping<TLane> _extrinsic;
    private NoiseScale _noise;
    private int _first;

    public LaneBlock(KernelSetup setup)
    {
        (FactorGraph graph, Codebook codebook, Workspace workspace) = (setup.Graph, setup.Codebook, setup.Workspace);
        _samples = AntennasAndSlots(setup);
        Gains = new(workspace, graph.Edges, setup.ReceiveAntennas, codebook.TransmitAntennas);
        Observations = new(workspace, graph.Resources, setup.Samples);
        _llr = new(workspace, graph.Users, codebook.BitsPerCodeword);
        Priors = new(workspace.Zeroed<TLane>(graph.Users * codebook.Codewords), graph.Users, codebook.Codewords);
        Beliefs = new(workspace, graph.Users, codebook.Codewords);
        (_extrinsic, Likelihoods) = (new(setup), ExtrinsicMapping<TLane>.LikelihoodsFor(setup, Beliefs));
        _negatedCodewords = NegatedCodewords(setup);
    }

    /// <summary>Whether the caller gave priors.</summary>
    public bool HasPriors { get; private set; }

    /// <summary>Bit i is set if lane i holds a frame.</summary>
    public uint Occupied { get; private set; }

    /// <summary>Base-2 log-priors, with each user's best at 0.</summary>
    public Grid<User, Codeword, TLane> Priors { get; }

    /// <summary>Beliefs, prior included. The kernel fills them, in the form that it names to <see cref="Write"/>.</summary>
    public Grid<User, Codeword, TLane> Beliefs { get; }

    /// <summary>The beliefs without the priors, as logarithms. The kernel fills them if the call wants extrinsic LLRs.</summary>
    public Grid<User, Codeword, TLane> Likelihoods { get; }

    /// <summary>H. The codewords carry the factor that the observations have and these lack.</summary>
    public Grid<Edge, ReceiveAntenna, TransmitAntenna, ComplexLane<TLane>> Gains { get; }

    /// <summary>Y.</summary>
    public Grid<Resource, Sample, ComplexLane<TLane>> Observations { get; }

    /// <summary>The receive antenna and the slot of each sample.</summary>
    public static Row<(int Antenna, int Slot)> AntennasAndSlots(KernelSetup setup) => setup.Workspace.Copy<(int, int)>(
        [.. Enumerable.Range(0, setup.Samples).Select(sample => Math.DivRem(sample, setup.Codebook.Slots))]);

    /// <summary>−C for one value of the codebook, in the scale that suits <see cref="Gains"/>.</summary>
    public static ComplexF Negated(KernelSetup setup, ComplexF value) =>
        (ComplexF)((Complex)value * setup.CodewordScale * -Log2Domain.RootBitsPerNat);

    /// <summary>Loads as many frames as there are lanes, from <paramref name="first"/> on.</summary>
    [MethodImpl(Compile.Hot)]
    public void Load(in FrameBatch batch, int first, float largestSample = FrameBatch.LargestSample)
    {
        TLane.Step(DetectionPhase.Setup, "scale to unit noise");
        int frames = Math.Min(TLane.Count, batch.Frames - first);
        (_first, Occupied) = (first, Lanes.Mask<TLane>(frames));
        FrameScale scale = batch.ScaleOf(first, ref _noise, largestSample);
        TLane gainScale = TLane.Of(scale.Gain), observationScale = TLane.Of(scale.Observation);
        for (int lane = batch.HasOneScale(ref _noise, largestSample) ? frames : 1; lane < frames; lane++)
        {
            (observationScale.Lane(lane), gainScale.Lane(lane)) = batch.ScaleOf(first + lane, largestSample);
        }

        LoadScaled(batch.Gains, gainScale, Gains.All);
        LoadScaled(batch.Observations, observationScale * TLane.Of(Log2Domain.RootBitsPerNat), Observations.All);
        LoadPriors(batch);
    }

    /// <summary>Writes −H·C of an edge. Rows may be longer than the samples.</summary>
    [MethodImpl(Compile.Hot)]
    public void Fade(int edge, Grid<Codeword, Sample, ComplexLane<TLane>> faded)
    {
        for (int sample = 0; sample < _samples.Length; sample++)
        {
            Fade(edge, sample, faded.Column(sample));
        }
    }

    /// <summary>Writes one sample of −H·C, for each codeword of an edge.</summary>
    [MethodImpl(Compile.Inline)]
    public void Fade(int edge, int sample, Line<ComplexLane<TLane>> faded)
    {
        (int receiver, int slot) = _samples[sample];
        Cursor<ComplexF> sent = _negatedCodewords[edge][slot].All.Walk();
        bool isFirst = true;
        foreach (ComplexLane<TLane> gain in Gains[edge][receiver])
        {
            Cursor<ComplexLane<TLane>> sums = faded.Walk();
            for (int left = faded.Length; left != 0; left--)
            {
                ref ComplexF value = ref sent.Next();
                ref ComplexLane<TLane> sum = ref sums.Next();
                ComplexLane<TLane> product = gain * new ComplexLane<TLane>(TLane.Of(value.Real), TLane.Of(value.Imaginary));
                sum = isFirst ? product : product + sum;
            }

            isFirst = false;
        }
    }

    /// <summary>Adds the priors to log-beliefs that lack them. Coming last, they cannot be rounded away by large distances.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddPriors(in FrameBatch batch)
    {
        if (batch.WantsExtrinsic)
        {
            Beliefs.All.Span.CopyTo(Likelihoods.All.Span);
        }

        for (int user = 0; user < Beliefs.Rows; user++)
        {
            Row<TLane> belief = Beliefs[user], prior = Priors[user];
            TLane reference = Lanes.Largest(belief[0], belief.From(1));
            for (int codeword = 0; codeword < belief.Length; codeword++)
            {
                belief[codeword] = belief[codeword] - reference + prior[codeword];
            }
        }
    }

    /// <summary>Writes the LLRs, and the decisions and posteriors if they were asked for. This spends the beliefs.</summary>
    [MethodImpl(Compile.Hot)]
    public void Write<TSemiring>(in FrameBatch batch)
        where TSemiring : ISemiring
    {
        TLane.Step(DetectionPhase.Output, "LLRs");
        if (batch.WantsExtrinsic)
        {
            // The LLRs still hold the priors that were loaded.
            _extrinsic.Llrs<TSemiring>(Likelihoods, _llr, _llr);
        }
        else
        {
            for (int user = 0; user < Beliefs.Rows; user++)
            {
                BitMapping<TLane>.Llrs<TSemiring>(Beliefs[user], _llr[user]);
            }
        }

        Layout.LanesToRows(_llr.All, batch.Llr, _first);
        if (!batch.Symbols.IsEmpty)
        {
            WriteDecisions(batch.Symbols, firstColumn: 0, Occupied);
        }

        if (!batch.Posteriors.IsEmpty)
        {
            for (int user = 0; user < Beliefs.Rows; user++)
            {
                BitMapping<TLane>.Normalise<TSemiring>(Beliefs[user], Beliefs[user]);
            }

            Layout.LanesToRows(Beliefs.All, batch.Posteriors, _first);
        }
    }

    /// <summary>Writes the decisions after an iteration, counted from 0, for the lanes whose bits are set.</summary>
    public void WriteIteration(in FrameBatch batch, int iteration, uint lanes)
    {
        TLane.Step(DetectionPhase.Output, "decisions per iteration");
        WriteDecisions(batch.SymbolsPerIteration, iteration * Beliefs.Rows, lanes);
    }

    private static Grid<Edge, Slot, TransmitAntenna, Codeword, ComplexF> NegatedCodewords(KernelSetup setup)
    {
        Codebook codebook = setup.Codebook;
        Grid<Edge, Slot, TransmitAntenna, Codeword, ComplexF> negated = new(
            setup.Workspace.Zeroed<ComplexF>(codebook.Values.Length),
            setup.Graph.Edges, codebook.Slots, codebook.TransmitAntennas, codebook.Codewords);
        for (int edge = 0; edge < setup.Graph.Edges; edge++)
        {
            for (int codeword = 0; codeword < codebook.Codewords; codeword++)
            {
                ReadOnlySpan<ComplexF> matrix = codebook.Codeword(edge, codeword);
                for (int entry = 0; entry < matrix.Length; entry++)
                {
                    (int antenna, int slot) = Math.DivRem(entry, codebook.Slots);
                    negated[edge][slot][antenna, codeword] = Negated(setup, matrix[entry]);
                }
            }
        }

        return negated;
    }

    [MethodImpl(Compile.Hot)]
    private void WriteDecisions(in Span2D<int> destination, int firstColumn, uint lanes)
    {
        for (int user = 0; user < Beliefs.Rows; user++)
        {
            TLane decisions = BitMapping<TLane>.Decision(Beliefs[user]);
            for (uint left = lanes; left != 0; left &= left - 1)
            {
                int lane = BitOperations.TrailingZeroCount(left);
                destination[_first + lane, firstColumn + user] = float.ConvertToIntegerNative<int>(decisions.Lane(lane));
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void LoadScaled(in ReadOnlySpan2D<float> source, TLane scale, Row<ComplexLane<TLane>> destination) =>
        Layout.RowsToLanes(source, _first, scale, destination.As<TLane>());

    [MethodImpl(Compile.Inline)]
    private void LoadPriors(in FrameBatch batch)
    {
        if (batch.HasPriors)
        {
            TLane.Step(DetectionPhase.Setup, "priors");
            Layout.RowsToLanes(batch.PriorLlr, _first, _llr.All);
            for (int user = 0; user < Priors.Rows; user++)
            {
                BitMapping<TLane>.LogPriors(_llr[user], Priors[user]);
            }
        }
        else if (HasPriors)
        {
            Priors.All.Span.Clear();
        }

        HasPriors = batch.HasPriors;
    }
}
