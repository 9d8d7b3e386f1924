using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>
/// All the users of a downlink. Each runs a detector on all its superuser's streams, after a linear filter if there
/// is one, and keeps the LLRs of its own. It has priors for its own streams only, since it cannot know what other users decoded.
/// </summary>
internal sealed class MisoReceiver : Receiver
{
    private readonly MisoLink _link;
    private readonly LinearFilter? _filter;
    private readonly int _framesPerCall, _streamsPerFrame;

    /// <summary>For each symbol of a frame, <see cref="MisoLink.DetectedIndexOf"/>.</summary>
    private readonly int[] _detectedIndex;
    private readonly float[] _priors, _llr;
    private readonly ComplexF[] _weights, _estimates;
    private int[] _decisions = [];

    public MisoReceiver(MisoLink link, IModelDetector detector, LinearFilter? filter)
        : base(detector)
    {
        (_link, _filter, _framesPerCall) = (link, filter, link.FramesPerBlock);
        _streamsPerFrame = link.Receptions * link.Codebook.Graph.Users;
        _detectedIndex = [.. Enumerable.Range(0, link.SymbolsPerFrame).Select(link.DetectedIndexOf)];
        _priors = new float[_framesPerCall * _streamsPerFrame * link.BitsPerSymbol];
        _llr = new float[_priors.Length];
        _weights = new ComplexF[filter is null ? 0 : _framesPerCall * link.GainsPerFrame / 2];
        _estimates = new ComplexF[filter is null ? 0 : _framesPerCall * link.ObservationsPerFrame];
    }

    public override string Method => _filter is null ? Detector.Method : $"{_filter.Name}, then {Detector.Method}";

    protected override void Run(
        ReceivedBlock block, int first, int count, ReadOnlySpan<float> priorLlr, Span<float> llr, Span<int> symbolsPerIteration)
    {
        if (!symbolsPerIteration.IsEmpty && _decisions.Length == 0)
        {
            _decisions = new int[
                Limits.Check((long)_framesPerCall * _streamsPerFrame * Iterations, 8 * Limits.Values, "decisions in a block")];
        }

        for (int done = 0; done < count; done += _framesPerCall)
        {
            int frames = Math.Min(_framesPerCall, count - done), streams = frames * _streamsPerFrame;
            ReadOnlySpan<ComplexF> gains = block.GainsOf(first + done, frames), observations = block.ObservationsOf(first + done, frames);
            if (_filter is not null)
            {
                _filter.Apply(gains, observations, block.N0, _weights, _estimates);
                gains = _weights.AsSpan(0, gains.Length / 2);
                observations = _estimates.AsSpan(0, observations.Length);
            }

            Span<float> priors = priorLlr.IsEmpty ? [] : _priors.AsSpan(0, streams * _link.BitsPerSymbol);
            Span<int> decisions = symbolsPerIteration.IsEmpty ? [] : _decisions.AsSpan(0, streams * Iterations);
            for (int bit = 0; !priors.IsEmpty && bit < frames * _link.BitsPerFrame; bit++)
            {
                priors[DetectedBit(bit)] = priorLlr[(done * _link.BitsPerFrame) + bit];
            }

            Detector.Detect(gains, observations, block.N0, priors, _llr.AsSpan(0, streams * _link.BitsPerSymbol), decisions);
            KeepOwnLlrs(llr.Slice(done * _link.BitsPerFrame, frames * _link.BitsPerFrame));
            if (!decisions.IsEmpty)
            {
                KeepOwnDecisions(frames, symbolsPerIteration[(done * Iterations * _detectedIndex.Length)..]);
            }
        }
    }

    private int DetectedBit(int bit)
    {
        (int index, int place) = Math.DivRem(bit, _link.BitsPerSymbol);
        (int frame, int symbol) = Math.DivRem(index, _detectedIndex.Length);
        return (((frame * _streamsPerFrame) + _detectedIndex[symbol]) * _link.BitsPerSymbol) + place;
    }

    [MethodImpl(Compile.Hot)]
    private void KeepOwnLlrs(Span<float> llr)
    {
        for (int next = 0, start = 0, bits = _link.BitsPerSymbol; next < llr.Length; start += _streamsPerFrame)
        {
            foreach (int stream in _detectedIndex)
            {
                for (int place = 0; place < bits; place++)
                {
                    llr[next++] = _llr[((start + stream) * bits) + place];
                }
            }
        }
    }

    /// <summary>From the detector's [frames, users, bands, iterations, 2L] to [frames, iterations, symbols].</summary>
    private void KeepOwnDecisions(int frames, Span<int> symbols)
    {
        int perCopy = _link.Codebook.Graph.Users, next = 0;
        for (int row = 0; row < frames * Iterations; row++)
        {
            (int frame, int iteration) = Math.DivRem(row, Iterations);
            foreach (int detected in _detectedIndex)
            {
                (int copy, int stream) = Math.DivRem((frame * _streamsPerFrame) + detected, perCopy);
                symbols[next++] = _decisions[(((copy * Iterations) + iteration) * perCopy) + stream];
            }
        }
    }
}
