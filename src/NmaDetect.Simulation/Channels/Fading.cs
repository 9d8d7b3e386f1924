using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Channels;

/// <summary>Draws independent fades of a channel on the edges of a graph. Each user has a channel of its own. One per thread.</summary>
internal sealed class Fading
{
    /// <summary>The Gaussians of one source that are drawn at a time: few enough to be still in the cache when they are used.</summary>
    private const int Batch = 128;

    /// <summary>The most resources of a user for which a Cholesky factor is worked out.</summary>
    private const int LargestFactor = 8;

    private readonly Channel _channel;
    private readonly FactorGraph _graph;
    private readonly int _antennaPairs;

    /// <summary>For each user, the [resources, sources] matrix that turns independent Gaussians into its multipath gains.</summary>
    private readonly ComplexF[][] _mixing = [];

    /// <summary>[sources, <see cref="Batch"/>].</summary>
    private readonly ComplexF[] _sources;

    /// <summary>A batch of the gains of one edge.</summary>
    private readonly ComplexF[] _mixed = new ComplexF[Batch];

    /// <summary>One for each end whose antennas correlate.</summary>
    private readonly List<AntennaCorrelation> _correlations = [];

    /// <param name="channel">The statistics.</param>
    /// <param name="graph">The resources of each user.</param>
    /// <param name="receiveAntennas">R.</param>
    /// <param name="transmitAntennas">T.</param>
    public Fading(Channel channel, FactorGraph graph, int receiveAntennas, int transmitAntennas)
    {
        (_channel, _graph, _antennaPairs) = (channel, graph, receiveAntennas * transmitAntennas);
        _sources = new ComplexF[channel.Taps * Batch];
        if (channel.Kind == ChannelKind.Multipath)
        {
            Limits.Check((long)graph.Edges * channel.Taps, Limits.Values, "edges × taps", "Use fewer taps, or the rayleigh channel.");
            _mixing = [.. Enumerable.Range(0, graph.Users).Select(MixingOf)];
        }

        if (channel.RxCorrelation > 0)
        {
            _correlations.Add(new(channel.RxCorrelation, receiveAntennas, stride: transmitAntennas));
        }

        if (channel.TxCorrelation > 0)
        {
            _correlations.Add(new(channel.TxCorrelation, transmitAntennas, stride: 1));
        }
    }

    public int GainsPerFrame => _graph.Edges * _antennaPairs;

    /// <summary>The channel of one receiver on every resource, whose gains are [N, R, T].</summary>
    public static Fading OnAllResources(Channel channel, int receiveAntennas, int transmitAntennas) =>
        new(channel, new(channel.Resources, [[.. Enumerable.Range(0, channel.Resources)]]), receiveAntennas, transmitAntennas);

    /// <summary>Fills the gains of any number of frames, as [F, edges, R, T].</summary>
    public void Draw(RandomStream random, Span<ComplexF> gains)
    {
        switch (_channel.Kind)
        {
            case ChannelKind.Awgn:
                gains.Fill(ComplexF.One);
                return;
            case ChannelKind.Rayleigh:
                random.FillGaussian(gains);
                break;
            default:
                for (int user = 0; user < _graph.Users; user++)
                {
                    DrawMultipath(user, random, gains);
                }

                break;
        }

        foreach (AntennaCorrelation correlation in _correlations)
        {
            correlation.Apply(gains);
        }

        if (_channel.KFactor > 0)
        {
            AddSteadyPart(gains);
        }
    }

    /// <summary>Turns true gains into the receiver's estimates, H + ρΩ.</summary>
    public void AddEstimationError(RandomStream random, Span<ComplexF> gains)
    {
        for (int first = 0; _channel.EstimationError > 0 && first < gains.Length; first += Batch)
        {
            Span<ComplexF> error = _sources.AsSpan(0, Math.Min(Batch, gains.Length - first));
            random.FillGaussian(error, _channel.EstimationError * _channel.EstimationError);
            Span<float> estimate = gains.Slice(first, error.Length).Cast<ComplexF, float>();
            TensorPrimitives.Add(estimate, error.Cast<ComplexF, float>(), estimate);
        }
    }

