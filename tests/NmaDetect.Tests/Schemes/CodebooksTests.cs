using System.Numerics;
using NmaDetect.Schemes;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Tests.Schemes;

public class CodebooksTests
{
    private static readonly FactorGraph Small = Graphs.Distributed(6, 4);

    public static TheoryData<string> Names => [.. NamedScheme.All.Select(scheme => scheme.Name)];

    [Theory]
    [InlineData("scma", 1, 4)]
    [InlineData("sm", 4, 4)]
    [InlineData("stc-gsm", 6, 2)]
    [InlineData("sstfs", 4, 2)]
    public void A_codebook_is_the_golden_one_up_to_its_spreading_values(string name, int antennas, int order)
    {
        using FramesFile file = FramesFile.Open(Path.Combine(AppContext.BaseDirectory, "golden", $"{name}.npz"));
        Codebook golden = file.Codebook;
        Codebook built = NamedScheme.Find(name)!.FromQam?.Invoke(golden.Graph, antennas, Constellation.Rectangular(order), Spreading.Real)
            ?? Codebooks.Competition().Scaled(Math.Sqrt(2.0 / 3));
        for (int edge = 0; edge < golden.Graph.Edges; edge++)
        {
            Complex[] expected = OnEdge(golden, edge), actual = OnEdge(built, edge);
            int first = Array.FindIndex(expected, value => value != 0);
            Complex phase = name == "scma" ? 1 : Complex.FromPolarCoordinates(1, (expected[first] / actual[first]).Phase);
            Assert.Equal(golden.Graph.ResourceOf(edge), built.Graph.ResourceOf(edge));
            Assert.All(expected.Zip(actual), pair => Assert.InRange((pair.First - (phase * pair.Second)).Magnitude, 0, 1e-4));
        }
    }

    [Fact]
    public void A_scheme_knows_whether_its_codewords_span_slots() =>
        Assert.All(NamedScheme.All, scheme => Assert.Equal(scheme.Create(users: 6, resources: 4).Slots > 1, scheme.SpansSlots));

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_user_sends_unit_energy_per_slot_in_distinct_codewords(string name)
    {
        Codebook codebook = NamedScheme.Find(name)!.Create(users: 9, resources: 6, spreading: Spreading.Rotated);
        Assert.All(Enumerable.Range(0, 9), user => Assert.Equal(codebook.Slots, codebook.EnergyOf(user), 1e-5));
        IEnumerable<Complex[]> matrices = OnEdge(codebook, 0).Chunk(codebook.TransmitAntennas * codebook.Slots);
        Assert.Equal(codebook.Codewords, matrices.DistinctBy(matrix => string.Concat(matrix)).Count());
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [InlineData(4, 4)]
    [InlineData(6, 8)]
    [InlineData(7, 16)]
    [InlineData(16, 64)]
    public void Antenna_bits_choose_among_distinct_pairs(int antennas, int pairs)
    {
        Assert.Equal(
            pairs,
            AntennaSets.For(antennas, 2).Where(set => set[0] < set[1] && set[1] < antennas).DistinctBy(set => (set[0], set[1])).Count());
        Assert.Equal(4 * pairs, Codebooks.StcGsm(Small, antennas, 2).Codewords);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(64)]
    public void Nearest_QAM_points_differ_in_one_bit(int order)
    {
        Complex[] points = Qam.Points(order);
        (int Labels, double Distance)[] pairs =
            [.. Pairs(order).Select(pair => (pair.A ^ pair.B, (points[pair.A] - points[pair.B]).Magnitude))];
        double nearest = pairs.Min(pair => pair.Distance);
        Assert.All(pairs.Where(pair => pair.Distance < nearest * 1.01), pair => Assert.True(int.IsPow2(pair.Labels)));
        Assert.Equal(1, points.Average(point => point.Magnitude * point.Magnitude), 1e-12);
    }

    [Fact]
    public void Order_1_is_space_shift_keying_and_one_antenna_is_sparse_CDMA()
    {
        Assert.Equal(
            [1, 0, 0, 1], OnEdge(Codebooks.SpatialModulation(Small, 2, 1), 0).Select(value => Math.Round(2 * (value * value).Real)));
        Assert.Equal([1, -1], OnEdge(Codebooks.SpatialModulation(Small, 1, 2), 0).Select(value => Math.Sign(value.Real)));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    public void A_generated_SCMA_codebook_has_fewer_close_pairs_than_repeated_QAM(int order)
    {
        static double Closeness(Codebook codebook)
        {
            Complex[] first = OnEdge(codebook, 0), second = OnEdge(codebook, 1);
            return Pairs(first.Length).Sum(pair =>
                int.PopCount(pair.A ^ pair.B)
                * Math.Pow(((first[pair.A] - first[pair.B]) * (second[pair.A] - second[pair.B])).Magnitude, -2));
        }

        Assert.InRange(Closeness(Codebooks.Scma(Small, order)) / Closeness(Codebooks.SpatialModulation(Small, 1, order)), 0, 1.0001);
    }

    [Theory]
    [InlineData(6, 4, 2)]
    [InlineData(6, 4, 4)]
    [InlineData(3, 2, 16)]
    [InlineData(10, 5, 2)]
    public void Generated_SCMA_codewords_add_up_to_distinct_signals_without_fading(int users, int resources, int order)
    {
        Codebook codebook = Codebooks.Scma(Graphs.Distributed(users, resources), order);
        int hypotheses = (int)Math.Pow(order, users);
        Assert.Equal(hypotheses, Enumerable.Range(0, hypotheses).DistinctBy(hypothesis =>
        {
            Complex[] sum = new Complex[resources];
            for (int edge = 0; edge < codebook.Graph.Edges; edge++)
            {
                int codeword = (hypothesis >> (codebook.Graph.UserOf(edge) * codebook.BitsPerCodeword)) % order;
                sum[codebook.Graph.ResourceOf(edge)] += codebook.Codeword(edge, codeword)[0];
            }

            return string.Concat(sum.Select(value => ((int)Math.Round(50 * value.Real), (int)Math.Round(50 * value.Imaginary))));
        }).Count());
    }

    [Fact]
    public void Nonsense_is_refused_with_its_cause()
    {
        Assert.Contains("power of two", Assert.Throws<ArgumentException>(() => Codebooks.SpatialModulation(Small, 4, 5)).Message);
        Assert.Contains("power of two", Assert.Throws<ArgumentException>(() => Codebooks.SpatialModulation(Small, 6, 4)).Message);
        Assert.Contains("no bits", Assert.Throws<ArgumentException>(() => Codebooks.SpatialModulation(Small, 1, 1)).Message);
        Assert.Contains("at least 2", Assert.Throws<ArgumentOutOfRangeException>(() => Codebooks.StcGsm(Small, 1, 2)).Message);
        Assert.Contains("2, 4, 8 or 16", Assert.Throws<ArgumentException>(() => Codebooks.Scma(Small, 32)).Message);
        Assert.Contains("limit", Assert.Throws<NotSupportedException>(() => Codebooks.StcGsm(Small, 64, 1024)).Message);
        Assert.Throws<ArgumentException>(() => Codebooks.SmScma(Codebooks.StcGsm(Small, 2, 2), 2));
    }

    private static IEnumerable<(int A, int B)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second)));

    private static Complex[] OnEdge(Codebook codebook, int edge) =>
        [.. Enumerable.Range(0, codebook.Codewords).SelectMany(index => codebook.Codeword(edge, index).ToArray())
            .Select(value => (Complex)value)];
}
