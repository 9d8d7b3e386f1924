using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// For each resource of one frame, the likelihoods (13) that lie within a radius of its best. They share one pool. Where a low SNR fills
/// that, the last resources are searched anew for each update.
/// </summary>
internal sealed class Spheres<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private const long PoolBytes = 40 << 20;

    private readonly Row<FunctionNode> _nodes;
    private readonly PartSignals<TLane> _signals;
    private readonly CellWeights<TLane> _cellWeights;
    private readonly Row<Quad<int>> _cells;
    private readonly Row<Quad<TLane>> _weights;
    private readonly Row<Sphere> _spheres;

    /// <summary>A list that starts within this many cells of the pool's start has room to be of any length.</summary>
    private readonly long _lastStart;

    private FrameScale _scale;
    private float _radius;

    // The frame's own numbers, for the resources that are searched again.
    private readonly Row<float> _gains, _observations;

    public Spheres(KernelSetup setup, Sockets sockets, Projections projections)
    {
        Workspace workspace = setup.Workspace;
        Row<int> points = workspace.Copy<int>([.. sockets.EdgeOf.Span.ToArray().Select(edge => projections.CodewordOf(edge).Length)]);
        _nodes = sockets.Nodes;
        Splits = [.. _nodes.Span.ToArray()
            .Select(node => Split.Cheapest(points.Slice(node.FirstSocket, node.Degree), node.FirstSocket, setup.Samples, TLane.Count))];
        int hypotheses = Splits.Max(split => Math.Max(split.Rows, Math.Max(split.Middle.Hypotheses, split.Inner.Hypotheses)));
        _signals = new(setup, sockets, projections, hypotheses);
        _cellWeights = new(workspace, _signals, Splits);
        _spheres = workspace.Zeroed<Sphere>(setup.Graph.Resources);
        foreach ((FunctionNode node, Split split) in _nodes.Span.ToArray().Zip(Splits))
        {
            _spheres[node.Resource] = new() { Split = split };
        }

        long all = Splits.Sum(split => split.Cells / Split.Unroll), longest = Splits.Max(split => split.Cells / Split.Unroll);
        long capacity = Math.Min(all, longest + (PoolBytes / (Split.Unroll * sizeof(int) * (TLane.Count + 1))));
        _lastStart = capacity == all ? all : capacity - longest;
        _cells = workspace.Scratch<Quad<int>>(capacity + TLane.Count);
        _weights = workspace.Scratch<Quad<TLane>>(capacity);
        _gains = workspace.Scratch<float>(capacity == all ? 0 : 2L * setup.Graph.Edges * setup.ReceiveAntennas * setup.Codebook.TransmitAntennas);
        _observations = workspace.Scratch<float>(capacity == all ? 0 : 2L * setup.Graph.Resources * setup.Samples);
    }

    /// <summary>One for each resource that has users.</summary>
    public Split[] Splits { get; }

    /// <summary>Searches every resource whose cells the pool can keep.</summary>
    [MethodImpl(Compile.Hot)]
    public void Search<TSemiring>(in FrameBatch batch, int frame, float radius)
        where TSemiring : ISemiring
    {
        (_scale, _radius) = (batch.ScaleOf(frame), radius);
        ReadOnlySpan<float> gains = batch.Gains.GetRowSpan(frame), observations = batch.Observations.GetRowSpan(frame);
        (int start, bool isFull) = (0, false);
        foreach (ref readonly FunctionNode node in _nodes)
        {
            ref Sphere sphere = ref _spheres[node.Resource];
            (sphere.List.Cells, sphere.List.Weights) = (_cells.From(start), _weights.From(start));
            int end = isFull ? start : start + Search<TSemiring>(gains, observations, node.Resource);
            isFull |= end > _lastStart;
            (sphere.IsKept, start) = (!isFull, isFull ? start : end);
        }

        if (isFull)
        {
            gains.CopyTo(_gains.Span);
            observations.CopyTo(_observations.Span);
        }
    }

    /// <summary>A resource's sphere, good until the next one is asked for.</summary>
    [MethodImpl(Compile.Inline)]
    public ref readonly Sphere Of<TSemiring>(int resource)
        where TSemiring : ISemiring
    {
        if (!_spheres[resource].IsKept)
        {
            Search<TSemiring>(_gains.Span, _observations.Span, resource);
        }

        return ref _spheres[resource];
    }

    [MethodImpl(Compile.Hot)]
    private int Search<TSemiring>(ReadOnlySpan<float> gains, ReadOnlySpan<float> observations, int resource)
        where TSemiring : ISemiring
    {
        ref Sphere sphere = ref _spheres[resource];
        _signals.Build(gains, observations.Slice(resource * _signals.Coordinates, _signals.Coordinates), _scale, sphere.Split);
        _cellWeights.Fill<TSemiring>(sphere.Split, _radius, ref sphere.List);
        return sphere.List.Count;
    }

    public struct Sphere
    {
        public Split Split;
        public CellList<TLane> List;
        public bool IsKept;
    }
}
