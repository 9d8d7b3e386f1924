using System.Text;
using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Simulation.Tests.Coding;

public class CodeFileTests
{
    private const string Alist = "6 4\n2 3\n2 2 2 2 1 1\n2 2 3 3\n1 4\n2 3\n2 4\n1 3\n3 0\n4 0\n1 4 0\n2 3 0\n2 4 5\n1 3 6\n";
    private const string QuasiCyclic = "3 2 2\n\n0 1 -1\n1 1 0\n";
    private const string Dense = "1 0 0 1 0 0\n0 1 1 0 0 0\n0 1 0 1 1 0\n1 0 1 0 0 1\n";
    private const string Digits = "100100\n011000\n010110\n101001\n";
    private const string Lists = "1 4 0\n2 3 0\n2 4 5\n1 3 6\n";
    private const string Shifts = "0 1 -1\n1 1 0\n";

    [Theory]
    [InlineData(Alist)]
    [InlineData("# bits, checks\r\n6\t4\r\n2 3\r\n2 2 2 2 1 1\r\n2 2 3 3\r\n4 1\r\n2 3 2 4 1 3 3 4\r\n\r\n1 4\r\n2 3\r\n2 4 5\r\n1 3 6")]
    [InlineData("4 6\n3 2\n2 2 3 3\n2 2 2 2 1 1\n1 4\n2 3\n2 4 5\n1 3 6\n1 4\n2 3\n2 4\n1 3\n3\n4\n")]
    [InlineData(QuasiCyclic)]
    [InlineData("My code - rate 1/3\n3;2;2\n0;1;\u22121\n1;1;0\n1;1;1\n")]
    [InlineData("3 2 2\n0 1 -\n1 1 0\n")]
    [InlineData(Dense)]
    [InlineData(Digits)]
    [InlineData(Lists)]
    [InlineData("0 3\n1 2\n1 3 4\n0 2 5\n")]
    [InlineData(",0,1,2\n0,1,4,0\n1,2,3,0\n2,2,4,5\n3,1,3,6\n")]
    [InlineData("1 4\n2 3\n2 4\n1 3\n3\n4\n")]
    [InlineData(Alist + "\n# Positions of the information bits in the codewords:\n2\n0 1\n")]
    [InlineData("G = [1 0 0 1 1 1; 0 1 1 0 1 1];\nH = [" + Dense + "];")]
    public void Every_form_of_one_matrix_gives_that_matrix(string text)
    {
        LdpcCode code = Read(text);
        Assert.Equal([[0, 3], [1, 2], [1, 3, 4], [0, 2, 5]], ChecksOf(code));
        Assert.Equal((6, 2), (code.Length, code.InformationBits));
    }

    [Theory]
    [InlineData("gallager-checks-first.alist", "an alist, transposed")]
    [InlineData("gallager-information-bits.alist", "an alist, without its positions of the information bits")]
    public void Alists_of_other_programs_give_the_same_code(string name, string reading)
    {
        LdpcCode code = LdpcCode.Load(Golden(name));
        Assert.Equal((96, 50, reading), (code.Length, code.InformationBits, code.Reading));
        Assert.Equal(ChecksOf(LdpcCode.Load(Golden("gallager.alist"))), ChecksOf(code));
    }

    [Theory]
    [InlineData("parity-checks.mat")]
    [InlineData("index-lists.txt")]
    public void The_Hamming_code_is_read(string name) =>
        Assert.Equal([[0, 1, 3, 4], [0, 2, 3, 5], [1, 2, 3, 6]], ChecksOf(LdpcCode.Load(Golden(name))));

    [Fact]
    public void A_base_matrix_is_its_QC_file_without_the_header()
    {
        string path = Golden("base-matrix.txt");
        Assert.Equal(ChecksOf(Read($"6 2 4\n{File.ReadAllText(path)}")), ChecksOf(LdpcCode.Load(path, lifting: 4)));
        Assert.Throws<ArgumentOutOfRangeException>(() => LdpcCode.Load(path, lifting: 0));
    }

