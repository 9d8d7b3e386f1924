using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Exhaustive;

/// <summary>
/// The MAP detector (12) of Liu, Yang, Xiao, Haas and Hanzo, "Spatial Modulated Multicarrier Sparse Code-Division Multiple Access": each
/// user looks at its own resources alone, and sums over the codewords of its <see cref="Neighbourhood"/>.
/// </summary>
internal sealed class LocalSearch<TLane> : Kernel
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>A term this many bits below the largest is lost in the rounding of their sum.</summary>
    private const float WeightFloor = -40;

    private readonly LaneBlock<TLane> _block;
    private readonly Tree[] _trees;

    // For the neighbourhood in hand: the faded codewords and the residual after each edge, and the terms of the sum at each depth.
    private readonly Grid<Edge, Codeword, Sample, ComplexLane<TLane>> _faded;
    private readonly Grid<Edge, Sample, ComplexLane<TLane>> _residuals;
    private readonly Grid<Position, Codeword, TLane> _terms;

    public LocalSearch(KernelSetup setup)
    {
        Neighbourhood[] all = [.. Enumerable.Range(0, setup.Graph.Users).Select(user => Neighbourhood.Of(user, setup.Codebook))];
        int edges = all.Max(neighbourhood => neighbourhood.Size), codewords = setup.Codebook.Codewords;
        _block = new(setup);
        _faded = new(setup.Workspace, edges, codewords, setup.Samples);
        _residuals = new(setup.Workspace, edges, setup.Samples);
        _terms = new(setup.Workspace, all.Max(neighbourhood => neighbourhood.Height), codewords);
        _trees = [.. all.Select(neighbourhood => LayOut(neighbourhood, setup))];
    }

    public override int Iterations => 1;

    public override string Method => $"search of each user's neighbourhood, up to {_terms.Columns}^{_terms.Rows} hypotheses";

    public override int FramesAtOnce => TLane.Count;

    public override void Run(in FrameBatch batch)
    {
        for (int first = 0; first < batch.Frames; first += TLane.Count)
        {
            _block.Load(batch, first);
            foreach ((Branch root, int[] edges) in _trees)
            {
                TLane.Step(DetectionPhase.Setup, "faded codewords");
                for (int place = 0; place < edges.Length; place++)
                {
                    _block.Fade(edges[place], _faded[place]);
                }

                TLane.Step(DetectionPhase.Iteration, "search");
                Weigh(root, _block.Beliefs[root.User], depth: 0);
            }

            _block.AddPriors(batch);
            if (batch.WantsHistory)
            {
                _block.WriteIteration(batch, 0, _block.Occupied);
            }

            _block.Write<SumProduct>(batch);
        }
    }

    /// <summary>The logarithm of the sum of prior times likelihood over a user's codewords. This spends the likelihoods.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane SumOver(Row<TLane> terms, Row<TLane> priors)
    {
        TLane best = TLane.Of(float.MinValue), mass = default;
        for (int codeword = 0; codeword < terms.Length; codeword++)
        {
            best = TLane.Max(best, terms[codeword] += priors[codeword]);
        }

        foreach (TLane term in terms)
        {
            mass += TLane.Exp2(TLane.Max(term - best, TLane.Of(WeightFloor)));
        }

        return best + TLane.Log2(mass);
    }

    /// <summary>(13) for each codeword of a user who is the last on all its resources.</summary>
    [MethodImpl(Compile.Hot)]
    private static void WeighLeaf(Row<Subtraction<TLane>> steps, Row<TLane> logLikelihoods)
    {
        for (int codeword = 0; codeword < logLikelihoods.Length; codeword++)
        {
            logLikelihoods[codeword] = Subtraction<TLane>.Apply(steps, codeword);
        }
    }

    /// <summary>The sum of (12) over the users below a branch, for each codeword of its own user and without that one's prior.</summary>
    [MethodImpl(Compile.Hot)]
    private void Weigh(Branch branch, Row<TLane> logLikelihoods, int depth)
    {
        if (branch.Children.Length == 0)
        {
            WeighLeaf(branch.Steps, logLikelihoods);
            return;
        }

        Row<TLane> terms = _terms[depth + 1];
        for (int codeword = 0; codeword < logLikelihoods.Length; codeword++)
        {
            logLikelihoods[codeword] = Subtraction<TLane>.Apply(branch.Steps, codeword);
            foreach (Branch child in branch.Children)
            {
                Weigh(child, terms, depth + 1);
                logLikelihoods[codeword] += SumOver(terms, _block.Priors[child.User]);
            }
        }
    }

    /// <summary>Gives each edge a place, and chains the residuals of each resource from the root down.</summary>
    private Tree LayOut(Neighbourhood whole, KernelSetup setup)
    {
        FactorGraph graph = setup.Graph;
        Row<Subtraction<TLane>> steps = setup.Workspace.Zeroed<Subtraction<TLane>>(whole.Size);
        List<int> edges = [];
        var resources = whole.Edges.Select(graph.ResourceOf).ToDictionary(
            resource => resource, resource => (Residual: _block.Observations[resource], UsersLeft: graph.EdgesOn(resource).Length));
        Branch root = Place(whole);
        return new(root, [.. edges]);

        Branch Place(Neighbourhood branch)
        {
            Row<Subtraction<TLane>> own = steps.Slice(edges.Count, branch.Edges.Length);
            foreach (int edge in branch.Edges)
            {
                (Row<ComplexLane<TLane>> before, int usersLeft) = resources[graph.ResourceOf(edge)];
                Row<ComplexLane<TLane>> after = usersLeft == 1 ? default : _residuals[edges.Count];
                steps[edges.Count] = new(before, _faded[edges.Count], after);
                resources[graph.ResourceOf(edge)] = (after, usersLeft - 1);
                edges.Add(edge);
            }

            return new(branch.User, own, [.. branch.Children.Select(Place)]);
        }
    }

    private sealed record Branch(int User, Row<Subtraction<TLane>> Steps, Branch[] Children);

    /// <summary>One user's search, with the edge that has each place.</summary>
    private readonly record struct Tree(Branch Root, int[] Edges);
}
