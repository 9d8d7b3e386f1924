using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>The signal model, Y[n] += Σ_k H[k, n] · C[k, m_k, n], over the entries of the codewords that are not zero. Immutable.</summary>
internal sealed class Superposition
{
    /// <summary>Frames are taken about this many gains at a time, so that they stay in the cache between passes.</summary>
    private const int GainsAtATime = 1024;

    private readonly Codebook _codebook;
    private readonly int _users;
    private readonly int _antennas;
    private readonly int _gainsPerFrame;
    private readonly int _observationsPerFrame;

    /// <summary>The slots that a term covers: two where they pair up, as in Alamouti's code, and otherwise one.</summary>
    private readonly int _width;

    /// <summary>With one transmit antenna and one slot, receive antennas lie side by side, and this many fill whole vectors.</summary>
    private readonly int _antennasInVectors;

    /// <summary>A pass adds one term for each frame: that of the codeword which its user sent. An edge has as many as it needs.</summary>
    private readonly (int User, Term[] ByCodeword)[] _passes;

    public Superposition(Codebook codebook, int receiveAntennas)
    {
        (_codebook, _users, _antennas, _width) = (codebook, codebook.Graph.Users, receiveAntennas, 2 - (codebook.Slots % 2));
        _gainsPerFrame = codebook.Graph.Edges * receiveAntennas * codebook.TransmitAntennas;
        _observationsPerFrame = codebook.Graph.Resources * receiveAntennas * codebook.Slots;
        _antennasInVectors = codebook is { TransmitAntennas: 1, Slots: 1 } ? _antennas - (_antennas % ComplexRows.PerVector) : 0;
        _passes = [.. Enumerable.Range(0, codebook.Graph.Edges).SelectMany(PassesOf)];
    }

    /// <summary>Adds the signals of F frames to what is in <paramref name="observations"/>, which is usually the noise.</summary>
    /// <param name="symbols">Each user's codeword, as [F, K].</param>
    /// <param name="gains">[F, edges, R, T].</param>
    /// <param name="observations">[F, N, R, Z].</param>
    [MethodImpl(Compile.Hot)]
    public void Add(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        int frames = symbols.Length / _users, step = Math.Max(GainsAtATime / _gainsPerFrame, 1);
        for (int first = 0; first < frames; first += step)
        {
            int count = Math.Min(step, frames - first);
            AddFrames(
                symbols.Slice(first * _users, count * _users),
                gains.Slice(first * _gainsPerFrame, count * _gainsPerFrame),
                observations.Slice(first * _observationsPerFrame, count * _observationsPerFrame));
        }
    }

