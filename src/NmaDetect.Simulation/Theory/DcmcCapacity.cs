using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Theory;

/// <summary>
/// The capacity of the discrete-input continuous-output memoryless channel that a user has when alone, with equally likely codewords
/// and gains known to the receiver. In bits a codeword, averaged over the users.
/// </summary>
internal sealed class DcmcCapacity
{
    private const int UsualSamples = 200_000;
    private const int FewestFrames = 32;

    /// <summary>Terms that are kept, one for each codeword of each draw, and by default.</summary>
    private const int MostTerms = 1 << 25, UsualTerms = 1 << 23;

    /// <summary>Products of a gain and a codeword entry, and by default.</summary>
    private const long MostWork = 1L << 36, UsualWork = 1L << 30;

    private readonly Codebook _codebook;
    private readonly int _receiveAntennas;

    /// <summary>H · C for each codeword on the edge in hand, as [M, R, Z].</summary>
    private readonly Complex[] _received;

    public DcmcCapacity(Codebook codebook, int receiveAntennas, Channel channel, int samples, long seed)
    {
        (_codebook, _receiveAntennas) = (codebook, receiveAntennas);
        FactorGraph graph = codebook.Graph;
        int frames = Math.Max(FewestFrames, (samples + graph.Users - 1) / graph.Users);
        if (frames * TermsPerFrame(codebook) > MostTerms || frames * WorkPerFrame(codebook, receiveAntennas) > MostWork)
        {
            throw new NotSupportedException(
                $"{(long)frames * graph.Users} samples of this codebook are past the limit for a capacity. Use fewer samples or users.");
        }

        _received = new Complex[codebook.Codewords * receiveAntennas * codebook.Slots];
        double[] sharesOfEdges = [.. Enumerable.Range(0, graph.Edges).Select(edge => 1.0 / graph.Users / Spread(edge))];
        OneSubcarrier = new(frames, sharesOfEdges, codebook.Codewords);
        WholeCodeword = new(frames, [.. Enumerable.Repeat(1.0 / graph.Users, graph.Users)], codebook.Codewords);
        Draw(frames, new(channel, graph, receiveAntennas, codebook.TransmitAntennas), new(seed));
    }

    /// <summary>As in (44) of Xiang, Liu, Yang and Hanzo: the receiver sees one of d subcarriers, at d times the energy.</summary>
    public Equivocation OneSubcarrier { get; }

    /// <summary>The receiver sees all the user's subcarriers.</summary>
    public Equivocation WholeCodeword { get; }

    public static int DefaultSamples(Codebook codebook, int receiveAntennas)
    {
        long frames = Math.Min(UsualTerms / TermsPerFrame(codebook), UsualWork / WorkPerFrame(codebook, receiveAntennas));
        return (int)Math.Min(UsualSamples, codebook.Graph.Users * Math.Max(FewestFrames, frames));
    }

    public CapacityPoint At(ResultPoint level)
    {
        (double bits, double margin) = At(OneSubcarrier, level.N0);
        (double codewordBits, double codewordMargin) = At(WholeCodeword, level.N0);
        return new()
        {
            SnrDb = level.SnrDb,
            Ebn0Db = level.Ebn0Db,
            N0 = level.N0,
            Capacity = bits,
            CapacityMargin = margin,
            CapacityCodeword = codewordBits,
            CapacityCodewordMargin = codewordMargin,
        };
    }

    /// <summary>The capacity, and the half-width of its 95% interval.</summary>
    public (double Bits, double Margin) At(Equivocation view, double n0)
    {
        (double lacking, double margin) = view.At(n0);
        return (Math.Clamp(_codebook.BitsPerCodeword - lacking, 0, _codebook.BitsPerCodeword), margin);
    }

    /// <summary>The n0 at which the capacity is a given rate, or null if none within 100 dB of a user's energy gives it.</summary>
    public double? NoiseAt(Equivocation view, double rate)
    {
        double[] energies = [.. Enumerable.Range(0, _codebook.Graph.Users).Select(_codebook.EnergyOf).Where(energy => energy > 0)];
        (double least, double most) = (Math.Truncate(Math.Log10(energies.Min())) - 10, Math.Truncate(Math.Log10(energies.Max())) + 10);
        return Brent.TryFindRoot(Excess, least, most, accuracy: 1e-5, maxIterations: 60, out double root) ? Math.Pow(10, root) : null;

        double Excess(double bels) => At(view, Math.Pow(10, bels)).Bits - rate;
    }

    private static long TermsPerFrame(Codebook codebook) => (long)(codebook.Graph.Edges + codebook.Graph.Users) * codebook.Codewords;

    private static long WorkPerFrame(Codebook codebook, int receiveAntennas) => (long)codebook.Values.Length * receiveAntennas;

    private int Spread(int edge) => _codebook.Graph.ResourcesOf(_codebook.Graph.UserOf(edge)).Length;

    private void Draw(int frames, Fading fading, RandomStream random)
    {
        FactorGraph graph = _codebook.Graph;
        int gainsPerEdge = _receiveAntennas * _codebook.TransmitAntennas, samplesPerEdge = _receiveAntennas * _codebook.Slots;
        (ComplexF[] gains, ComplexF[] noise) = (new ComplexF[graph.Edges * gainsPerEdge], new ComplexF[graph.Edges * samplesPerEdge]);
        int[] sent = new int[graph.Users];
        for (int frame = 0; frame < frames; frame++)
        {
            random.FillBits(sent, _codebook.BitsPerCodeword);
            fading.Draw(random, gains);
            random.FillGaussian(noise);
            for (int edge = 0; edge < graph.Edges; edge++)
            {
                Receive(edge, gains.AsSpan(edge * gainsPerEdge, gainsPerEdge));
                Compare(frame, edge, sent[graph.UserOf(edge)], noise.AsSpan(edge * samplesPerEdge, samplesPerEdge));
            }
        }
    }

    private void Receive(int edge, ReadOnlySpan<ComplexF> gains)
    {
        (int transmitAntennas, int slots) = (_codebook.TransmitAntennas, _codebook.Slots);
        Array.Clear(_received);
        for (int codeword = 0; codeword < _codebook.Codewords; codeword++)
        {
            ReadOnlySpan<ComplexF> matrix = _codebook.Codeword(edge, codeword);
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                Complex value = matrix[entry];
                for (int antenna = 0; value != Complex.Zero && antenna < _receiveAntennas; antenna++)
                {
                    _received[(((codeword * _receiveAntennas) + antenna) * slots) + (entry % slots)] +=
                        value * gains[(antenna * transmitAntennas) + (entry / slots)];
                }
            }
        }
    }

    /// <summary>Sets every codeword against the sent one.</summary>
    private void Compare(int frame, int edge, int sentCodeword, ReadOnlySpan<ComplexF> noise)
    {
        int user = _codebook.Graph.UserOf(edge), spread = Spread(edge);
        ReadOnlySpan<Complex> sent = _received.AsSpan(sentCodeword * noise.Length, noise.Length);
        for (int codeword = 0; codeword < _codebook.Codewords; codeword++)
        {
            double distance = 0, projection = 0;
            for (int sample = 0; sample < noise.Length; sample++)
            {
                Complex difference = sent[sample] - _received[(codeword * noise.Length) + sample];
                distance += difference.MagnitudeSquared();
                projection += 2 * ((difference.Real * noise[sample].Real) + (difference.Imaginary * noise[sample].Imaginary));
            }

            WholeCodeword.Add(frame, user, codeword, distance, projection);
            OneSubcarrier.Add(frame, edge, codeword, spread * distance, Math.Sqrt(spread) * projection);
        }
    }
}
