using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Simulation.Tests.Coding;

/// <summary>Random codes, written in every form. Each is read as the matrix that was written, or refused.</summary>
public class CodeFormatTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("NMADETECT_FUZZ"), out int count) ? count : 40;

    private static readonly Dictionary<string, Func<int[][], Random, string>> Writers = new()
    {
        ["alist"] = (checks, _) => Alist(checks, Transposed(checks)),
        ["alist with the checks first"] = (checks, _) => Alist(Transposed(checks), checks),
        ["table"] = (checks, _) => Lines(Bits(checks)),
        ["digits"] = (checks, _) => Lines(Bits(checks)).Replace(" ", ""),
        ["source"] = (checks, _) => $"H = [{Lines(Bits(checks))}];",
        ["source, transposed"] = (checks, _) => $"H = [{Lines(Bits(Transposed(checks)))}];",
        ["lists from 0"] = (checks, _) => Lines(checks),
        ["lists from 1"] = (checks, _) => Lines(FromOne(checks)),
        ["lists from 0, shuffled"] = (checks, random) => Lines(Shuffled(checks, random)),
        ["lists from 1, shuffled"] = (checks, random) => Lines(Shuffled(FromOne(checks), random)),
        ["lists, padded"] = (checks, _) => Lines(Padded(FromOne(checks))),
        ["lists, shuffled and padded"] = (checks, random) => Lines(Padded(Shuffled(FromOne(checks), random))),
        ["lists of each bit"] = (checks, _) => Lines(FromOne(Transposed(checks))),
        ["lists after the sizes"] = (checks, _) => Lines([[Transposed(checks).Length, checks.Length], .. FromOne(checks)]),
        ["lists after the sizes, checks first"] = (checks, _) => Lines([[checks.Length, Transposed(checks).Length], .. FromOne(checks)]),
        ["lists after their lengths"] = (checks, _) => Lines(FromOne(checks).Select(list => (int[])[list.Length, .. list])),
        ["pairs of a row and a column"] = (checks, _) =>
            Lines(FromOne(checks).SelectMany((list, row) => list.Select(column => (int[])[row + 1, column]))),
    };

    [Theory]
    [InlineData("alist", 1)]
    [InlineData("alist with the checks first", 1)]
    [InlineData("table", 1)]
    [InlineData("digits", 1)]
    [InlineData("source", 1)]
    [InlineData("source, transposed", 0)]
    [InlineData("lists from 0", 0.85)]
    [InlineData("lists from 1", 0.85)]
    [InlineData("lists from 0, shuffled", 0.6)]
    [InlineData("lists from 1, shuffled", 0.85)]
    [InlineData("lists, padded", 0.85)]
    [InlineData("lists, shuffled and padded", 0.6)]
    [InlineData("lists of each bit", 0.5)]
    [InlineData("lists after the sizes", 0)]
    [InlineData("lists after the sizes, checks first", 0)]
    [InlineData("lists after their lengths", 0)]
    [InlineData("pairs of a row and a column", 0)]
    public void A_random_matrix_is_read_rightly_or_refused(string form, double leastShareRead)
    {
        Random random = new(form.Length);
        int read = Enumerable.Range(0, Rounds).Count(_ =>
        {
            int[][] checks = RandomChecks(random);
            string text = Writers[form](checks, random);
            bool isTie = form.Contains("shuffled") && IsAlsoAnOrdinaryFile(text, isFromZero: form.Contains("from 0"));
            return !isTie && IsRead(text, lifting: null, checks);
        });

        Assert.InRange(read, leastShareRead * Rounds, Rounds);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Random_shifts_give_their_blocks(bool withZeroBlocks)
    {
        Random random = new(1);
        int read = 0;
        for (int round = 0; round < Rounds; round++)
        {
            (int rows, int lifting) = (random.Next(2, 5), random.Next(3, 12));
            int columns = rows + random.Next(1, 6);
            int[][] shifts =
                [.. Enumerable.Range(0, rows * columns).Select(_ => random.Next(withZeroBlocks ? -1 : 0, lifting)).Chunk(columns)];
            int[][] checks = [.. Enumerable.Range(0, rows * lifting).Select(row => Enumerable.Range(0, columns * lifting)
                .Where(column => shifts[row / lifting][column / lifting] == (((column - row) % lifting) + lifting) % lifting).ToArray())];

            Assert.True(IsRead(Lines([[columns, rows, lifting], .. shifts]), lifting: null, checks));
            read += IsRead(Lines(shifts), lifting, checks) ? 1 : 0;
        }

        Assert.InRange(read, 0.9 * Rounds, Rounds);
    }

    /// <summary>By chance, a shuffle of a few short lists gives a well-formed QC file, or rising lists that are padded with 0.</summary>
    private static bool IsAlsoAnOrdinaryFile(string text, bool isFromZero)
    {
        int[][] rows = [.. text.Split('\n').Select(line => Array.ConvertAll(line.Split(' '), int.Parse))];
        return (rows is [[int columns, int count, _], .. var body] && count == body.Length && body.All(row => row.Length == columns))
            || (isFromZero && rows.All(row => row.SequenceEqual(row.OrderBy(index => index == 0).ThenBy(index => index))));
    }

    private static bool IsRead(string text, int? lifting, int[][] checks)
    {
        try
        {
            ParityChecks found = CodeFile.Read(new TextFile("code.txt", text), lifting).Checks;
            Assert.True(checks.Length == found.Rows && checks.Index().All(row => found[row.Index].SequenceEqual(row.Item)), text);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Every bit is in a check and every check has two bits or more, often so few that its list resembles a header.</summary>
    private static int[][] RandomChecks(Random random)
    {
        int rows = random.Next(2, 12), columns = rows + random.Next(1, 12);
        SortedSet<int>[] checks = [.. Enumerable.Range(0, rows).Select(_ => new SortedSet<int>())];
        for (int column = 0; column < columns; column++)
        {
            Array.ForEach(random.GetItems(checks, random.Next(1, 3)), check => check.Add(column));
        }

        foreach (SortedSet<int> check in checks)
        {
            while (check.Count < 2)
            {
                check.Add(random.Next(columns));
            }
        }

        return Array.ConvertAll(checks, check => check.ToArray());
    }

    private static string Alist(int[][] rows, int[][] columns) => Lines(
    [
        [columns.Length, rows.Length],
        [columns.Max(list => list.Length), rows.Max(list => list.Length)],
        Array.ConvertAll(columns, list => list.Length),
        Array.ConvertAll(rows, list => list.Length),
        .. Padded(FromOne(columns)),
        .. FromOne(rows),
    ]);

    private static IEnumerable<int> ColumnsOf(int[][] rows) => Enumerable.Range(0, rows.Max(row => row.Max()) + 1);

    private static int[][] Transposed(int[][] rows) =>
        [.. ColumnsOf(rows).Select(column => Enumerable.Range(0, rows.Length).Where(row => rows[row].Contains(column)).ToArray())];

    private static int[][] Bits(int[][] rows) =>
        Array.ConvertAll(rows, row => ColumnsOf(rows).Select(column => row.Contains(column) ? 1 : 0).ToArray());

    private static int[][] FromOne(int[][] lists) => Array.ConvertAll(lists, list => Array.ConvertAll(list, index => index + 1));

    private static int[][] Padded(int[][] lists) =>
        Array.ConvertAll(lists, list => (int[])[.. list, .. new int[lists.Max(other => other.Length) - list.Length]]);

    private static int[][] Shuffled(int[][] lists, Random random) =>
        Array.ConvertAll(lists, list => list.OrderBy(_ => random.Next()).ToArray());

    private static string Lines(IEnumerable<int[]> rows) => string.Join('\n', rows.Select(row => string.Join(' ', row)));
}
