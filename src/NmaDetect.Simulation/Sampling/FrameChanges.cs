using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// What each other codeword of each user would change in one frame, with the noise scaled to unit variance. One per thread.
/// </summary>
internal sealed class FrameChanges
{
    private const int None = -1;

    private readonly GainModel _model;
    private readonly int _codewords, _antennas, _slots, _receivers;

    /// <summary>R, filled up with zeros to whole vectors.</summary>
    private readonly int _width;

    /// <summary>u on each edge, as [edges, M, Z, width].</summary>
    private readonly ComplexF[] _signals;

    /// <summary>Of the edge in hand: H as [T, width], and the noise and the sent signal as [Z, width].</summary>
    private readonly ComplexF[] _columns, _noise, _sent;

    /// <summary>ℓ, as [K, M].</summary>
    private readonly double[] _logRatios;

    /// <summary>The event in hand as a stack on each resource: its u up to each edge, as [edges, Z, width].</summary>
    private readonly ComplexF[] _sums;

    /// <summary>The edge on top of each resource's stack, and the one below each edge.</summary>
    private readonly int[] _top, _below;

    public FrameChanges(GainModel model)
    {
        (_model, _receivers) = (model, model.ReceiveAntennas);
        (_codewords, _antennas, _slots) = (model.Codebook.Codewords, model.Codebook.TransmitAntennas, model.Codebook.Slots);
        _width = (_receivers + ComplexRows.PerVector - 1) / ComplexRows.PerVector * ComplexRows.PerVector;
        _signals = new ComplexF[model.Graph.Edges * _codewords * _slots * _width];
        (_columns, _noise, _sent) = (new ComplexF[_antennas * _width], new ComplexF[_slots * _width], new ComplexF[_slots * _width]);
        _logRatios = new double[model.Graph.Users * _codewords];
        (_sums, _below) = (new ComplexF[model.Graph.Edges * _sent.Length], new int[model.Graph.Edges]);
        _top = [.. Enumerable.Repeat(None, model.Graph.Resources)];
    }

    /// <param name="symbols">[K].</param>
    /// <param name="gains">The true ones, as <see cref="GainModel"/> lays them out.</param>
    /// <param name="noise">[N, R, Z].</param>
    /// <param name="n0">Its variance.</param>
    [MethodImpl(Compile.Hot)]
    public void Load(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> noise, double n0)
    {
        float scale = (float)(1 / Math.Sqrt(n0));
        Array.Clear(_logRatios);
        for (int edge = 0; edge < _model.Graph.Edges; edge++)
        {
            int user = _model.Graph.UserOf(edge);
            Transpose(gains[(_model.MatrixOf(edge) * _receivers * _antennas)..], _antennas, scale, _columns);
            Transpose(noise[(_model.Graph.ResourceOf(edge) * _receivers * _slots)..], _slots, scale, _noise);
            Array.Clear(_sent);
            AddProduct(_model.Codebook.Codeword(edge, symbols[user]), -1, _sent);
            for (int codeword = 0; codeword < _codewords; codeword++)
            {
                Span<ComplexF> signal = SignalOf(edge, codeword);
                _sent.CopyTo(signal);
                AddProduct(_model.Codebook.Codeword(edge, codeword), 1, signal);
                _logRatios[(user * _codewords) + codeword] += (2.0 * RealDot(_noise, signal)) - RealDot(signal, signal);
            }
        }
    }

    /// <summary>
    /// The log-likelihood ratio of an event against the truth is ℓ = 2 Re⟨w, u⟩ − |u|². This is what one more user's other codeword
    /// adds to that of the event in hand.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public double LogRatio(int user, int codeword)
    {
        double ratio = _logRatios[(user * _codewords) + codeword];
        int edge = _model.Graph.FirstEdgeOf(user);
        foreach (int resource in _model.Graph.ResourcesOf(user))
        {
            if (_top[resource] != None)
            {
                ratio -= 2 * RealDot(SumOf(_top[resource]), SignalOf(edge, codeword));
            }

            edge++;
        }

        return ratio;
    }

    /// <summary>Adds a user to the event in hand.</summary>
    [MethodImpl(Compile.Hot)]
    public void Push(int user, int codeword)
    {
        int edge = _model.Graph.FirstEdgeOf(user);
        foreach (int resource in _model.Graph.ResourcesOf(user))
        {
            SignalOf(edge, codeword).CopyTo(SumOf(edge));
            if (_top[resource] != None)
            {
                ComplexRows.AddScaled(SumOf(edge), ComplexF.One, SumOf(_top[resource]));
            }

            (_below[edge], _top[resource]) = (_top[resource], edge);
            edge++;
        }
    }

    /// <summary>Takes off the user that was added last.</summary>
    public void Pop(int user)
    {
        foreach (int resource in _model.Graph.ResourcesOf(user))
        {
            _top[resource] = _below[_top[resource]];
        }
    }

    /// <summary>Rows are a vector or a few, too short for a call to a library.</summary>
    [MethodImpl(Compile.Inline)]
    private static float RealDot(ReadOnlySpan<ComplexF> left, ReadOnlySpan<ComplexF> right)
    {
        ReadOnlySpan<Vector<float>> first = left.Cast<ComplexF, Vector<float>>(), second = right.Cast<ComplexF, Vector<float>>();
        Vector<float> sum = default;
        for (int index = 0; index < first.Length; index++)
        {
            sum = Vector.MultiplyAddEstimate(first[index], second[index], sum);
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Compile.Inline)]
    private Span<ComplexF> SumOf(int edge) => _sums.AsSpan(edge * _sent.Length, _sent.Length);

    [MethodImpl(Compile.Inline)]
    private Span<ComplexF> SignalOf(int edge, int codeword) =>
        _signals.AsSpan(((edge * _codewords) + codeword) * _sent.Length, _sent.Length);

    [MethodImpl(Compile.Inline)]
    private void Transpose(ReadOnlySpan<ComplexF> matrix, int columns, float scale, Span<ComplexF> transposed)
    {
        for (int receiver = 0; receiver < _receivers; receiver++)
        {
            for (int column = 0; column < columns; column++)
            {
                transposed[(column * _width) + receiver] = scale * matrix[(receiver * columns) + column];
            }
        }
    }

    /// <summary>signal += sign · H·C. Most schemes leave most antennas idle.</summary>
    [MethodImpl(Compile.Inline)]
    private void AddProduct(ReadOnlySpan<ComplexF> codeword, float sign, Span<ComplexF> signal)
    {
        for (int antenna = 0, entry = 0; antenna < _antennas; antenna++)
        {
            for (int slot = 0; slot < _slots; slot++, entry++)
            {
                if (codeword[entry] is not (0, 0))
                {
                    ComplexRows.AddScaled(signal[(slot * _width)..], sign * codeword[entry], _columns.AsSpan(antenna * _width, _width));
                }
            }
        }
    }
}
