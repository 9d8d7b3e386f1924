using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>
/// The MPA with one frame in each lane. If it has a way to update a resource on plain weights, that runs first, and only the rare frame
/// that fails its <see cref="Agreement{TLane}"/> is done again on logarithms.
/// </summary>
internal sealed class FrameLaneMpa<TLane, TRule, TCodewords> : Kernel
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
    where TCodewords : IAxis
{
    private readonly FrameLaneState<TLane> _state;
    private readonly FrameLaneMessages<TLane, TRule, TCodewords> _logMessages;
    private readonly MessagePassing<TLane, TRule, Row<TLane>> _onLogarithms;
    private readonly MessagePassing<TLane, LinearSumProduct, Row<TLane>>? _onPlainWeights;

    public FrameLaneMpa(
        FrameLaneState<TLane> state, IResourceUpdate<TLane, Row<TLane>> onLogarithms, IResourceUpdate<TLane, Row<TLane>>? onPlainWeights)
    {
        bool allowsPlainBeliefs = onPlainWeights is not null && !state.Plan.StopsEarly;
        (_state, _logMessages) = (state, new(state, allowsPlainBeliefs));
        _onLogarithms = new(state.Plan, state.Sockets, _logMessages, onLogarithms);
        if (onPlainWeights is not null)
        {
            FrameLaneMessages<TLane, LinearSumProduct, TCodewords> messages = new(state, allowsPlainBeliefs);
            _onPlainWeights = new(state.Plan, state.Sockets, messages, onPlainWeights);
        }
    }

    public override int Iterations => _state.Plan.Iterations;

    public override string Method => _onLogarithms.Method;

    [MethodImpl(Compile.Hot)]
    public override void Run(in FrameBatch batch)
    {
        LaneBlock<TLane> block = _state.Block;
        for (int first = 0; first < batch.Frames; first += TLane.Count)
        {
            block.Load(batch, first);
            _onPlainWeights?.Run(batch, first, block.Occupied);
            uint left = _onPlainWeights is null ? block.Occupied : _state.Agreement.Doubtful;
            if (left != 0)
            {
                _onLogarithms.Run(batch, first, left);
            }

            if (_logMessages.HasPlainBeliefs)
            {
                block.Write<LinearSumProduct>(batch);
            }
            else
            {
                block.Write<TRule>(batch);
            }
        }
    }
}
