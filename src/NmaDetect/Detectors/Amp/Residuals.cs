using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// The resource side of the AMP family: each observation minus the means that the users sent it, with their variances plus the noise.
/// A user gets its α and β by putting its own share back. Users read and write in the layout of <see cref="UserLanes{TLane}"/>.
/// </summary>
internal sealed class Residuals<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly FactorGraph _graph;
    private readonly int _receiveAntennas;

    // One for each slot.
    private readonly Row<Planes> _sent, _heard;

    private readonly Grid<Resource, ReceiveAntenna, Slot, ComplexLane<TLane>> _observations;

    /// <summary>For the slot in hand.</summary>
    private readonly Grid<Resource, ReceiveAntenna, Normal<TLane>> _residuals;

    // The edges in their own order, and their places resource by resource: all, and those not yet cancelled.
    private readonly Row<Link> _links, _activeLinks;
    private readonly Row<int> _places, _activePlaces;
    private readonly Row<Row<int>> _activePlacesOn;
    private readonly Row<bool> _isCancelled;

    public Residuals(KernelSetup setup, UserLanes<TLane> lanes)
    {
        (Workspace workspace, int slots) = (setup.Workspace, setup.Codebook.Slots);
        (_graph, _receiveAntennas) = (setup.Graph, setup.ReceiveAntennas);
        _sent = workspace.Copy<Planes>([.. Enumerable.Range(0, slots).Select(_ => new Planes(workspace, lanes.Vectors))]);
        _heard = workspace.Copy<Planes>([.. Enumerable.Range(0, slots).Select(_ => new Planes(workspace, lanes.Vectors))]);
        _observations = new(workspace, _graph.Resources, Layout.LanesFor<TLane>(_receiveAntennas), slots);
        _residuals = new(workspace, _graph.Resources, Layout.LanesFor<TLane>(_receiveAntennas));
        IEnumerable<int> edges = Enumerable.Range(0, _graph.Edges);
        _links = workspace.Copy<Link>(
            [.. edges.Select(edge => new Link(_graph.UserOf(edge), _graph.ResourceOf(edge), lanes.PlaceOf(edge)))]);
        _places = workspace.Copy<int>([.. edges.OrderBy(_graph.ResourceOf).Select(lanes.PlaceOf)]);
        _activeLinks = workspace.Scratch<Link>(_graph.Edges);
        _activePlaces = workspace.Scratch<int>(_graph.Edges);
        _activePlacesOn = workspace.Scratch<Row<int>>(_graph.Resources);
        _isCancelled = workspace.Scratch<bool>(_graph.Users);
    }

    /// <summary>The edges of the users that are not cancelled.</summary>
    public int ActiveEdges { get; private set; }

    /// <summary>Starts a frame, with every user in the graph.</summary>
    [MethodImpl(Compile.Hot)]
    public void ReadObservations(ReadOnlySpan<float> observations, float observationScale)
    {
        Layout.MatricesToLanes(observations, _receiveAntennas, _sent.Length, _observations.All);
        foreach (ref ComplexLane<TLane> observation in _observations.All)
        {
            observation *= TLane.Of(observationScale);
        }

        for (int resource = 0, first = 0; resource < _graph.Resources; first += _activePlacesOn[resource++].Length)
        {
            _activePlacesOn[resource] = _activePlaces.Slice(first, _graph.EdgesOn(resource).Length);
        }

        ActiveEdges = _graph.Edges;
        _places.Span.CopyTo(_activePlaces.Span);
        _links.Span.CopyTo(_activeLinks.Span);
        _isCancelled.Span.Clear();
    }

    /// <summary>Sets the signal that a user expects to have left in one vector of its observations.</summary>
    [MethodImpl(Compile.Inline)]
    public void Send(nint vector, int slot, Normal<TLane> signal) => _sent[slot].Store(vector * TLane.Count, signal);

    [MethodImpl(Compile.Inline)]
    public Normal<TLane> Sent(nint vector, int slot) => _sent[slot].Load(vector * TLane.Count);

    /// <summary>The residual of one vector of a user's observations, as of the last <see cref="Update"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public Normal<TLane> Heard(nint vector, int slot) => _heard[slot].Load(vector * TLane.Count);

    /// <summary>Works out every residual from what the users have sent.</summary>
    [MethodImpl(Compile.Inline)]
    public void Update()
    {
        for (int slot = 0; slot < _sent.Length; slot++)
        {
            SubtractSignals(slot);
            HandToUsers(slot);
        }
    }

    /// <summary>Subtracts what a user has sent from the observations for good, and takes its edges out of the graph. For Z = 1.</summary>
    [MethodImpl(Compile.Hot)]
    public void Cancel(int user)
    {
        _isCancelled[user] = true;
        foreach (Link link in _links.Slice(_graph.FirstEdgeOf(user), _graph.FirstEdgeOf(user + 1) - _graph.FirstEdgeOf(user)))
        {
            Row<ComplexLane<TLane>> observations = _observations[link.Resource].All;
            for (int vector = 0; vector < observations.Length; vector++)
            {
                observations[vector] -= _sent[0].Load(link.Place + (vector * TLane.Count)).Mean;
            }

            Row<int> places = _activePlacesOn[link.Resource];
            int position = 0;
            while (places[position] != link.Place)
            {
                position++;
            }

            places[position] = places[places.Length - 1];
            _activePlacesOn[link.Resource] = places.Slice(0, places.Length - 1);
        }
    }

    /// <summary>Ends a round of <see cref="Cancel"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void DropCancelledEdges()
    {
        int kept = 0;
        foreach (Link link in _activeLinks.Slice(0, ActiveEdges))
        {
            if (!_isCancelled[link.User])
            {
                _activeLinks[kept++] = link;
            }
        }

        ActiveEdges = kept;
    }

    [MethodImpl(Compile.Hot)]
    private void SubtractSignals(int slot)
    {
        Planes sent = _sent[slot];
        nint length = _residuals.Columns * TLane.Count;
        Cursor<ComplexLane<TLane>> observations = _observations.All.From(slot).Every(_sent.Length, _residuals.All.Length).Walk();
        Cursor<Normal<TLane>> residuals = _residuals.All.Walk();
        foreach (ref Row<int> places in _activePlacesOn)
        {
            for (nint first = 0; first < length; first += TLane.Count)
            {
                Normal<TLane> residual = new(observations.Next(), TLane.Of(1));
                foreach (int place in places)
                {
                    residual = residual.Minus(sent.Load(place + first));
                }

                residuals.Next() = residual;
            }
        }
    }

    /// <summary>A last vector that is not full spills into the next edge, which is written after it, or into padding.</summary>
    [MethodImpl(Compile.Hot)]
    private void HandToUsers(int slot)
    {
        (Planes heard, Grid<Resource, ReceiveAntenna, Normal<TLane>> residuals) = (_heard[slot], _residuals);
        foreach (ref readonly Link link in _activeLinks.Slice(0, ActiveEdges))
        {
            nint place = link.Place;
            foreach (ref readonly Normal<TLane> residual in residuals[link.Resource])
            {
                heard.Store(place, residual);
                place += TLane.Count;
            }
        }
    }

    /// <summary>An edge, and where its observations begin among the users' lanes.</summary>
    private readonly record struct Link(int User, int Resource, int Place);

    /// <summary>
    /// A Gaussian for each of the users' lanes. An edge need not start a vector, so each part is a plane of plain floats. Padding is
    /// read before it is ever written, so it starts as zeros.
    /// </summary>
    private readonly struct Planes(Workspace workspace, int vectors)
    {
        private readonly Row<float> _real = Plane(workspace, vectors), _imaginary = Plane(workspace, vectors);
        private readonly Row<float> _variance = Plane(workspace, vectors);

        [MethodImpl(Compile.Inline)]
        public Normal<TLane> Load(nint place) =>
            new(new(_real.Load<TLane>(place), _imaginary.Load<TLane>(place)), _variance.Load<TLane>(place));

        [MethodImpl(Compile.Inline)]
        public void Store(nint place, Normal<TLane> value)
        {
            _real.Store(place, value.Mean.Real);
            _imaginary.Store(place, value.Mean.Imaginary);
            _variance.Store(place, value.Variance);
        }

        private static Row<float> Plane(Workspace workspace, int vectors) => workspace.Zeroed<float>((vectors + 1L) * TLane.Count);
    }
}
