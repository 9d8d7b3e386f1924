using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>The points of the users on a resource, as they reach the receiver.</summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TPoints">The points of an edge.</typeparam>
/// <typeparam name="TValue"><see cref="ComplexF"/> if all lanes share a point, and otherwise <see cref="ComplexLane{TLane}"/>.</typeparam>
internal sealed class FadedPoints<TLane, TPoints, TValue> : IFadedPoints<TLane>
    where TLane : unmanaged, ILane<TLane>
    where TPoints : IAxis
    where TValue : unmanaged
{
    /// <summary>H, as [R, T] for each socket.</summary>
    private readonly Row<Row<ComplexLane<TLane>>> _gains;
    private readonly Row<(int Antenna, int Slot)> _samples;
    private readonly int _points, _transmitAntennas;

    /// <summary>−C, as [sockets, T, points] for each slot.</summary>
    private readonly Grid<Slot, Socket, Entry, TValue> _negated;

    /// <param name="setup">The model.</param>
    /// <param name="sockets">The graph that the lanes walk together.</param>
    /// <param name="gains">H, on the edges of that graph.</param>
    /// <param name="observations">Y, on its resources.</param>
    /// <param name="edgesIn">The edges of the codebook that a socket stands for: one for all lanes, or one for each lane in use.</param>
    public FadedPoints(
        KernelSetup setup,
        Sockets sockets,
        Grid<Edge, ReceiveAntenna, TransmitAntenna, ComplexLane<TLane>> gains,
        Grid<Resource, Sample, ComplexLane<TLane>> observations,
        Func<int, int[]> edgesIn)
    {
        (Codebook codebook, TablePoints points) = (setup.Codebook, TablePoints.Of(setup.Codebook));
        _gains = setup.Workspace.Copy<Row<ComplexLane<TLane>>>([.. sockets.EdgeOf.Span.ToArray().Select(edge => gains[edge].All)]);
        Observations = observations;
        (_points, _transmitAntennas) = (points.Count, codebook.TransmitAntennas);
        _samples = LaneBlock<TLane>.AntennasAndSlots(setup);
        int entries = _transmitAntennas * _points;
        Row<TValue> values = setup.Workspace.Zeroed<TValue>((long)codebook.Slots * _gains.Length * entries);
        _negated = new(values, codebook.Slots, _gains.Length, entries);
        for (int socket = 0; socket < _gains.Length; socket++)
        {
            foreach ((int lane, int edge) in edgesIn(socket).Index())
            {
                for (int point = 0; point < _points; point++)
                {
                    SetPoint(setup, socket, point, lane, codebook.Codeword(edge, points.CodewordOf(edge, point)));
                }
            }
        }
    }

    public Grid<Resource, Sample, ComplexLane<TLane>> Observations { get; }

    [MethodImpl(Compile.Hot)]
    public void Fade(in FunctionNode node, int sample, Row<ComplexLane<TLane>> faded)
    {
        TLane.Step(DetectionPhase.Setup, "faded codewords");
        (int receiver, int slot) = _samples[sample];
        Row<TValue> sent = _negated[slot].Slice(node.FirstSocket, node.Degree).All;
        int points = TPoints.Of(_points), antennas = _transmitAntennas, firstGain = receiver * antennas;
        foreach (ref readonly Row<ComplexLane<TLane>> gains in _gains.Slice(node.FirstSocket, node.Degree))
        {
            SetOrAdd(gains[firstGain], sent, faded, points, adds: false);
            for (int antenna = 1; antenna < antennas; antenna++)
            {
                sent = sent.From(points);
                SetOrAdd(gains[firstGain + antenna], sent, faded, points, adds: true);
            }

            sent = sent.From(points);
            faded = faded.From(points);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void SetOrAdd(ComplexLane<TLane> gain, Row<TValue> sent, Row<ComplexLane<TLane>> faded, int points, bool adds)
    {
        int first = 0;
        do
        {
            SetOrAdd(gain, InLanes(ref sent[first]), ref faded[first], adds);
            SetOrAdd(gain, InLanes(ref sent[first + 1]), ref faded[first + 1], adds);
            if (typeof(TPoints) != typeof(Count2))
            {
                SetOrAdd(gain, InLanes(ref sent[first + 2]), ref faded[first + 2], adds);
                SetOrAdd(gain, InLanes(ref sent[first + 3]), ref faded[first + 3], adds);
            }
        }
        while (Fours<TLane, MaxLog, TPoints>.Advance(ref first, points));
    }

    [MethodImpl(Compile.Inline)]
    private static void SetOrAdd(ComplexLane<TLane> gain, ComplexLane<TLane> sent, ref ComplexLane<TLane> faded, bool adds) =>
        faded = adds ? faded.Plus(gain, sent) : gain * sent;

    [MethodImpl(Compile.Inline)]
    private static ComplexLane<TLane> InLanes(ref TValue value) => typeof(TValue) == typeof(ComplexF)
        ? new(TLane.Of(Unsafe.As<TValue, ComplexF>(ref value).Real), TLane.Of(Unsafe.As<TValue, ComplexF>(ref value).Imaginary))
        : Unsafe.As<TValue, ComplexLane<TLane>>(ref value);

    private void SetPoint(KernelSetup setup, int socket, int point, int lane, ReadOnlySpan<ComplexF> matrix)
    {
        for (int entry = 0; entry < matrix.Length; entry++)
        {
            (int antenna, int slot) = Math.DivRem(entry, setup.Codebook.Slots);
            Row<float> parts = _negated[slot][socket].Slice((antenna * _points) + point, 1).As<float>();
            ComplexF negated = LaneBlock<TLane>.Negated(setup, matrix[entry]);
            (parts[lane], parts[(parts.Length / 2) + lane]) = (negated.Real, negated.Imaginary);
        }
    }
}