    /// <summary>Rician fading: √share + √(1 − share) · g.</summary>
    private void AddSteadyPart(Span<ComplexF> gains)
    {
        _mixed.AsSpan().Fill(new((float)Math.Sqrt(_channel.SteadyShare), 0));
        ReadOnlySpan<float> steady = _mixed.AsSpan().Cast<ComplexF, float>();
        float scattered = (float)Math.Sqrt(1 - _channel.SteadyShare);
        for (int first = 0; first < gains.Length; first += Batch)
        {
            Span<float> parts = gains.Slice(first, Math.Min(Batch, gains.Length - first)).Cast<ComplexF, float>();
            TensorPrimitives.MultiplyAdd(parts, scattered, steady[..parts.Length], parts);
        }
    }

    /// <summary>The vectors run over all (frame, pair of antennas) of a user, so they are full even with one antenna.</summary>
    [MethodImpl(Compile.Hot)]
    private void DrawMultipath(int user, RandomStream random, Span<ComplexF> gains)
    {
        int sources = SourcesOf(user), edges = _graph.ResourcesOf(user).Length, length = gains.Length / _graph.Edges;
        ReadOnlySpan2D<ComplexF> mixing = new(_mixing[user], edges, sources);
        for (int first = 0; first < length; first += Batch)
        {
            random.FillGaussian(_sources.AsSpan(0, sources * Batch));
            ReadOnlySpan<ComplexF> mixed = _mixed.AsSpan(0, Math.Min(Batch, length - first));
            for (int edge = 0; edge < edges; edge++)
            {
                Mix(mixing.GetRowSpan(edge));
                Scatter(mixed, first, gains[((_graph.FirstEdgeOf(user) + edge) * _antennaPairs)..]);
            }
        }
    }

    /// <summary>mixed[i] = Σ_s weights[s] · sources[s, i], for a whole batch.</summary>
    [MethodImpl(Compile.Hot)]
    private void Mix(ReadOnlySpan<ComplexF> weights)
    {
        Span<ComplexF> mixed = _mixed.AsSpan(0, Batch);
        mixed.Clear();
        for (int source = 0; source < weights.Length; source++)
        {
            ComplexRows.AddScaled(mixed, weights[source], _sources.AsSpan(source * Batch, Batch));
        }
    }

    /// <summary>Copies a run of an edge's [F, R, T] gains, from the given one on, to their places in the frames.</summary>
    [MethodImpl(Compile.Hot)]
    private void Scatter(ReadOnlySpan<ComplexF> values, int first, Span<ComplexF> fromEdgeOn)
    {
        (int pairs, int frameStride) = (_antennaPairs, GainsPerFrame);
        int row = first / pairs * frameStride;
        if (pairs == 1)
        {
            for (int index = 0; index < values.Length; index++, row += frameStride)
            {
                fromEdgeOn[row] = values[index];
            }

            return;
        }

        for (int pair = first % pairs; !values.IsEmpty; pair = 0, row += frameStride)
        {
            int run = Math.Min(pairs - pair, values.Length);
            values[..run].CopyTo(fromEdgeOn[(row + pair)..]);
            values = values[run..];
        }
    }

    /// <summary>A user on fewer resources than there are taps needs only one Gaussian for each resource.</summary>
    private int SourcesOf(int user) =>
        _graph.ResourcesOf(user).Length is var resources and <= LargestFactor ? Math.Min(resources, _channel.Taps) : _channel.Taps;

    private ComplexF[] MixingOf(int user)
    {
        int[] resources = _graph.ResourcesOf(user).ToArray();
        IEnumerable<Complex> matrix = SourcesOf(user) == _channel.Taps
            ? resources.SelectMany(resource => Enumerable.Range(0, _channel.Taps).Select(tap => _channel.TapResponse(resource, tap)))
            : CholeskyFactor(resources).Cast<Complex>();
        return [.. matrix.Select(value => (ComplexF)value)];
    }

    /// <summary>The lower triangle F with F·Fᴴ = the covariance of the gains, which may be nearly singular.</summary>
    private Complex[,] CholeskyFactor(int[] resources)
    {
        Complex[,] factor = new Complex[resources.Length, resources.Length];
        for (int row = 0; row < resources.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Complex rest = _channel.Correlation(resources[row], resources[column]);
                for (int inner = 0; inner < column; inner++)
                {
                    rest -= factor[row, inner] * Complex.Conjugate(factor[column, inner]);
                }

                factor[row, column] = column == row ? Math.Sqrt(Math.Max(rest.Real, 0))
                    : factor[column, column].Real > 1e-5 ? rest / factor[column, column] : 0;
            }
        }

        return factor;
    }
}