    /// <summary>sum + gain · value, as Re(gain) · value + Im(gain) · j · value.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector128<float> AddProduct(Vector128<float> sum, in ComplexF gain, Term term) => Vector128.MultiplyAddEstimate(
        Vector128.Create(gain.Imaginary), term.ValueTimesJ, Vector128.MultiplyAddEstimate(Vector128.Create(gain.Real), term.Value, sum));

    [MethodImpl(Compile.Inline)]
    private static void AddInOneSlot(ref Vector2 observation, in ComplexF gain, Term term) =>
        observation = AddProduct(observation.AsVector128Unsafe(), gain, term).AsVector2();

    [MethodImpl(Compile.Inline)]
    private static void AddInTwoSlots(ref Vector128<float> observations, in ComplexF gain, Term term) =>
        observations = AddProduct(observations, gain, term);

    [MethodImpl(Compile.Inline)]
    private void AddFrames(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        if (_antennasInVectors > 0)
        {
            AddAcrossAntennas(symbols, gains, observations);
        }

        if (_width == 1 && _antennas == 1)
        {
            AddOnOneAntenna(symbols, gains, observations);
        }
        else if (_antennasInVectors < _antennas)
        {
            AddOnEachAntenna(symbols, gains, observations);
        }
    }

    /// <summary>The first <see cref="_antennasInVectors"/> receive antennas, a vector of them at a time.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddAcrossAntennas(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        foreach ((int user, Term[] terms) in _passes)
        {
            for (int symbol = user, frame = 0; (uint)symbol < (uint)symbols.Length; symbol += _users, frame++)
            {
                ref readonly Term term = ref terms[symbols[symbol]];
                ComplexRows.AddScaled(
                    observations.Slice((frame * _observationsPerFrame) + term.Observation, _antennasInVectors),
                    new(term.Value[0], term.Value[1]),
                    gains.Slice((frame * _gainsPerFrame) + term.Gain, _antennasInVectors));
            }
        }
    }

    /// <summary>Plain SCMA has a loop of its own, since the loop over antennas would cost more than its one product.</summary>
    /// <remarks>
    /// It steps pointers. The disassembly of this loop on spans has two more checks and a spill for its one product, which makes
    /// SCMA frames 10% slower. A term's places lie within its frame.
    /// </remarks>
    [MethodImpl(Compile.Hot)]
    private unsafe void AddOnOneAntenna(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        (int users, nint gainStride, nint observationStride) = (_users, _gainsPerFrame, _observationsPerFrame);
        fixed (ComplexF* firstGain = gains, firstObservation = observations)
        {
            foreach ((int user, Term[] terms) in _passes)
            {
                ComplexF* gain = firstGain, observation = firstObservation;
                for (int symbol = user; (uint)symbol < (uint)symbols.Length; symbol += users)
                {
                    Term term = terms[symbols[symbol]];
                    CheckPlaces(term);
                    AddInOneSlot(ref *(Vector2*)(observation + term.Observation), gain[term.Gain], term);
                    gain += gainStride;
                    observation += observationStride;
                }
            }
        }
    }

    /// <summary>The receive antennas from <see cref="_antennasInVectors"/> on, one by one.</summary>
    /// <remarks>
    /// It steps pointers. The disassembly of these loops on spans spills their indices for each frame, which makes frames with two
    /// to four antennas 10 to 20% slower. A term's places lie within its frame, at every antenna.
    /// </remarks>
    [MethodImpl(Compile.Hot)]
    private unsafe void AddOnEachAntenna(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        (nint transmitAntennas, nint slots) = (_codebook.TransmitAntennas, _codebook.Slots);
        fixed (ComplexF* firstGain = &gains[_antennasInVectors], firstObservation = &observations[_antennasInVectors])
        {
            foreach ((int user, Term[] terms) in _passes)
            {
                ComplexF* frameGain = firstGain, frameObservation = firstObservation;
                for (int symbol = user; (uint)symbol < (uint)symbols.Length; symbol += _users)
                {
                    Term term = terms[symbols[symbol]];
                    CheckPlaces(term);
                    ComplexF* gain = frameGain + term.Gain, observation = frameObservation + term.Observation;
                    for (int left = _antennas - _antennasInVectors; left > 0; left--, gain += transmitAntennas, observation += slots)
                    {
                        if (_width == 2)
                        {
                            AddInTwoSlots(ref *(Vector128<float>*)observation, *gain, term);
                        }
                        else
                        {
                            AddInOneSlot(ref *(Vector2*)observation, *gain, term);
                        }
                    }

                    frameGain += _gainsPerFrame;
                    frameObservation += _observationsPerFrame;
                }
            }
        }
    }

    /// <summary>In the checked build, that a term lies within its frame even at the last receive antenna.</summary>
    [Conditional(Bounds.Symbol)]
    private void CheckPlaces(Term term)
    {
        Bounds.Index(term.Gain + ((_antennas - 1) * _codebook.TransmitAntennas), _gainsPerFrame);
        Bounds.Range(term.Observation + ((_antennas - 1) * _codebook.Slots), _width, _observationsPerFrame);
    }

    /// <summary>A codeword with fewer terms than another gets terms of zero.</summary>
    private IEnumerable<(int, Term[])> PassesOf(int edge)
    {
        Term[][] terms = [.. Enumerable.Range(0, _codebook.Codewords).Select(codeword => TermsOf(edge, codeword).ToArray())];
        return Enumerable.Range(0, terms.Max(own => own.Length))
            .Select(pass => (_codebook.Graph.UserOf(edge), Array.ConvertAll(terms, own => own.ElementAtOrDefault(pass))));
    }

    private IEnumerable<Term> TermsOf(int edge, int codeword)
    {
        ComplexF[] matrix = _codebook.Codeword(edge, codeword).ToArray();
        for (int entry = 0; entry < matrix.Length; entry += _width)
        {
            (ComplexF first, ComplexF second) = (matrix[entry], _width == 2 ? matrix[entry + 1] : default);
            if (first != default || second != default)
            {
                yield return new(
                    Vector128.Create(first.Real, first.Imaginary, second.Real, second.Imaginary),
                    Vector128.Create(-first.Imaginary, first.Real, -second.Imaginary, second.Real),
                    (edge * _antennas * _codebook.TransmitAntennas) + (entry / _codebook.Slots),
                    (_codebook.Graph.ResourceOf(edge) * _antennas * _codebook.Slots) + (entry % _codebook.Slots));
            }
        }
    }

    /// <summary>What one transmit antenna sends, with the places in a frame of its gain and its observation at receive antenna 0.</summary>
    private readonly record struct Term(Vector128<float> Value, Vector128<float> ValueTimesJ, int Gain, int Observation);
}