    [Fact]
    public void A_table_with_redundant_checks_is_taken_as_it_stands()
    {
        LdpcCode code = Read(Dense + Dense);
        Assert.Equal((6, 2, 8), (code.Length, code.InformationBits, code.Checks.Rows));
    }

    [Fact]
    public void A_transposed_table_is_refused_though_it_leaves_information_bits()
    {
        int[][] checks = ChecksOf(LdpcCode.Load(Golden("gallager.alist")));
        IEnumerable<string> rows = Enumerable.Range(0, 96).Select(bit => string.Join(' ', checks.Select(check => check.Count(bit.Equals))));
        Assert.Contains("save H.'", Assert.Throws<InputException>(() => Read(string.Join('\n', rows))).Message);
    }

    [Fact]
    public void A_matrix_too_long_for_source_is_a_table_under_a_title() =>
        Assert.Equal(6, Read($"H = [\n{Dense}];{new string(' ', FileLimits.SourceBytes)}").Length);

    [Fact]
    public void Punctured_bits_are_not_sent_and_are_still_decoded()
    {
        LdpcCode code = Read(QuasiCyclic + "0 1 1\n");
        byte[] coded = new byte[4], decoded = new byte[2];
        code.Encode([1, 0], coded);
        using LdpcDecoder decoder = new(code);
        decoder.Decode(Array.ConvertAll(coded, bit => 3f - (6 * bit)), decoded);

        Assert.Equal([0, 1, 1, 1], coded);
        Assert.Equal([1, 0], decoded);
    }

