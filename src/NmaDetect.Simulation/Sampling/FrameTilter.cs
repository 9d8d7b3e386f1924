using System.Numerics;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// Moves a plain frame toward an event, so that its density becomes the true one times exp(ℓ / 2) / Z. The gains get the density
/// times exp(−|u|² / 4 n0), and the noise gets the mean u / 2, halfway to the event. One per thread.
/// </summary>
/// <remarks>
/// Those are the gains given that u + v = 0 was observed, with a noise v of variance 4 n0. Matheron's rule draws them from the plain
/// ones: H ← H − Cov(H, u) · Cov(u + v)⁻¹ · (u + v).
/// </remarks>
internal sealed class FrameTilter(GainModel model)
{
    private readonly int _receivers = model.ReceiveAntennas, _antennas = model.Codebook.TransmitAntennas, _slots = model.Codebook.Slots;
    private readonly EventSignal _signal = new(model);
    private readonly HermitianSolver _solver = new();
    private readonly Complex[] _pull = new Complex[model.Codebook.TransmitAntennas];

    /// <summary>[R, samples].</summary>
    private Complex[] _received = [], _turned = [];
    private ComplexF[] _virtualNoise = [];

    public GainModel Model => model;

    /// <param name="changes">The event.</param>
    /// <param name="gains">One frame's, as <see cref="GainModel"/> lays them out.</param>
    /// <param name="noise">[N, R, Z].</param>
    /// <param name="n0">Its variance.</param>
    /// <param name="random">The source of v.</param>
    public void Tilt(ReadOnlySpan<Change> changes, Span<ComplexF> gains, Span<ComplexF> noise, double n0, RandomStream random)
    {
        _signal.Load(changes);
        int length = _receivers * _signal.Samples;
        if (_received.Length < length)
        {
            (_received, _turned, _virtualNoise) = (new Complex[length], new Complex[length], new ComplexF[length]);
        }

        if (model.Fades)
        {
            random.FillGaussian(_virtualNoise.AsSpan(0, length), 4 * n0);
            ComplexF.Widen(_virtualNoise.AsSpan(0, length), _received.AsSpan(0, length));
            AddSignal(gains);
            Solve(1 / (4 * n0));
            MoveGains(gains);
        }

        Array.Clear(_received);
        AddSignal(gains);
        MoveNoise(noise);
    }

    private Span<Complex> At(int receiver) => _received.AsSpan(receiver * _signal.Samples, _signal.Samples);

    private Span<ComplexF> RowOf(Span<ComplexF> gains, int matrix, int receiver) =>
        gains.Slice(((matrix * _receivers) + receiver) * _antennas, _antennas);

    /// <summary>Adds u.</summary>
    private void AddSignal(Span<ComplexF> gains)
    {
        for (int term = 0; term < _signal.Terms.Length; term++)
        {
            (_, int matrix, _, int firstSample) = _signal.Terms[term];
            for (int index = 0; index < _receivers * _slots; index++)
            {
                (int receiver, int slot) = Math.DivRem(index, _slots);
                ReadOnlySpan<ComplexF> row = RowOf(gains, matrix, receiver);
                ReadOnlySpan<Complex> difference = _signal.Difference(term, slot);
                Complex sum = 0;
                for (int antenna = 0; antenna < row.Length; antenna++)
                {
                    sum += (Complex)row[antenna] * difference[antenna];
                }

                At(receiver)[firstSample + slot] += sum;
            }
        }
    }

    /// <summary>From u + v to the receive antennas' correlation times Cov(u + v)⁻¹ · (u + v), mode by mode.</summary>
    private void Solve(double scale)
    {
        Turn(toModes: true);
        int next = 0;
        foreach (GainModel.Mode mode in model.Modes)
        {
            _solver.Factor(_signal.Covariance, _signal.Samples, mode.Power * scale);
            for (int end = next + mode.Count; next < end; next++)
            {
                _solver.Solve(At(next));
                foreach (ref Complex value in At(next))
                {
                    value *= mode.Power * scale;
                }
            }
        }

        Turn(toModes: false);
    }

    private void Turn(bool toModes)
    {
        if (model.ModeVectors is not { } vectors)
        {
            return;
        }

        Array.Clear(_turned);
        for (int index = 0; index < _receivers * _receivers; index++)
        {
            (int to, int from) = Math.DivRem(index, _receivers);
            double factor = toModes ? vectors[from, to] : vectors[to, from];
            for (int sample = 0; sample < _signal.Samples; sample++)
            {
                _turned[(to * _signal.Samples) + sample] += factor * At(from)[sample];
            }
        }

        (_received, _turned) = (_turned, _received);
    }

    /// <summary>Each term pulls at its channel's gains on every resource, as far as they correlate with those on its own.</summary>
    private void MoveGains(Span<ComplexF> gains)
    {
        for (int term = 0; term < _signal.Terms.Length; term++)
        {
            (int channel, _, int resource, int firstSample) = _signal.Terms[term];
            (int first, int count) = model.IsShared
                ? (0, model.Graph.Resources)
                : (model.Graph.FirstEdgeOf(channel), model.Graph.ResourcesOf(channel).Length);
            for (int receiver = 0; receiver < _receivers; receiver++)
            {
                FindPull(term, At(receiver).Slice(firstSample, _slots));
                for (int matrix = first; matrix < first + count; matrix++)
                {
                    Complex covariance = model.Covariance(model.IsShared ? matrix : model.Graph.ResourceOf(matrix), resource);
                    Span<ComplexF> row = RowOf(gains, matrix, receiver);
                    for (int antenna = 0; antenna < row.Length; antenna++)
                    {
                        row[antenna] = (ComplexF)((Complex)row[antenna] - (covariance * _pull[antenna]));
                    }
                }
            }
        }
    }

    private void FindPull(int term, ReadOnlySpan<Complex> solved)
    {
        Array.Clear(_pull);
        for (int slot = 0; slot < _slots; slot++)
        {
            for (int antenna = 0; antenna < _antennas; antenna++)
            {
                _pull[antenna] += Complex.Conjugate(_signal.Correlated(term, slot)[antenna]) * solved[slot];
            }
        }
    }

    private void MoveNoise(Span<ComplexF> noise)
    {
        for (int receiver = 0; receiver < _receivers; receiver++)
        {
            for (int sample = 0; sample < _signal.Samples; sample++)
            {
                (int place, int slot) = Math.DivRem(sample, _slots);
                noise[(((_signal.Resources[place] * _receivers) + receiver) * _slots) + slot] += (ComplexF)(At(receiver)[sample] / 2);
            }
        }
    }
}
