using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>The likelihoods (13) of one resource that lie within a radius of its best.</summary>
internal struct Sphere<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public Split Split;
    public CellList<TLane> List;

    /// <summary>Whether the list lasts for the whole frame.</summary>
    public bool IsKept;
}

/// <summary>
/// The spheres of one frame. Their lists share a pool. Where a low SNR fills that, the last resources are searched anew for each update.
/// </summary>
internal sealed class FrameSpheres<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Row<FunctionNode> _nodes;
    private readonly long _lastStart;
    private readonly PartSignals<TLane> _signals;
    private readonly PartTerms<TLane> _terms;
    private readonly GramTerms<TLane>? _grams;
    private readonly CellWeights<TLane> _cellWeights;
    private readonly Row<Sphere<TLane>> _spheres;
    private readonly Row<Place> _places;
    private readonly Row<Quad<TLane>> _weights;

    // A copy of the frame, for the resources that are searched anew.
    private readonly Row<float> _gains, _observations;
    private FrameScale _scale;
    private float _radius;

    /// <param name="setup">The model.</param>
    /// <param name="sockets">Its graph.</param>
    /// <param name="layout">Its spheres.</param>
    /// <param name="square">If given, the terms come from this while it is exact enough.</param>
    public FrameSpheres(KernelSetup setup, Sockets sockets, SphereLayout layout, ExpandedSquare<TLane>? square)
    {
        (Workspace workspace, FactorGraph graph) = (setup.Workspace, setup.Graph);
        (_nodes, _lastStart) = (sockets.Nodes, layout.LastStart);
        _signals = new(setup, sockets, layout);
        _terms = new(workspace, _signals, layout.Splits);
        _grams = square is null ? null : new(setup, sockets, layout, square, _terms);
        _cellWeights = new(workspace, layout, _signals, _terms);
        _spheres = workspace.Zeroed<Sphere<TLane>>(graph.Resources);
        for (int node = 0; node < _nodes.Length; node++)
        {
            _spheres[_nodes[node].Resource].Split = layout.Splits[node];
        }

        _places = workspace.Scratch<Place>(layout.Capacity);
        _weights = workspace.Scratch<Quad<TLane>>(layout.Capacity);
        long receivers = layout.KeepsAllCells ? 0 : setup.ReceiveAntennas;
        _gains = workspace.Scratch<float>(2 * receivers * graph.Edges * setup.Codebook.TransmitAntennas);
        _observations = workspace.Scratch<float>(2 * receivers * graph.Resources * setup.Codebook.Slots);
    }

    /// <summary>Searches every resource whose list the pool can keep.</summary>
    [MethodImpl(Compile.Hot)]
    public void Search<TSemiring>(in FrameBatch batch, int frame, float radius)
        where TSemiring : ISemiring
    {
        (_scale, _radius) = (batch.ScaleOf(frame), radius);
        ReadOnlySpan<float> gains = batch.Gains.GetRowSpan(frame), observations = batch.Observations.GetRowSpan(frame);
        (int start, bool hasRoom, GramTerms<TLane>? grams) = (0, true, _grams);
        foreach (ref readonly FunctionNode node in _nodes)
        {
            ref Sphere<TLane> sphere = ref _spheres[node.Resource];
            sphere.List.Places = _places.From(start);
            sphere.List.Weights = _weights.From(start);
            if (hasRoom)
            {
                // Where the Gram matrices are too coarse for one resource, they likely are for the next.
                grams?.Build(batch, frame, _scale, node, sphere.Split);
                grams = _terms.AreExact ? grams : null;
                if (grams is null)
                {
                    BuildFromSignals(gains, observations, node.Resource);
                }

                _cellWeights.Fill<TSemiring>(sphere.Split, radius, ref sphere.List);
                hasRoom = start + sphere.List.Count <= _lastStart;
                start += hasRoom ? sphere.List.Count : 0;
            }

            sphere.IsKept = hasRoom;
        }

        if (!hasRoom)
        {
            gains.CopyTo(_gains.Span);
            observations.CopyTo(_observations.Span);
        }
    }

    /// <summary>A resource's sphere, good until the next one is asked for.</summary>
    [MethodImpl(Compile.Inline)]
    public ref readonly Sphere<TLane> Of<TSemiring>(int resource)
        where TSemiring : ISemiring
    {
        ref Sphere<TLane> sphere = ref _spheres[resource];
        if (!sphere.IsKept)
        {
            BuildFromSignals(_gains.Span, _observations.Span, resource);
            _cellWeights.Fill<TSemiring>(sphere.Split, _radius, ref sphere.List);
        }

        return ref sphere;
    }

    [MethodImpl(Compile.Hot)]
    private void BuildFromSignals(ReadOnlySpan<float> gains, ReadOnlySpan<float> observations, int resource)
    {
        ref readonly Split split = ref _spheres[resource].Split;
        _signals.Build(gains, observations.Slice(resource * _signals.Coordinates, _signals.Coordinates), _scale, split);
        _terms.Build(split);
    }
}