    [Theory]
    [InlineData("2000000000 1000000000\n3 6\n", "line 1: the code length is 2000000000")]
    [InlineData("24 12 100000\n", "line 1: the code length is 2400000")]
    [InlineData("131072 131072\n9 9\n1 1\n", "line 3: the file ends before")]
    [InlineData("3 2 2\n0 1 -1\n", "line 1: the header promises 2 rows")]
    [InlineData("3 2 2\n0 1 -1\n1 1\n", "line 3: this row has 2 entries")]
    [InlineData("3 2 2\n0 1 -1\n1 2 0\n", "line 3: 2 does not fit")]
    [InlineData("0 5 -1 3\n1 1 0 2\n", "give the size of its blocks as lifting (--lifting Z)")]
    [InlineData("3 2\n1 2\n1 1 1\n2 1\n1\n1\n2\n1 3\n2\n", "line 8: check 1 lists bit 3")]
    [InlineData("3 2\n1 2\n1 1 1\n2 2\n", "line 4: the degrees of the bits add up to 3")]
    [InlineData(Alist + "5\n", "line 15: more numbers follow")]
    [InlineData("2 2\n1 1\n1 1\n1 1\n1\n2\n1\n2\n", "0 information bits")]
    [InlineData(Alist + "2\n0 6\n", "line 16: the positions of the information bits must be distinct, from 0 to 5")]
    [InlineData(Alist + "3\n0 1 2\n", "lists 3 information bits, but as a parity-check matrix it leaves 2")]
    [InlineData("4 2\n2 3\n1 1 2 1\n3 2\n1\n2\n1 2\n1\n1 3 4\n2 3\n2\n0 1\n", "this is a generator matrix")]
    [InlineData("3 2 4\n2 2\n1 2 1\n2 2\n1 3\n1 2 2 1\n2 3\n1 3 2 2\n2 1 3 3\n", "non-binary")]
    [InlineData("3 2\n2 2\n1 2 1\n2 2\n1 3\n1 2 2 1\n2 3\n1 3 2 2\n2 1 3 3\n", "non-binary")]
    [InlineData("1 0 0 1\n0 2 1 0\n", "line 2: a parity-check matrix holds only 0 and 1")]
    [InlineData("1 2 4 8 16\n5 10 20 9 18\n25 19 7 14 28\n", "no line lists bit 3. If it is a base matrix")]
    [InlineData("0 0 0 0 0\n0 1 2 3 4\n0 2 4 1 3\n", "line 1: as the list of a check, this line has bit 0 twice. If it is a base")]
    [InlineData("4 2 1 0\n3 5 2 6\n", "line 1: the last 0 may be padding")]
    [InlineData("0,1,2,3\n1,2,4,5\n1,3,4,6\n2,3,4,7\n", "line 1: this line may number the columns")]
    [InlineData("check,a,b,c\n1,4,5,7\n2,4,6,7\n3,5,6,7\n", "'check' may only number the rows")]
    [InlineData("c1 1 2 3\nc2 1 4 5\nc3 2 3 6\n", "be a row with a label")]
    [InlineData("3 4 7\n1 2 4\n2 3 5\n1 5 6\n2 4 6\n", "line 1: this line may be the header of a QC file")]
    [InlineData("4 2 5\n0 1 2 3\n", "line 1: the header promises 2 rows")]
    [InlineData("1 2\n1 3\n2 1\n2 4\n", "the row and the column of a one")]
    [InlineData("1 2 3 4\n1 3\n1 4\n2 3\n2 4\n3 4\n", "for a (6, 3) code, or the bits of a check, for a (4, 1) code")]
    [InlineData(",a,b\n0,4,2\n1\n", "line 3: this row has its number, but no entries")]
    public void A_faulty_file_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData(Alist, "but this is an alist. Leave out lifting")]
    [InlineData(QuasiCyclic, "but this is a QC file lifted by 2")]
    [InlineData(Dense, "but this is a table of 0 and 1")]
    [InlineData("0 1 -1 3\n1 4 0 2\n", "line 2: 4 does not fit: a shift is -1 for a zero block, or from 0 to 3. Standards reduce")]
    [InlineData("0 1 -1 3\n1 0 2\n", "line 2: this row has 3 numbers")]
    [InlineData("0 1 2 3\n1 -1 0 2\n", "put the line '4 2 4' before it")]
    public void A_lifting_size_that_does_not_fit_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text, lifting: 4)).Message);

    /// <summary>NMADETECT_FUZZ sets the number of mutations for a long run.</summary>
    [Theory]
    [InlineData(Alist)]
    [InlineData(QuasiCyclic + "1 0 1\n")]
    [InlineData(Dense)]
    [InlineData(Digits)]
    [InlineData(Lists)]
    [InlineData(Alist + "2\n0 1\n")]
    [InlineData(Shifts, 2)]
    public void A_mutated_file_is_refused_or_gives_a_working_code(string text, int? lifting = null)
    {
        string[] pieces = ["", "", "0", "1", "2", "7", "-", " ", "\n", ",", ";", "#", "e9", ".5", "i", "99999999999", "2147483647", "-1"];
        int mutations = int.TryParse(Environment.GetEnvironmentVariable("NMADETECT_FUZZ"), out int count) ? count : 500, read = 0;
        Random random = new(text.Length);
        for (int mutation = 0; mutation < mutations; mutation++)
        {
            StringBuilder mutant = new(text);
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int place = random.Next(mutant.Length);
                mutant.Remove(place, random.Next(2)).Insert(place, pieces[random.Next(pieces.Length)]);
            }

            try
            {
                AssertRoundTrip(Read(mutant.ToString(), lifting));
                read++;
            }
            catch (InputException error)
            {
                Assert.StartsWith("code.txt", error.Message);
            }
        }

        Assert.InRange(read, 1, mutations - 1);
    }

    private static void AssertRoundTrip(LdpcCode code)
    {
        (byte[] sent, float[] llr) = PlainLdpc.Send(code, blocks: 1, ebn0Db: 30, seed: 1);
        byte[] decoded = new byte[sent.Length];
        using LdpcDecoder decoder = new(code);
        int failed = decoder.Decode(llr, decoded);

        // A mutation may puncture bits that no check can recover.
        Assert.True(code.Length < code.Checks.Columns || (failed == 0 && sent.SequenceEqual(decoded)));
    }

    private static int[][] ChecksOf(LdpcCode code) => [.. Enumerable.Range(0, code.Checks.Rows).Select(row => code.Checks[row].ToArray())];

    private static string Golden(string name) => Path.Combine(AppContext.BaseDirectory, "golden", "matrices", name);

    private static LdpcCode Read(string text, int? lifting = null) => CodeFile.Read(new TextFile("code.txt", text), lifting);
}
