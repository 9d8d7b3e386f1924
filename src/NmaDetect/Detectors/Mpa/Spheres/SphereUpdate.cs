using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Detectors.Mpa.Tables;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// (12) over the hypotheses within a radius of the likeliest, with lanes across hypotheses. Each update tells the
/// <see cref="SphereBound{TLane}"/> how its total compares with all that it may have left out.
/// </summary>
/// <remarks>
/// A message changes by no more than the sum of the changes in the η that it is made from. So a resource whose η have not moved
/// keeps its messages.
/// </remarks>
internal sealed class SphereUpdate<TLane, TSemiring, TRow> : IResourceUpdate<TLane, Extrinsic<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TRow : IAxis
{
    private readonly FrameSpheres<TLane> _spheres;
    private readonly SphereBound<TLane> _bound;
    private readonly CellSums<TLane, TSemiring> _sums;
    private readonly SharedPoints<TLane> _points;
    private readonly Row<Quad<TLane>> _exp2;

    /// <summary>The logarithms of η, with the largest at 0, from which each socket's resource was last updated.</summary>
    private readonly Grid<Socket, TRow, TLane> _used;

    // η and δ by point, in the semiring's form.
    private readonly Grid<Socket, Codeword, TLane> _heard, _answers;

    /// <summary>0 in the lanes of a row that hold codewords, and <see cref="Log2Domain.Impossible"/> in its padding.</summary>
    private readonly Row<TLane> _padding;

    /// <summary>The resources of the layer in hand that have news.</summary>
    private readonly Row<Visit> _visits;

    /// <summary>The largest entry of each η.</summary>
    private readonly Row<TLane> _best;

    public SphereUpdate(
        KernelSetup setup, SphereLayout layout, FrameSpheres<TLane> spheres, SharedPoints<TLane> points, SphereBound<TLane> bound)
    {
        (Workspace workspace, int edges, int codewords) = (setup.Workspace, setup.Graph.Edges, setup.Codebook.Codewords);
        (_spheres, _points, _bound, int vectors) = (spheres, points, bound, Layout.LanesFor<TLane>(codewords));
        _sums = new(workspace, layout.Splits, codewords);
        _exp2 = workspace.Copy([Polynomials.Exp2Coefficients<TLane>()]);
        (_used, _heard, _answers) = (new(workspace, edges, vectors), new(workspace, edges, vectors), new(workspace, edges, vectors));
        (_visits, _best) = (workspace.Scratch<Visit>(setup.Graph.Resources), workspace.Scratch<TLane>(edges));
        _padding = workspace.Zeroed<TLane>(vectors);
        _padding.As<float>().From(codewords).Span.Fill(Log2Domain.Impossible);
    }

    public string Name => "on spheres";

    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
        _spheres.Search<TSemiring>(batch, frame, _bound.ListedRadius);
        _used.All.As<float>().Span.Fill(Log2Domain.Unbounded);
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Extrinsic<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        if (_bound.HasFailed)
        {
            return;
        }

        // Each step goes over the whole layer before the next begins, so that none waits for the results of the one before.
        Row<Visit> visits = FindNews(layer.Nodes, fromUsers);
        Listen(visits, fromUsers);
        foreach (ref Visit visit in visits)
        {
            ref readonly Sphere<TLane> sphere = ref _spheres.Of<TSemiring>(visit.Node.Resource);
            TLane.Step(DetectionPhase.Iteration, "resource update");
            visit.Total = _sums.Sum(sphere.Split, sphere.List, _heard, _answers);
        }

