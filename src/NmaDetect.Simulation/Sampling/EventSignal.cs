using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// The change u = Σ H·Δ that an event makes to the received signal, where Δ is the taken codeword less the sent one. At one antenna it
/// is a Gaussian vector of <i>samples</i>, [resources, Z], over the resources that the event touches. One per thread.
/// </summary>
internal sealed class EventSignal(GainModel model)
{
    private readonly int _antennas = model.Codebook.TransmitAntennas, _slots = model.Codebook.Slots;
    private readonly List<int> _resources = [];
    private readonly List<Term> _terms = [];
    private readonly HermitianSolver _solver = new();

    /// <summary>[terms, Z, T]: Δ, and Δ times the correlation of the transmit antennas.</summary>
    private Complex[] _differences = [], _correlated = [];
    private Complex[] _mean = [], _covariance = [], _whitened = [];

    /// <summary>In the order in which the event's users reach them.</summary>
    public ReadOnlySpan<int> Resources => CollectionsMarshal.AsSpan(_resources);

    public ReadOnlySpan<Term> Terms => CollectionsMarshal.AsSpan(_terms);

    public int Samples => _resources.Count * _slots;

    public ReadOnlySpan<Complex> Mean => _mean.AsSpan(0, Samples);

    /// <summary>[samples, samples], of which the lower triangle is filled. It is empty where nothing fades.</summary>
    public ReadOnlySpan<Complex> Covariance => _covariance.AsSpan(0, model.Fades ? Samples * Samples : 0);

    /// <summary>Δ of all terms, as [terms, Z, T].</summary>
    public ReadOnlySpan<Complex> Differences => _differences.AsSpan(0, _terms.Count * _slots * _antennas);

    [MethodImpl(Compile.Inline)]
    public Span<Complex> Difference(int term, int slot) => _differences.AsSpan(((term * _slots) + slot) * _antennas, _antennas);

    [MethodImpl(Compile.Inline)]
    public Span<Complex> Correlated(int term, int slot) => _correlated.AsSpan(((term * _slots) + slot) * _antennas, _antennas);

    /// <summary>Takes up an event, with each user at most once.</summary>
    [MethodImpl(Compile.Hot)]
    public void Load(ReadOnlySpan<Change> changes)
    {
        Reserve(changes.Length * model.Graph.MaxResourcesPerUser);
        _resources.Clear();
        _terms.Clear();
        foreach (Change change in changes)
        {
            int first = model.Graph.FirstEdgeOf(change.User), end = first + model.Graph.ResourcesOf(change.User).Length;
            for (int edge = first; edge < end; edge++)
            {
                AddDifference(TermOf(edge, change.User), edge, change);
            }
        }

        FindMean();
        if (model.Fades)
        {
            Correlate();
            FindCovariance();
        }
    }

    /// <summary>
    /// The logarithm of Chernoff's bound on the event, Z = E[exp(−|u|² / 4 n0)]. For each mode of the antennas that is
    /// exp(−mᴴ (4 n0 I + C)⁻¹ m) / det(I + C / 4 n0), with the mean m and the covariance C of its samples.
    /// </summary>
    /// <param name="n0">The noise variance.</param>
    /// <param name="closed">How many of the first <see cref="Resources"/> no further user may join.</param>
    /// <returns>ln Z, and a bound on that of any event with further users. Those may cancel all else, but not independent fades.</returns>
    [MethodImpl(Compile.Hot)]
    public (double Own, double OfLarger) LogChernoff(double n0, int closed = 0)
    {
        (double own, double ofLarger, double scale) = (0, 0, 1 / (4 * n0));
        Span<Complex> whitened = _whitened.AsSpan(0, Samples);
        foreach (GainModel.Mode mode in model.Modes)
        {
            Mean.CopyTo(whitened);
            if (model.Fades)
            {
                _solver.Factor(Covariance, Samples, mode.Power * scale);
                if (model.Mean > 0)
                {
                    _solver.Whiten(whitened);
                }
            }

            (double determinant, double energy) = Totals(0, closed * _slots);
            (double openDeterminant, double openEnergy) = Totals(closed * _slots, Samples);
            double ofClosed = (mode.Count * Math.Log(determinant)) + (mode.SteadyPower * scale * energy);
            double openFades = mode.Count * Math.Log(openDeterminant);
            own -= ofClosed + openFades + (mode.SteadyPower * scale * openEnergy);
            ofLarger -= ofClosed + (model.IsShared ? 0 : openFades);
        }

        return (own, ofLarger);
    }

