using System.Numerics;
using NmaDetect.Schemes;

namespace NmaDetect.Tests.Schemes;

public class OrthogonalDesignTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_rows_are_orthogonal_and_have_equal_energies(int antennas)
    {
        OrthogonalDesign code = new(antennas);
        Complex[] symbols = ((Complex[])[new(0.3, -1), new(2, 0.7), new(-0.4, 1.1)])[..code.Symbols];
        Complex[] matrix = new Complex[antennas * code.Slots];
        code.Write(symbols, new(0.6, 0.8), matrix);
        Complex[][] rows = [.. matrix.Chunk(code.Slots)];
        double energy = symbols.Average(symbol => symbol.Magnitude * symbol.Magnitude) * code.Slots / antennas;

        Assert.All(rows, row => Assert.All(rows, other =>
        {
            Complex product = row.Zip(other, (left, right) => left * Complex.Conjugate(right)).Aggregate(Complex.Add);
            Assert.Equal(0, Complex.Abs(product - (row == other ? energy : 0)), 1e-12);
        }));
    }

    [Theory]
    [InlineData(3, 3, 1)]
    [InlineData(4, 3, 4)]
    [InlineData(6, 3, 16)]
    [InlineData(5, 4, 4)]
    [InlineData(8, 4, 64)]
    public void Leading_bits_choose_distinct_sets_that_use_the_antennas_about_equally(int antennas, int active, int sets)
    {
        Codebook codebook = Codebooks.SpaceTimeCoded(new(2, [[0, 1]]), antennas, Constellation.Rectangular(2), Spreading.Real, new(active));
        int[][] on = [.. Enumerable.Range(0, codebook.Codewords).Select(codeword => codebook.Codeword(0, codeword).ToArray().Chunk(4)
            .Index().Where(row => row.Item.Any(value => ComplexF.AbsSquared(value) > 0)).Select(row => row.Index).ToArray())];
        int[] uses = [.. Enumerable.Range(0, antennas).Select(antenna => on.Count(set => set.Contains(antenna)) / 8)];

        Assert.Equal((sets * 8, 4), (codebook.Codewords, codebook.Slots));
        Assert.Equal(4, codebook.EnergyOf(0), 1e-5);
        Assert.All(on.Index(), set => Assert.Equal(on[set.Index / 8 * 8], set.Item));
        Assert.All(on, set => Assert.Equal(active, set.Length));
        Assert.Equal(sets, on.DistinctBy(set => string.Join(' ', set)).Count());
        Assert.InRange(uses.Max() - uses.Min(), 0, 2);
    }
}