        Answer(visits, toUsers.As<TRow, TLane>());
    }

    /// <summary>The resources where some η that is not negligible has moved since their last update.</summary>
    [MethodImpl(Compile.Hot)]
    private Row<Visit> FindNews(Row<FunctionNode> nodes, Row<Extrinsic<TLane>> fromUsers)
    {
        TLane floor = TLane.Of(_bound.UnheededBits), stillness = TLane.Of(_bound.Stillness);
        (Grid<Socket, TRow, TLane> used, int count) = (_used, 0);
        foreach (ref readonly FunctionNode node in nodes)
        {
            TLane movement = TLane.Of(0);
            for (nint socket = node.FirstSocket, end = socket + node.Degree; socket < end; socket++)
            {
                Extrinsic<TLane> heard = fromUsers[socket];
                TLane best = _best[socket] = heard.Largest(used.Columns);
                for (int vector = 0; vector < used.Columns; vector++)
                {
                    TLane change = TLane.Max(heard[vector] - best, floor) - TLane.Max(used[socket, vector], floor);
                    movement = TLane.LargerSize(movement, change);
                }
            }

            _visits[count].Node = node;
            count += Unsafe.BitCast<bool, byte>(TLane.AtLeast(movement, stillness) != 0);
        }

        return _visits.Slice(0, count);
    }

    /// <summary>Turns each η into weights of points.</summary>
    [MethodImpl(Compile.Hot)]
    private void Listen(Row<Visit> visits, Row<Extrinsic<TLane>> fromUsers)
    {
        (Quad<TLane> exp2, Grid<Socket, TRow, TLane> used, Grid<Socket, TRow, TLane> weights) = (_exp2[0], _used, _heard.As<TRow, TLane>());
        foreach (ref Visit visit in visits)
        {
            TLane mass = TLane.Of(TSemiring.One), agreement = TLane.Of(0);
            for (nint socket = visit.Node.FirstSocket, end = socket + visit.Node.Degree; socket < end; socket++)
            {
                Extrinsic<TLane> heard = fromUsers[socket];
                TLane best = _best[socket], sum = DeepWeights<TLane, TSemiring>.Floor;
                for (int vector = 0; vector < used.Columns; vector++)
                {
                    TLane logWeight = used[socket, vector] = heard[vector] - best;
                    sum = TSemiring.Plus(sum, weights[socket, vector] = DeepWeights<TLane, TSemiring>.FromLog(logWeight, exp2));
                }

                mass = TSemiring.Times(mass, DeepWeights<TLane, TSemiring>.Total(sum));
                agreement = TLane.Min(agreement, best);
            }

            visit.Mass = mass;
            visit.Agreement = agreement;
        }

        for (int visit = 0; _points.AreShared && visit < visits.Length; visit++)
        {
            _points.Merge<TSemiring>(visits[visit].Node, _heard);
        }
    }

    /// <summary>Writes each δ as a logarithm with its largest entry at 0, and reports to the bound.</summary>
    [MethodImpl(Compile.Hot)]
    private void Answer(Row<Visit> visits, Grid<Socket, TRow, TLane> toUsers)
    {
        for (int visit = 0; _points.AreShared && visit < visits.Length; visit++)
        {
            _points.Spread(visits[visit].Node, _answers);
        }

        (Grid<Socket, TRow, TLane> sums, Row<TLane> padding) = (_answers.As<TRow, TLane>(), _padding);
        TLane floor = TLane.Of(_bound.FloorBits), worst = TLane.Of(0);
        foreach (ref readonly Visit visit in visits)
        {
            TLane mass = Weights<TLane, TSemiring>.ToLog(visit.Mass);
            TLane total = Weights<TLane, TSemiring>.ToLog(DeepWeights<TLane, TSemiring>.Total(visit.Total));
            worst = TLane.Max(worst, mass - total - visit.Agreement);
            for (nint socket = visit.Node.FirstSocket, end = socket + visit.Node.Degree; socket < end; socket++)
            {
                Row<TLane> message = toUsers[socket];
                TLane best = TLane.Of(Log2Domain.Impossible);
                for (int vector = 0; vector < sums.Columns; vector++)
                {
                    best = TLane.Max(best, message[vector] = Weights<TLane, TSemiring>.ToLog(sums[socket, vector]) + padding[vector]);
                }

                best = TLane.MaxAcross(best);
                for (int vector = 0; vector < sums.Columns; vector++)
                {
                    message[vector] = TLane.Max(message[vector] - best, floor);
                }

                _bound.Note(socket, mass - best);
            }
        }

        _bound.Require(worst);
    }

    /// <summary>The update of one resource.</summary>
    private struct Visit
    {
        /// <summary>The weight that the η give all hypotheses together, and that which the likelihoods leave of it.</summary>
        public TLane Mass, Total;

        /// <summary>The lowest that the largest entry of an η lay, in bits: below 0 if its factors disagree.</summary>
        public TLane Agreement;
        public FunctionNode Node;
    }
}
