using System.Numerics;
using System.Text.RegularExpressions;
using NmaDetect.Simulation.Files;
using static NmaDetect.Files.Tests.Codebooks.RandomCodebooks;

namespace NmaDetect.Files.Tests.Codebooks;

/// <summary>An array is read rightly or refused, and a refusal offers the flag that reads it rightly.</summary>
public sealed partial class ReadingPropertyTests : FileTest
{
    private static readonly int[] Orders = [2, 4, 4, 8, 16];

    [Theory]
    [InlineData(2, "raw")]
    [InlineData(3, "centred")]
    [InlineData(2, "normalised")]
    [InlineData(0, "raw")]
    [InlineData(0, "normalised")]
    public void A_sparse_overloaded_codebook_is_never_misread_and_mostly_needs_no_flag(int degree, string values)
    {
        Random random = new(degree + values.Length);
        int refused = 0;
        for (int trial = 0; trial < 10; trial++)
        {
            int resources = random.Next(4, 9), users = random.Next(resources + 1, (2 * resources) + 2);
            Codebook codebook = Draw(RandomGraph(users, resources, degree, random), values, random);
            refused += Permutations("KMN").Count(axes => !IsReadUnasked(codebook, Arrange(codebook, axes)));
            foreach ((int[] shape, ComplexF[] stored) in Permutations("KMN").Select(axes => Arrange(codebook, axes)))
            {
                IsReadUnasked(codebook, ([shape[0] * shape[1], shape[2]], stored));
                IsReadUnasked(codebook, ([shape[0], shape[1] * shape[2]], stored));
            }
        }

        Assert.InRange(refused, 0, degree > 0 ? 0 : 6);
    }

    /// <summary>Its transpose has more users than resources. Only users that are alike can show which of the two is meant.</summary>
    [Theory]
    [InlineData(2, "raw")]
    [InlineData(2, "centred")]
    [InlineData(0, "normalised")]
    public void A_codebook_of_fewer_users_than_resources_is_not_taken_for_its_transpose(int degree, string values)
    {
        Random random = new(degree + values.Length);
        for (int trial = 0; trial < 10; trial++)
        {
            int users = random.Next(3, 8), resources = random.Next(users + 1, 2 * users);
            Codebook codebook = Draw(RandomGraph(users, resources, degree, random), values, random);
            Assert.All(Permutations("KMN"), axes => IsReadUnasked(codebook, Arrange(codebook, axes)));
        }
    }

    [Fact]
    public void A_dense_overloaded_codebook_needs_no_flag_if_it_is_centred()
    {
        Random random = new(1);
        for (int resources = 2; resources < 7; resources++)
        {
            Codebook codebook = Draw(Dense(resources + random.Next(1, 5), resources), "centred", random);
            Assert.All(Permutations("KMN"), axes => Assert.True(IsReadUnasked(codebook, Arrange(codebook, axes))));
        }
    }

    /// <summary>NMKT is also a codebook of few users in our own order, KMNT.</summary>
    [Fact]
    public void A_sparse_codebook_with_antennas_needs_a_flag_in_one_order_alone()
    {
        Random random = new(2);
        for (int antennas = 2; antennas < 5; antennas++)
        {
            Codebook codebook = Draw(RandomGraph(antennas + 4, 4, 2, random), "centred", random, antennas);
            Assert.Equal(["NMKT"], Permutations("KMNT").Where(axes => !IsReadUnasked(codebook, Arrange(codebook, axes))));
        }
    }

    [Fact]
    public void Space_shift_keying_needs_no_flag_though_its_values_are_all_positive()
    {
        Codebook codebook = NmaDetect.Codebooks.SpatialModulation(NmaDetect.Graphs.Distributed(24, 16, 2), 4, order: 1);
        Assert.True(IsReadUnasked(codebook, Arrange(codebook, "KMNT")));
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("real noise")]
    [InlineData("noise with holes")]
    [InlineData("phases")]
    [InlineData("bits")]
    [InlineData("counts")]
    [InlineData("probabilities on a graph")]
    [InlineData("their logarithms")]
    public void An_array_that_is_no_codebook_is_refused_even_under_the_name_of_one(string kind)
    {
        Random random = new(kind.Length);
        for (int trial = 0; trial < 40; trial++)
        {
            int[] shape = [.. random.GetItems([3, 4, 4, 5, 6, 8, 12], random.Next(1, 4)), Orders[trial % Orders.Length]];
            int rows = shape[..^1].Aggregate((product, length) => product * length);
            Complex[] values = [.. Enumerable.Range(0, rows).SelectMany(_ => Row(kind, shape[^1], random))];

            // Values of one sign on a graph may be an optical codebook, so a name lets logarithms pass.
            string name = trial % 2 == 0 && kind != "their logarithms" ? "CB" : "";
            StoredArray array = StoredArray.Of(name, shape, values);
            Assert.Throws<InvalidDataException>(() => new CodebookArray(array, null, VariableNames.StandingOf(name, true)).Decide());
        }
    }

    private static IEnumerable<Complex> Row(string kind, int length, Random random)
    {
        double[] sizes = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
        int isEdge = random.Next(2);
        return sizes.Select(size => kind switch
        {
            "noise" => Complex.FromPolarCoordinates(size, 7 * random.NextDouble()),
            "real noise" => size - 0.5,
            "noise with holes" => Complex.FromPolarCoordinates(size * random.Next(2), 7 * random.NextDouble()),
            "phases" => Complex.FromPolarCoordinates(1, 7 * size),
            "bits" => Math.Round(size),
            "counts" => Math.Round(9 * size),
            "probabilities on a graph" => isEdge * size / sizes.Sum(),
            _ => isEdge * Math.Log(size / sizes.Sum()),
        });
    }

    private static Codebook Draw(FactorGraph graph, string values, Random random, int antennas = 1)
    {
        Codebook raw = RandomCodebook(graph, Orders[random.Next(Orders.Length)], random, antennas: antennas);
        return values == "raw" ? raw : Centred(raw, normalise: values == "normalised");
    }

    private static bool IsReadUnasked(Codebook codebook, (int[] Shape, ComplexF[] Values) stored)
    {
        StoredArray array = StoredArray.Of("", stored.Shape, stored.Values.Select(value => (Complex)value));
        try
        {
            AssertSame(codebook, CodebookFile.Load(array, new()));
            return true;
        }
        catch (InvalidDataException refusal)
        {
            string sizes = $"{codebook.Graph.Users} users, {codebook.Graph.Resources} resources, {codebook.Codewords} codewords";
            IEnumerable<Codebook> offered = Offer().Matches(refusal.Message)
                .Where(offer => offer.Groups[2].Value.StartsWith(sizes, StringComparison.Ordinal))
                .Select(offer => CodebookFile.Load(array, new() { Axes = offer.Groups[1].Value }));
            bool isOffered = offered.Any(other => other.Values.SequenceEqual(codebook.Values));
            Assert.True(isOffered || refusal.Message.EndsWith('…'), $"{sizes}: {refusal.Message}");
            return false;
        }
    }

    [GeneratedRegex(@"--axes (\S+) for ([^;.]+)")]
    private static partial Regex Offer();
}
