using System.Numerics;
using NmaDetect.Schemes;

namespace NmaDetect.Tests.Schemes;

public class ConstellationTests
{
    /// <summary>The least distances at unit energy: 2 sin(π/M), 2/√(3 + √3), √(2/3) and 2 sin(π/7) √(8/7).</summary>
    [Theory]
    [InlineData("psk", 8, 0.765367)]
    [InlineData("psk", 32, 0.196034)]
    [InlineData("star", 8, 0.919402)]
    [InlineData("hollow", 8, 0.816497)]
    [InlineData("circular", 8, 0.927682)]
    public void A_shape_has_unit_energy_its_least_distance_and_its_symmetry(string name, int order, double distance)
    {
        Constellation shape = Constellation.Named(name, order);
        Complex[] errors = [.. from one in shape.Points from other in shape.Points where one != other select one - other];
        Complex turn = Complex.FromPolarCoordinates(1, 2 * Math.PI / shape.Turns);

        Assert.Equal(order * (order - 1), errors.Length);
        Assert.Equal(1, shape.Points.Average(point => point.Magnitude * point.Magnitude), 1e-12);
        Assert.Equal(distance, errors.Min(error => error.Magnitude), 1e-6);
        Assert.All(errors.Take(56), error => Assert.Contains(errors, other => Complex.Abs(other - (turn * error)) < 1e-9));
    }

    [Theory]
    [InlineData("psk")]
    [InlineData("star")]
    [InlineData("hollow")]
    [InlineData("circular")]
    public void No_labelling_has_a_lower_union_bound_at_diversity_4(string name)
    {
        Complex[] points = Constellation.Named(name, 8).Points;
        (int One, int Other, double Pep)[] pairs =
        [
            .. from one in Enumerable.Range(0, 8)
               from other in Enumerable.Range(0, one)
               select (one, other, Math.Pow(Complex.Abs(points[one] - points[other]), -8)),
        ];
        double Bound(int[] labels) => pairs.Sum(pair => pair.Pep * int.PopCount(labels[pair.One] ^ labels[pair.Other]));
        double Best(int[] labels) =>
            labels.Length == 8 ? Bound(labels) : Enumerable.Range(0, 8).Except(labels).Min(next => Best([.. labels, next]));

        Assert.Equal(Best([0]), Bound([0, 1, 2, 3, 4, 5, 6, 7]), 1e-9);
    }
}
