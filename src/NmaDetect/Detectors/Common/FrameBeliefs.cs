using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// The two ends of every kernel that works one frame at a time: the caller's priors in, and all outputs from the beliefs.
/// Both are base-2 log-weights with lanes across the codewords, and need no normalising. The work here runs with users in lanes.
/// </summary>
internal sealed class FrameBeliefs<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly int _users;
    private readonly ExtrinsicMapping<TLane> _extrinsic;

    // For as many users as there are lanes.
    private readonly Row<TLane> _codewords, _bits;

    public FrameBeliefs(KernelSetup setup)
    {
        _users = setup.Graph.Users;
        int vectors = Layout.LanesFor<TLane>(setup.Codebook.Codewords);
        Priors = new(setup.Workspace, _users, vectors);
        Beliefs = new(setup.Workspace, _users, vectors);
        _codewords = setup.Workspace.Scratch<TLane>(setup.Codebook.Codewords);
        _bits = setup.Workspace.Scratch<TLane>(setup.Codebook.BitsPerCodeword);
        (_extrinsic, Likelihoods) = (new(setup), ExtrinsicMapping<TLane>.LikelihoodsFor(setup, Beliefs));
    }

    /// <summary>Filled by <see cref="ReadPriors"/>.</summary>
    public Grid<User, CodewordVector, TLane> Priors { get; }

    /// <summary>Filled by the kernel, prior included. The padding of a row is not read.</summary>
    public Grid<User, CodewordVector, TLane> Beliefs { get; }

    /// <summary>
    /// The beliefs without the priors. If the call wants extrinsic LLRs, <see cref="ReadPriors"/> clears them and the kernel fills them.
    /// </summary>
    public Grid<User, CodewordVector, TLane> Likelihoods { get; }

    /// <summary>The priors as floats, with a row for each user.</summary>
    public Matrix<float> PriorRows
    {
        [MethodImpl(Compile.Inline)]
        get => Priors.As<Codeword, float>().FromColumn(0);
    }

    /// <summary>The same for the beliefs.</summary>
    public Matrix<float> BeliefRows
    {
        [MethodImpl(Compile.Inline)]
        get => Beliefs.As<Codeword, float>().FromColumn(0);
    }

    /// <summary>The same for the likelihoods.</summary>
    public Matrix<float> LikelihoodRows
    {
        [MethodImpl(Compile.Inline)]
        get => Likelihoods.As<Codeword, float>().FromColumn(0);
    }

    /// <summary>The largest entry of a row whose padding is ruled out, in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane LargestOf(Row<TLane> row) => TLane.MaxAcross(Lanes.Largest(row[0], row.From(1)));

    /// <summary>The first codeword that has the entry of <see cref="LargestOf"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static int BestOf(Row<TLane> row)
    {
        TLane largest = LargestOf(row);
        int best = 0;
        for (int vector = row.Length - 1; vector >= 0; vector--)
        {
            uint matches = TLane.AtLeast(row[vector], largest);
            best = matches != 0 ? (vector * TLane.Count) + BitOperations.TrailingZeroCount(matches) : best;
        }

        return best;
    }

    [MethodImpl(Compile.Hot)]
    public void ReadPriors(in FrameBatch batch, int frame)
    {
        if (!batch.HasPriors)
        {
            Priors.All.Span.Clear();
            return;
        }

        TLane.Step(DetectionPhase.Setup, "priors");
        Likelihoods.All.Span.Clear();
        ReadOnlySpan2D<float> llr = batch.PriorLlr.GetRowSpan(frame).AsSpan2D(_users, _bits.Length);
        for (int first = 0; first < _users; first += TLane.Count)
        {
            Layout.RowsToLanes(llr, first, _bits);
            BitMapping<TLane>.LogPriors(_bits, _codewords);
            Layout.LanesToRows(_codewords, PriorRows, first);
        }
    }

    /// <summary>Rules out the padding of the priors' rows, and makes the priors the beliefs.</summary>
    [MethodImpl(Compile.Hot)]
    public void StartAtPriors()
    {
        for (int user = 0; PriorRows.Columns > _codewords.Length && user < _users; user++)
        {
            PriorRows[user].From(_codewords.Length).Span.Fill(Log2Domain.Impossible);
        }

        Priors.All.Span.CopyTo(Beliefs.All.Span);
    }

    /// <summary>Adds a term to a user's likelihoods, with its entries lifted to a floor.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddLikelihood(int user, Row<TLane> term, float floor = float.MinValue)
    {
        TLane.Step(DetectionPhase.Output, "likelihoods");
        Row<TLane> sums = Likelihoods[user];
        for (int vector = 0; vector < sums.Length; vector++)
        {
            sums[vector] += TLane.Max(term[vector], TLane.Of(floor));
        }
    }

    /// <summary>Writes the LLRs, and the decisions and posteriors if they were asked for.</summary>
    [MethodImpl(Compile.Hot)]
    public void Write<TSemiring>(in FrameBatch batch, int frame)
        where TSemiring : ISemiring
    {
        TLane.Step(DetectionPhase.Output, "LLRs");
        Span2D<float> llr = batch.Llr.GetRowSpan(frame).AsSpan2D(_users, _bits.Length);
        for (int first = 0; first < _users; first += TLane.Count)
        {
            if (batch.WantsExtrinsic)
            {
                Layout.RowsToLanes(LikelihoodRows, first, _codewords);
                Layout.RowsToLanes(batch.PriorLlr.GetRowSpan(frame).AsSpan2D(_users, _bits.Length), first, _bits);
                _extrinsic.Llrs<TSemiring>(_codewords, _bits, _bits);
            }

            Layout.RowsToLanes(BeliefRows, first, _codewords);
            if (!batch.WantsExtrinsic)
            {
                BitMapping<TLane>.Llrs<TSemiring>(_codewords, _bits);
            }

            Layout.LanesToRows(_bits, llr, first);
            if (!batch.Symbols.IsEmpty)
            {
                WriteDecisions(batch.Symbols.GetRowSpan(frame)[first..]);
            }

            if (!batch.Posteriors.IsEmpty)
            {
                BitMapping<TLane>.Normalise<TSemiring>(_codewords, _codewords);
                Layout.LanesToRows(_codewords, batch.Posteriors.GetRowSpan(frame).AsSpan2D(_users, _codewords.Length), first);
            }
        }
    }

    /// <summary>Writes the decisions after an iteration, counted from 0.</summary>
    [MethodImpl(Compile.Hot)]
    public void WriteIteration(in FrameBatch batch, int frame, int iteration)
    {
        TLane.Step(DetectionPhase.Output, "decisions per iteration");
        Span<int> decisions = batch.SymbolsPerIteration.GetRowSpan(frame).Slice(iteration * _users, _users);
        for (int first = 0; first < _users; first += TLane.Count)
        {
            Layout.RowsToLanes(BeliefRows, first, _codewords);
            WriteDecisions(decisions[first..]);
        }
    }

    /// <summary>Writes the decisions of the users in the lanes, as far as the destination goes.</summary>
    [MethodImpl(Compile.Hot)]
    private void WriteDecisions(Span<int> destination)
    {
        TLane decisions = BitMapping<TLane>.Decision(_codewords);
        ReadOnlySpan<float> lanes = new ReadOnlySpan<TLane>(in decisions).Cast<TLane, float>();
        TensorPrimitives.ConvertToIntegerNative(lanes[..Math.Min(TLane.Count, destination.Length)], destination);
    }
}
