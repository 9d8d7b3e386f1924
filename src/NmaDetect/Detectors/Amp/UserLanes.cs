using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// The layout of the AMP family. A user's observations, [its resources, R], lie end to end across lanes, so that one frame fills the
/// vectors; each user starts a new vector. The gains of the padding are zero, so whatever finite value it holds has no effect.
/// </summary>
internal sealed class UserLanes<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly FactorGraph _graph;
    private readonly int _receiveAntennas;
    private readonly Row<int> _firstVector;
    private readonly Row<ComplexLane<TLane>> _spreading;

    public UserLanes(KernelSetup setup, CodebookFactors factors)
    {
        (_graph, _receiveAntennas) = (setup.Graph, setup.ReceiveAntennas);
        _firstVector = setup.Workspace.Zeroed<int>(_graph.Users + 1);
        for (int user = 0; user < _graph.Users; user++)
        {
            _firstVector[user + 1] = _firstVector[user] + Layout.LanesFor<TLane>(ObservationsOf(user));
        }

        Gains = new(setup.Workspace, Vectors, setup.Codebook.TransmitAntennas);
        _spreading = setup.Workspace.Zeroed<ComplexLane<TLane>>(Vectors);
        for (int edge = 0; edge < _graph.Edges; edge++)
        {
            Complex spreading = factors.Spreading[edge] * setup.CodewordScale;
            for (int place = PlaceOf(edge); place < PlaceOf(edge) + _receiveAntennas; place++)
            {
                (int vector, int lane) = Math.DivRem(place, TLane.Count);
                _spreading[vector].Real.Lane(lane) = (float)spreading.Real;
                _spreading[vector].Imaginary.Lane(lane) = (float)spreading.Imaginary;
            }
        }
    }

    /// <summary>The vectors of all users together.</summary>
    public int Vectors => _firstVector[_graph.Users];

    /// <summary>H times the spreading value.</summary>
    public Grid<SampleVector, TransmitAntenna, ComplexLane<TLane>> Gains { get; }

    /// <summary>A user's vectors run from here up to the next user's first.</summary>
    [MethodImpl(Compile.Inline)]
    public int FirstVector(int user) => _firstVector[user];

    [MethodImpl(Compile.Inline)]
    public int VectorsOf(int user) => _firstVector[user + 1] - _firstVector[user];

    /// <summary>Where an edge's R observations begin, in floats.</summary>
    public int PlaceOf(int edge)
    {
        int user = _graph.UserOf(edge);
        return (_firstVector[user] * TLane.Count) + ((edge - _graph.FirstEdgeOf(user)) * _receiveAntennas);
    }

    [MethodImpl(Compile.Hot)]
    public void ReadGains(ReadOnlySpan<float> gains, float gainScale)
    {
        for (int user = 0; user < _graph.Users; user++)
        {
            Grid<SampleVector, TransmitAntenna, ComplexLane<TLane>> own = Gains.Slice(FirstVector(user), VectorsOf(user));
            int rows = ObservationsOf(user), floats = 2 * rows * own.Columns;
            Layout.MatricesToLanes(gains[..floats], rows, own.Columns, own.All);
            gains = gains[floats..];
            for (int vector = 0; vector < own.Rows; vector++)
            {
                ComplexLane<TLane> spreading = _spreading[FirstVector(user) + vector];
                foreach (ref ComplexLane<TLane> gain in own[vector])
                {
                    gain = gain * TLane.Of(gainScale) * spreading;
                }
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private int ObservationsOf(int user) => (_graph.FirstEdgeOf(user + 1) - _graph.FirstEdgeOf(user)) * _receiveAntennas;
}
