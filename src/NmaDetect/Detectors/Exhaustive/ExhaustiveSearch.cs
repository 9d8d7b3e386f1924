using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Exhaustive;

/// <summary>
/// Visits all M^K hypotheses as a tree with one level for each user. With sums this is MAP detection, and with maxima ML detection:
/// (10) and (9) of Liu, Yang, Xiao, Haas and Hanzo, "Spatial Modulated Multicarrier Sparse Code-Division Multiple Access".
/// </summary>
internal sealed class ExhaustiveSearch<TLane, TSemiring> : Kernel
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    private readonly FactorGraph _graph;
    private readonly LaneBlock<TLane> _block;

    /// <summary>One for each edge.</summary>
    private readonly Row<Subtraction<TLane>> _subtractions;

    public ExhaustiveSearch(KernelSetup setup)
    {
        (_graph, _block) = (setup.Graph, new(setup));
        _subtractions = setup.Workspace.Zeroed<Subtraction<TLane>>(_graph.Edges);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            Row<ComplexLane<TLane>> before = _block.Observations[resource];
            ReadOnlySpan<int> edges = _graph.EdgesOn(resource);
            foreach (int edge in edges)
            {
                Row<ComplexLane<TLane>> after = edge == edges[^1] ? default : setup.Workspace.Scratch<ComplexLane<TLane>>(setup.Samples);
                _subtractions[edge] = new(before, new(setup.Workspace, setup.Codebook.Codewords, setup.Samples), after);
                before = after;
            }
        }
    }

    public override int Iterations => 1;

    public override string Method => $"exhaustive search of {_block.Beliefs.Columns}^{_graph.Users} hypotheses";

    public override int FramesAtOnce => TLane.Count;

    public override void Run(in FrameBatch batch)
    {
        for (int first = 0; first < batch.Frames; first += TLane.Count)
        {
            _block.Load(batch, first);
            TLane.Step(DetectionPhase.Setup, "faded codewords");
            for (int edge = 0; edge < _graph.Edges; edge++)
            {
                _block.Fade(edge, _subtractions[edge].Faded);
            }

            TLane.Step(DetectionPhase.Iteration, "search");
            _block.Beliefs.All.Span.Fill(TLane.Of(TSemiring.Zero));
            Search(0, TLane.Of(TSemiring.One));
            _block.AddPriors(batch);
            if (batch.WantsHistory)
            {
                _block.WriteIteration(batch, 0, _block.Occupied);
            }

            _block.Write<TSemiring>(batch);
        }
    }

    /// <summary>
    /// Given the codewords of the earlier users, which weigh <paramref name="earlier"/>, sums over this user and the later ones.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private TLane Search(int user, TLane earlier)
    {
        Row<Subtraction<TLane>> own =
            _subtractions.Slice(_graph.FirstEdgeOf(user), _graph.FirstEdgeOf(user + 1) - _graph.FirstEdgeOf(user));
        Row<TLane> priors = _block.Priors[user], extrinsic = _block.Beliefs[user];
        TLane total = TLane.Of(TSemiring.Zero);
        for (int codeword = 0; codeword < priors.Length; codeword++)
        {
            TLane weight = Subtraction<TLane>.Apply(own, codeword);
            if (user + 1 < _graph.Users)
            {
                weight += Search(user + 1, earlier + weight + priors[codeword]);
            }

            extrinsic[codeword] = TSemiring.TimesPlus(earlier, weight, extrinsic[codeword]);
            total = TSemiring.TimesPlus(priors[codeword], weight, total);
        }

        return total;
    }
}