    /// <summary>
    /// Scales Δ on one of the <see cref="Resources"/> down to an energy. It is for the users of one gain, and changes only Z.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Shrink(int place, double energy)
    {
        (int first, int samples, double own) = (place * _slots, Samples, 0);
        for (int sample = first; sample < first + _slots; sample++)
        {
            own += (_mean[sample] * Complex.Conjugate(_mean[sample])).Real + (model.Fades ? _covariance[sample * (samples + 1)].Real : 0);
        }

        double factor = energy < own ? Math.Sqrt(energy / own) : 1;
        for (int sample = first; sample < first + _slots; sample++)
        {
            _mean[sample] *= factor;
            for (int other = 0; model.Fades && other < samples; other++)
            {
                _covariance[(sample * samples) + other] *= factor;
                _covariance[(other * samples) + sample] *= factor;
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private (double Determinant, double Energy) Totals(int first, int end)
    {
        (double determinant, double energy) = (1, 0);
        for (int sample = first; sample < end; sample++)
        {
            double pivot = model.Fades ? _solver.Pivots[sample] : 1;
            determinant *= pivot;
            energy += (_whitened[sample] * Complex.Conjugate(_whitened[sample])).Real / pivot;
        }

        return (determinant, energy);
    }

    private void Reserve(int terms)
    {
        int samples = Math.Min(terms, model.Graph.Resources) * _slots;
        if (_differences.Length < terms * _slots * _antennas)
        {
            _differences = new Complex[terms * _slots * _antennas];
            _correlated = model.HasTxCorrelation ? new Complex[_differences.Length] : _differences;
            (_mean, _whitened) = (new Complex[samples], new Complex[samples]);
            _covariance = new Complex[model.Fades ? samples * samples : 0];
        }
    }

    /// <summary>Users that share a channel share a term on each resource, where their differences add up.</summary>
    [MethodImpl(Compile.Inline)]
    private int TermOf(int edge, int user)
    {
        int resource = model.Graph.ResourceOf(edge), place = Resources.IndexOf(resource);
        if (place < 0)
        {
            place = _resources.Count;
            _resources.Add(resource);
        }
        else if (model.IsShared)
        {
            return place;
        }

        _differences.AsSpan(_terms.Count * _slots * _antennas, _slots * _antennas).Clear();
        _terms.Add(new(model.IsShared ? 0 : user, model.MatrixOf(edge), resource, place * _slots));
        return _terms.Count - 1;
    }

    [MethodImpl(Compile.Inline)]
    private void AddDifference(int term, int edge, Change change)
    {
        ReadOnlySpan<ComplexF> sent = model.Codebook.Codeword(edge, change.Sent), taken = model.Codebook.Codeword(edge, change.Taken);
        for (int slot = 0; slot < _slots; slot++)
        {
            Span<Complex> difference = Difference(term, slot);
            for (int antenna = 0; antenna < difference.Length; antenna++)
            {
                difference[antenna] += (Complex)taken[(antenna * _slots) + slot] - (Complex)sent[(antenna * _slots) + slot];
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void FindMean()
    {
        _mean.AsSpan(0, Samples).Clear();
        for (int term = 0; model.Mean > 0 && term < _terms.Count; term++)
        {
            for (int slot = 0; slot < _slots; slot++)
            {
                foreach (Complex value in Difference(term, slot))
                {
                    _mean[_terms[term].FirstSample + slot] += model.Mean * value;
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Correlate()
    {
        for (int first = 0; model.HasTxCorrelation && first < Differences.Length; first += _antennas)
        {
            for (int antenna = 0; antenna < _antennas; antenna++)
            {
                Complex sum = 0;
                for (int other = 0; other < _antennas; other++)
                {
                    sum += model.TxCorrelation(antenna, other) * _differences[first + other];
                }

                _correlated[first + antenna] = sum;
            }
        }
    }

    /// <summary>The terms of one channel lie side by side, and those of different channels are independent.</summary>
    [MethodImpl(Compile.Hot)]
    private void FindCovariance()
    {
        ReadOnlySpan<Term> terms = Terms;
        _covariance.AsSpan(0, Samples * Samples).Clear();
        for (int later = 0; later < terms.Length; later++)
        {
            for (int earlier = later; earlier >= 0 && terms[earlier].Channel == terms[later].Channel; earlier--)
            {
                (int row, int column) = terms[later].FirstSample >= terms[earlier].FirstSample ? (later, earlier) : (earlier, later);
                AddCovariance(row, column, model.Covariance(terms[row].Resource, terms[column].Resource));
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void AddCovariance(int row, int column, Complex ofGains)
    {
        for (int slot = 0; ofGains != Complex.Zero && slot < _slots; slot++)
        {
            for (int other = 0; other < _slots; other++)
            {
                ReadOnlySpan<Complex> left = Difference(row, slot), right = Correlated(column, other);
                Complex sum = 0;
                for (int antenna = 0; antenna < left.Length; antenna++)
                {
                    sum += left[antenna] * Complex.Conjugate(right[antenna]);
                }

                _covariance[((_terms[row].FirstSample + slot) * Samples) + _terms[column].FirstSample + other] += ofGains * sum;
            }
        }
    }

    /// <summary>One H·Δ of the sum.</summary>
    /// <param name="Channel">Whose fades it has: its user, or 0 where all share a channel.</param>
    /// <param name="Matrix">Its H, by <see cref="GainModel.MatrixOf"/>.</param>
    /// <param name="Resource">Where it arrives.</param>
    /// <param name="FirstSample">Where that resource starts among the samples.</param>
    internal readonly record struct Term(int Channel, int Matrix, int Resource, int FirstSample);
}
