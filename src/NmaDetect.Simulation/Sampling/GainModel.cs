using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// The gains of a link as one Gaussian vector: its mean, and its covariance over resources, transmit antennas and receive antennas.
/// The receive antennas are turned into <i>modes</i>, the eigenvectors of their correlation, which fade independently. Immutable.
/// </summary>
internal sealed class GainModel
{
    private const double SteadyShare = 0.75;

    private readonly Complex[] _overResources;
    private readonly double[] _overAntennas;

    /// <summary>For each resource, the subcarrier whose gains it has; or null if each has its own.</summary>
    private int[]? _subcarrierOf;

    public GainModel(Link link)
    {
        Channel channel = link.Channel;
        (Codebook, ReceiveAntennas, IsShared) = (link.Codebook, link.ReceiveAntennas, link is Broadcast);
        (Mean, Fades) = (Math.Sqrt(channel.SteadyShare), channel.SteadyShare < 1);
        _overResources = [.. Enumerable.Range(0, Graph.Resources).Select(gap => (1 - channel.SteadyShare) * channel.Correlation(gap, 0))];
        _overAntennas = [.. Enumerable.Range(0, Codebook.TransmitAntennas).Select(gap => Math.Pow(channel.TxCorrelation, gap))];
        if (Fades && channel.RxCorrelation != 0)
        {
            Evd<double> modes = Matrix<double>.Build
                .Dense(ReceiveAntennas, ReceiveAntennas, (first, second) => Math.Pow(channel.RxCorrelation, Math.Abs(first - second)))
                .Evd(Symmetricity.Symmetric);
            ModeVectors = modes.EigenVectors.ToArray();
            Modes = [.. modes.EigenVectors.ColumnSums()
                .Select((sum, mode) => new Mode(Math.Max(modes.EigenValues[mode].Real, 0), Count: 1, sum * sum))];
        }
        else
        {
            Modes = [new(Power: 1, ReceiveAntennas, SteadyPower: ReceiveAntennas)];
        }
    }

    public Codebook Codebook { get; }

    public FactorGraph Graph => Codebook.Graph;

    public int ReceiveAntennas { get; }

    /// <summary>Whether all users have one channel, as on a downlink. Gains are then [N, R, T], and otherwise [edges, R, T].</summary>
    public bool IsShared { get; }

    public int GainsPerFrame => (IsShared ? Graph.Resources : Graph.Edges) * ReceiveAntennas * Codebook.TransmitAntennas;

    /// <summary>The mean of every gain.</summary>
    public double Mean { get; }

    public bool Fades { get; }

    /// <summary>Whether the gains are mostly their mean.</summary>
    public bool IsSteady => Mean * Mean >= SteadyShare;

    /// <summary>Whether users have the same gains, or nearly. Their changes can then cancel at any SNR.</summary>
    public bool HasCommonGains => IsShared || IsSteady;

    /// <summary>The energy of the strongest user's codewords.</summary>
    public double MostEnergy => Enumerable.Range(0, Graph.Users).Max(Codebook.EnergyOf);

    /// <summary>The part of that which fades.</summary>
    public double ScatteredEnergy => (1 - (Mean * Mean)) * MostEnergy;

    public bool HasTxCorrelation => _overAntennas is [_, not 0, ..];

    /// <summary>The modes in order, those of one power together.</summary>
    public Mode[] Modes { get; }

    /// <summary>[antennas, modes], or null where the antennas are independent and so are the modes themselves.</summary>
    public double[,]? ModeVectors { get; }

    /// <summary>Which [R, T] matrix of a frame's gains an edge has.</summary>
    public int MatrixOf(int edge) => IsShared ? Graph.ResourceOf(edge) : edge;

    /// <summary>The covariance of one pair of antennas on two resources.</summary>
    public Complex Covariance(int first, int second)
    {
        int gap = _subcarrierOf is null ? first - second : _subcarrierOf[first] - _subcarrierOf[second];
        return gap >= 0 ? _overResources[gap] : Complex.Conjugate(_overResources[-gap]);
    }

    /// <summary>The model of a lone user whose edges have the gains of other subcarriers.</summary>
    public GainModel On(ReadOnlySpan<int> subcarriers)
    {
        GainModel moved = (GainModel)MemberwiseClone();
        moved._subcarrierOf = new int[Graph.Resources];
        for (int edge = 0; edge < subcarriers.Length; edge++)
        {
            moved._subcarrierOf[Graph.ResourceOf(edge)] = subcarriers[edge];
        }

        return moved;
    }

    public double TxCorrelation(int first, int second) => _overAntennas[Math.Abs(first - second)];

    /// <param name="Power">The eigenvalue.</param>
    /// <param name="Count">How many modes have it.</param>
    /// <param name="SteadyPower">What they get together of a mean that is 1 at every antenna.</param>
    internal readonly record struct Mode(double Power, int Count, double SteadyPower);
}
