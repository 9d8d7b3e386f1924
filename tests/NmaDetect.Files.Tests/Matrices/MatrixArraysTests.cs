using System.Numerics;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Matrices;

public sealed class MatrixArraysTests
{
    private const string Checks = "[1 1 0 1; 0 1 1 0]", Others = "[1 0 1 1; 0 1 0 1]", Shifts = "[0 -1 1; 1 0 0]";

    private static readonly ComplexF One = new(1, 0);

    private static readonly MatrixKind Code = new()
    {
        Noun = "code",
        Row = "check",
        Column = "bit",
        Width = "the code length",
        Variable = "H",
        MostRows = 1 << 17,
        MostColumns = 1 << 17,
        MostOnes = 1 << 14,
        WayOut = "",
        IsCode = true,
    };

    [Theory]
    [InlineData($"G = {Others}; H = {Checks};")]
    [InlineData($"checks = {Checks}; h = [0.5 1; 2 3]; degrees = [2 2; 3 3]; bpsk = [1 -1; -1 1]; bits = [1 0 1];")]
    [InlineData($"Hb = {Shifts}; H = {Checks};")]
    public void The_matrix_is_the_named_one_or_the_only_one(string source) => Assert.Equal([[0, 1, 3], [1, 2]], Read(source).Rows);

    [Fact]
    public void With_a_lifting_size_the_base_matrix_is_taken() =>
        Assert.Equal([[0, 5], [1, 4], [1, 2, 4], [0, 3, 5]], Read($"bits = {Others}; Hb = {Shifts};", lifting: 2).Rows);

    [Theory]
    [InlineData($"A = {Checks}; B = {Others};", null, "could be 'A' (2 × 4) or 'B' (2 × 4). Name the right one 'H'")]
    [InlineData($"bits = {Others}; Hb = {Shifts};", null, "could be 'bits' (2 × 4) or 'Hb' (2 × 3)")]
    [InlineData($"G = {Others};", null, "is a generator matrix")]
    [InlineData($"Hb = {Shifts};", null, "--lifting Z")]
    [InlineData($"H = [0 3 1; 2 0 0]; G = {Others};", null, "--lifting Z")]
    [InlineData($"H = [0.5 1; 1 0]; A = {Checks};", null, "no matrix of 0 and 1")]
    [InlineData($"H = {Checks};", 4, "Leave out lifting")]
    [InlineData("H = [0 3 1; 2 0 0];", 3, "in row 1, 3 does not fit")]
    [InlineData("H = [0 3; 1 2; 0 0];", 4, "fewer rows")]
    public void What_is_in_doubt_is_refused(string source, int? lifting, string cause) =>
        Assert.Contains(cause, Assert.Throws<Simulation.InputException>(() => Read(source, lifting)).Message);

    [Fact]
    public void A_sparse_matrix_is_never_loaded_with_its_zeros()
    {
        BinaryMatrix matrix = Read(StoredArray.Sparse("H", 30_000, 100_000, () => [new(29_999, 99_999, One), new(29_999, 7, One)]));
        Assert.Equal((30_000, 100_000), (matrix.Rows.Length, matrix.Columns));
        Assert.Equal([7, 99_999], matrix.Rows[^1]);
    }

    [Theory]
    [InlineData(2, "twice")]
    [InlineData(20_000, "the number of ones in the matrix is 20000, past the limit")]
    public void A_faulty_sparse_matrix_is_refused(int entries, string cause) => Assert.Contains(cause, Assert.Throws<InvalidDataException>(
        () => Read(StoredArray.Sparse("H", 2, 3, () => [.. Enumerable.Repeat(new MatrixEntry(1, 1, One), entries)]))).Message);

    [Fact]
    public void Random_matrices_are_read_from_either_order_and_from_their_entries()
    {
        Random random = new(1);
        for (int round = 0; round < 20; round++)
        {
            (int rows, int columns) = (random.Next(2, 90), random.Next(2, 90));
            Complex[] cells = [1, .. random.GetItems<Complex>([0, 0, 1], (rows * columns) - 1)];
            int[][] expected = [.. cells.Chunk(columns).Select(row => Enumerable.Range(0, columns).Where(at => row[at] == 1).ToArray())];
            MatrixEntry[] entries = [.. expected.SelectMany((ones, row) => ones.Select(column => new MatrixEntry(row, column, One)))];
            Complex[] byColumn = [.. Enumerable.Range(0, cells.Length).Select(at => cells[(at % rows * columns) + (at / rows)])];
            random.Shuffle(entries);

            Assert.Equal(expected, Read(StoredArray.Of("", [rows, columns], cells)).Rows);
            Assert.Equal(expected, Read(StoredArray.Of("A", [rows, columns], byColumn) with { ColumnMajor = true }).Rows);
            Assert.Equal(expected, Read(StoredArray.Sparse("A", rows, columns, () => entries)).Rows);
        }
    }

    private static BinaryMatrix Read(string source, int? lifting = null) => MatrixFile.Read(new TextFile("a.m", source), Code, lifting);

    private static BinaryMatrix Read(StoredArray array)
    {
        using ArraySet file = new();
        file.Add(array);
        return MatrixArrays.Read(file, Code, lifting: null);
    }
}
