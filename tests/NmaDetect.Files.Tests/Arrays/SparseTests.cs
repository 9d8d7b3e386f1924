using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Arrays;

/// <summary>The sparse and logical matrices that MATLAB, Octave, SciPy and NumPy write.</summary>
public sealed class SparseTests : FileTest
{
    private static readonly float[] Real = [1.5f, 0, 0, -2, 0, 0, 3, 0, 4, 0, 0, 5];

    [Theory]
    [InlineData("sparse-scipy.mat")]
    [InlineData("sparse-octave.mat")]
    [InlineData("sparse-v73.mat")]
    public void A_workspace_gives_each_kind_of_matrix(string name)
    {
        using ArraySet file = ArrayFile.Open(Sample(name));
        Assert.All(["R", "Z", "L", "none", "s.R"], matrix => AssertSparse(matrix, file.Get(matrix)));
        Assert.Equal(Expected("L"), file.Get("B").Load());
    }

    [Theory]
    [InlineData("sparse-matlab.mat", "L")]
    [InlineData("sparse-csr.npz", "R")]
    [InlineData("sparse-csc.npz", "Z")]
    [InlineData("sparse-coo-twice.npz", "R")]
    [InlineData("sparse-coo-bool.npz", "L")]
    public void A_file_of_one_matrix_gives_only_that(string name, string matrix)
    {
        using ArraySet file = ArrayFile.Open(Sample(name));
        Assert.Equal(1, file.Count);
        AssertSparse(matrix, file.Arrays[0]);
    }

    [Fact]
    public void True_and_false_are_one_and_zero()
    {
        using ArraySet file = ArrayFile.Open(Sample("sparse-bool.npy"));
        Assert.Equal(Expected("L"), file.Arrays[0].Load());
    }

    [Fact]
    public void A_matrix_too_large_to_load_gives_its_entries_exactly()
    {
        using ArraySet file = ArrayFile.Open(Sample("sparse-large.npz"));
        Assert.Equal([new((1 << 24) + 1, (1 << 30) + 1, new(7, 0))], file.Arrays[0].ReadEntries!());
        Assert.Contains("past the limit", Assert.Throws<InvalidDataException>(file.Arrays[0].Load).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, new[] { 0, 1 })]
    [InlineData(new[] { 1, 1, 2 }, new[] { 0, 1 })]
    [InlineData(new[] { 0, 2, 1 }, new[] { 0, 1 })]
    [InlineData(new[] { 0, 1, int.MaxValue }, new[] { 0, 1 })]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, -1 })]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, 2 })]
    public void Indices_that_do_not_fit_are_refused(int[] starts, int[] rows) => Assert.Throws<InvalidDataException>(
        StoredArray.Sparse("H", 2, 2, () => new SparseParts("H", false).ByColumns(2, Vector(starts), Vector(rows), Vector([1, 1]))).Load);

    [Fact]
    public void Random_entries_in_any_order_add_up_to_their_matrix()
    {
        Random random = new(1);
        for (int trial = 0; trial < 200; trial++)
        {
            (int height, int width, int count) = (random.Next(1, 7), random.Next(1, 7), random.Next(20));
            int[] Draw(int from, int to) => [.. Enumerable.Range(0, count).Select(_ => random.Next(from, to))];
            int[] rows = [.. Draw(0, height).Order()], columns = Draw(0, width), values = Draw(-3, 4), sums = new int[height * width];
            int[] starts = [.. Enumerable.Range(0, height + 1).Select(row => rows.Count(other => other < row))];
            for (int entry = 0; entry < count; entry++)
            {
                sums[(rows[entry] * width) + columns[entry]] += values[entry];
            }

            SparseParts parts = new("H", false);
            MatrixEntry[] byRows = parts.ByRows(height, Vector(starts), Vector(columns), Vector(values));
            MatrixEntry[] byPlaces = parts.ByCoordinates(Vector(rows), Vector(columns), Vector(values));
            Assert.All([byRows, byPlaces], entries => Assert.Equal(
                sums.Select(sum => new ComplexF(sum, 0)), StoredArray.Sparse("H", height, width, () => entries).Load()));
        }
    }

    private static StoredArray Vector(int[] values) => new("", [values.Length], () =>
        new(new MemoryStream([.. values.SelectMany(BitConverter.GetBytes)]), new('i', sizeof(int), !BitConverter.IsLittleEndian)));

    private static ComplexF[] Expected(string matrix) => Array.ConvertAll(Real, value => matrix switch
    {
        _ when value == 0 => default,
        "Z" => new(value, -2 * value),
        "L" => new(1, 0),
        "none" => default,
        _ => new ComplexF(value, 0),
    });

    private static void AssertSparse(string matrix, StoredArray array)
    {
        Assert.Equal([3, 4], array.Shape);
        Assert.Equal(Expected(matrix), array.Load());
        Assert.Equal(matrix == "none" ? 0 : 5, array.ReadEntries!().Length);
    }
}
