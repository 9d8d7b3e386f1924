using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// What each <see cref="Part"/> of a resource puts into its samples under each of its hypotheses: Σ H·C, and for the
/// inner part less Y. So the three add up to the residual in (13). A row is the real or imaginary part of a sample.
/// </summary>
internal sealed class PartSignals<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>The rows after the samples, which <see cref="PartTerms{TLane}"/> fills.</summary>
    public const int SpareRows = 2;

    private readonly Row<int> _edgeOf;
    private readonly Row<Row<Term>> _termsOf;
    private readonly int _receivers, _transmitters, _slots;

    /// <summary>The points of one user, and the sums of a part's later users in turn.</summary>
    private readonly Grid<Sample, Hypothesis, float> _own, _even, _odd;

    public PartSignals(KernelSetup setup, Sockets sockets, SphereLayout layout)
    {
        (_edgeOf, _receivers, _transmitters, _slots) =
            (sockets.EdgeOf, setup.ReceiveAntennas, setup.Codebook.TransmitAntennas, setup.Codebook.Slots);
        _termsOf = setup.Workspace.Copy<Row<Term>>([.. Enumerable.Range(0, setup.Graph.Edges)
            .Select(edge => setup.Workspace.Copy<Term>([.. TermsOf(setup, edge, layout.Projections.CodewordOf(edge).ToArray())]))]);
        int rows = (2 * setup.Samples) + SpareRows, width = (Layout.LanesFor<TLane>(layout.LargestPart + Split.Unroll) + 1) * TLane.Count;
        (Outer, Middle, Inner, _own, _even, _odd) = (NewGrid(), NewGrid(), NewGrid(), NewGrid(), NewGrid(), NewGrid());

        Grid<Sample, Hypothesis, float> NewGrid() => new(setup.Workspace.Zeroed<float>((long)rows * width), rows, width);
    }

    public Grid<Sample, Hypothesis, float> Outer { get; }

    public Grid<Sample, Hypothesis, float> Middle { get; }

    public Grid<Sample, Hypothesis, float> Inner { get; }

    /// <summary>2 × R × Z.</summary>
    public int Coordinates => Inner.Rows - SpareRows;

    [MethodImpl(Compile.Hot)]
    public void Build(ReadOnlySpan<float> gains, ReadOnlySpan<float> observations, FrameScale scale, in Split split)
    {
        TLane.Step(DetectionPhase.Setup, "faded codewords");
        scale = new(InBits(scale.Observation), InBits(scale.Gain));
        AddUp(gains, [], scale, split.Outer, Outer);
        AddUp(gains, [], scale, split.Middle, Middle);
        AddUp(gains, observations, scale, split.Inner, Inner);
    }

    /// <summary>A scale to unit noise, made to give ½|residual|² in bits.</summary>
    [MethodImpl(Compile.Inline)]
    private static float InBits(float scale) => float.MinNative(scale * MathF.Sqrt(2 * Log2Domain.BitsPerNat), float.MaxValue);

    /// <summary>An edge's points in vectors, leaving out those where an antenna is silent throughout, as most are in SM.</summary>
    private static IEnumerable<Term> TermsOf(KernelSetup setup, int edge, int[] codewords)
    {
        Codebook codebook = setup.Codebook;
        return from slot in Enumerable.Range(0, codebook.Slots)
               from vector in codewords.Chunk(TLane.Count).Index()
               from term in Enumerable.Range(0, codebook.TransmitAntennas)
                   .Select(antenna => (Antenna: antenna, Values: Array.ConvertAll(
                       vector.Item, codeword => codebook.Codeword(edge, codeword)[(antenna * codebook.Slots) + slot])))
                   .Where(sent => sent.Values.Any(value => value != default))
                   .DefaultIfEmpty((Antenna: 0, Values: []))
                   .Index()
               select new Term(InLanes(term.Item.Values, setup.CodewordScale), term.Item.Antenna, slot, vector.Index, term.Index == 0);
    }

    private static ComplexLane<TLane> InLanes(ComplexF[] values, float scale)
    {
        ComplexLane<TLane> lanes = default;
        for (int lane = 0; lane < values.Length; lane++)
        {
            (lanes.Real.Lane(lane), lanes.Imaginary.Lane(lane)) = (values[lane].Real * scale, values[lane].Imaginary * scale);
        }

        return lanes;
    }

    [MethodImpl(Compile.Inline)]
    private static void Subtract(ReadOnlySpan<float> observations, float scale, Grid<Sample, Hypothesis, TLane> signals, int vectors)
    {
        for (int row = 0; row < observations.Length; row++)
        {
            TLane observed = TLane.Of(observations[row]) * TLane.Of(scale);
            foreach (ref TLane signal in signals[row].Slice(0, vectors))
            {
                signal -= observed;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void AddUp(
        ReadOnlySpan<float> gains, ReadOnlySpan<float> observations, FrameScale scale, in Part part,
        Grid<Sample, Hypothesis, float> signals)
    {
        if (part.Points.IsEmpty)
        {
            signals.All.Span.Clear();
            return;
        }

        int user = part.Points.Length - 1, hypotheses = part.Points[user];
        Fade(gains, scale.Gain, part.FirstSocket + user, SumsFrom(user, signals));
        Subtract(observations, scale.Observation, SumsFrom(user, signals).As<Hypothesis, TLane>(), Layout.LanesFor<TLane>(hypotheses));
        for (user--; user >= 0; hypotheses *= part.Points[user--])
        {
            Fade(gains, scale.Gain, part.FirstSocket + user, _own);
            AddOwn(part.Points[user], SumsFrom(user + 1, signals), hypotheses, SumsFrom(user, signals));
        }
    }

    [MethodImpl(Compile.Inline)]
    private Grid<Sample, Hypothesis, float> SumsFrom(int user, Grid<Sample, Hypothesis, float> signals) =>
        user == 0 ? signals : user % 2 == 0 ? _even : _odd;

    /// <summary>Writes H·C for each point of a socket's user.</summary>
    [MethodImpl(Compile.Hot)]
    private void Fade(ReadOnlySpan<float> allGains, float scale, int socket, Grid<Sample, Hypothesis, float> signals)
    {
        int edge = _edgeOf[socket], transmitters = _transmitters, perReceiver = 2 * _slots;
        ReadOnlySpan<ComplexF> gains = allGains.Cast<float, ComplexF>().Slice(edge * _receivers * transmitters, _receivers * transmitters);
        Matrix<TLane> vectors = signals.As<Hypothesis, TLane>().FromColumn(0);
        foreach (ref readonly Term term in _termsOf[edge])
        {
            ComplexLane<TLane> sent = term.Sent * TLane.Of(scale);
            Cursor<TLane> reals = vectors.FromRow(2 * term.Slot).Every(perReceiver, _receivers).Column(term.Vector).Walk();
            Cursor<TLane> imaginaries = vectors.FromRow((2 * term.Slot) + 1).Every(perReceiver, _receivers).Column(term.Vector).Walk();
            bool isFirst = term.IsFirst;
            for (int index = term.Antenna; (uint)index < (uint)gains.Length; index += transmitters)
            {
                ref readonly ComplexF entry = ref gains[index];
                ComplexLane<TLane> gain = new(TLane.Of(entry.Real), TLane.Of(entry.Imaginary));
                ref TLane real = ref reals.Next(), imaginary = ref imaginaries.Next();
                ComplexLane<TLane> sum = isFirst ? gain * sent : new ComplexLane<TLane>(real, imaginary).Plus(gain, sent);
                real = sum.Real;
                imaginary = sum.Imaginary;
            }
        }
    }

    /// <summary>sums[point, hypothesis] = own[point] + later[hypothesis]. A last vector may spill into the next row.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddOwn(int points, Grid<Sample, Hypothesis, float> later, int hypotheses, Grid<Sample, Hypothesis, float> sums)
    {
        for (int row = 0; row < Coordinates; row++)
        {
            Row<float> from = later[row], to = sums[row], own = _own[row];
            for (nint point = 0; point < points; point++, to = to.From(hypotheses))
            {
                TLane signal = TLane.Of(own[point]);
                for (nint first = 0; first < hypotheses; first += TLane.Count)
                {
                    to.Store(first, signal + from.Load<TLane>(first));
                }
            }
        }
    }

    /// <summary>What one antenna sends in one slot, for one vector of points, and whether no earlier antenna sends there.</summary>
    private readonly record struct Term(ComplexLane<TLane> Sent, int Antenna, int Slot, int Vector, bool IsFirst);
}
