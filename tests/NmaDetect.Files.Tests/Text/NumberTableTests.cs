using System.Globalization;
using System.Numerics;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Text;

public sealed class NumberTableTests : FileTest
{
    private static readonly string[] Blanks = [" ", "   ", "\t", " \t", "\t "], Marks = [",", ", ", ";", " ; ", ",\t", "\t\t"];

    [Fact]
    public void Tabs_and_blanks_mix_with_exponents()
    {
        string plain = File.ReadAllText(Sample("tabs-and-spaces.cb")).Replace('\t', ' ');
        AssertSame(CodebookFile.Load(Save("a.cb", plain)), CodebookFile.Load(Sample("tabs-and-spaces.cb")));
    }

    [Theory]
    [InlineData("5e-1 2e0\t-1D+01")]
    [InlineData(".5 2.\t-1.0d1")]
    [InlineData("5,0E-01 2,0E+00 -1,0E+01")]
    [InlineData("0.5 + 0i\t2 - 0i  -10 + 0i")]
    [InlineData("5e-1 -0e0i\t2 +0i\t-10")]
    [InlineData("(0.5+0j) (2+0j)\t(-10+0j)")]
    [InlineData("0,5+0,0i 2,0+0,0i -10,0+0,0i")]
    public void A_row_is_read_in_any_mix(string row) => Assert.Equal([0.5, 2, -10], Assert.Single(Table(row).Rows).Values);

    /// <summary>
    /// Blanks and tabs in any mix must be read. With commas and semicolons thrown in, a table may be refused. Only what has two
    /// meanings is not written: a comma between whole numbers in a row that also has another separator.
    /// </summary>
    [Fact]
    public void Random_tables_read_back_exactly_or_are_refused()
    {
        for (int seed = 0; seed < 600; seed++)
        {
            Random random = new(seed);
            (bool onlyBlanks, bool isComplex, int columns) = (seed % 2 == 0, random.Next(3) == 0, random.Next(2, 7));
            bool decimalComma = onlyBlanks && random.Next(3) == 0;
            string[] separators = onlyBlanks ? Blanks : random.GetItems<string>([.. Blanks, .. Marks], random.Next(1, 4));
            string[] forms = onlyBlanks ? ["0.###", "0.000", "0.0000e+00", "0.0000E+000"] : ["0.000", "0.0000e+00"];
            Complex[][] rows = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Enumerable.Range(0, columns)
                .Select(_ => new Complex(Draw(), isComplex ? Draw() : 0)).ToArray())];
            string text = string.Join(
                '\n', rows.Select(row => row.Select(Write).Aggregate((left, right) => left + Pick(separators) + right)));

            IReadOnlyList<NumberRow>? read = null;
            Exception? error = Record.Exception(() => read = Table(text).Matrix());
            bool isRight = read?.Count == rows.Length && read.Zip(rows).All(pair => pair.First.Values.SequenceEqual(pair.Second));
            Assert.True(isRight || (error is InputException && !onlyBlanks), $"Seed {seed}: {error?.Message}\n{text}");

            double Draw() => random.Next(4) == 0 ? 0 : random.Next(-99, 100) / 8.0;

            string Pick(string[] choices) => choices[random.Next(choices.Length)];

            string Real(double value) => value.ToString(Pick(forms), CultureInfo.InvariantCulture)
                .Replace("E", Pick(["E", "D", "d"]), StringComparison.Ordinal).Replace('.', decimalComma ? ',' : '.');

            string Write(Complex value) => !isComplex ? Real(value.Real) : string.Format(
                CultureInfo.InvariantCulture, Pick(["{0}{1}{2}i", "{0} {1} {2}i", "({0}{1}{2}j)"]),
                Real(value.Real), value.Imaginary < 0 ? '-' : '+', Real(Math.Abs(value.Imaginary)));
        }
    }

    [Theory]
    [InlineData("a,b,c,d\n1,0,1,\n0,1,1,", "line 2: a cell is empty at the end of this row, but line 1 names a column 'd' there")]
    [InlineData("a\tb\tc\td\n1\t0\t1\t\n0\t1\t1\t", "line 1 names a column 'd'")]
    [InlineData("\"a\";\"b\";\"c\";\"d\"\n1;0;1;\"\"\n0;1;1;\"\"", "line 1 names a column 'd'")]
    [InlineData("a,b,c,d,notes\n1,0,1,,\n0,1,1,,", "line 1 names a column 'd'")]
    [InlineData(",a,b,c\nR1,1,0,\nR2,0,1,", "line 1 names a column 'c'")]
    [InlineData(",0,1,2,3\n0,1,0,1,\n1,0,1,1,", "line 1 names a column 'column 3'")]
    [InlineData("0,1,2,3\n1,0,1,\n0,1,1,", "line 2: a cell is empty at the end of this row, but line 1 numbers 4 columns")]
    [InlineData("1,0,1,\n0,1,1,1", "line 1: a cell is empty at the end of this row, but line 2 has a number there")]
    [InlineData("1,0,1,1\n0,1,1,", "line 2: a cell is empty at the end of this row, but line 1 has a number there")]
    [InlineData("1e0\t0\t\t1e0", "line 1: a cell is empty")]
    [InlineData("0.5 1.5,2.5,3.5\n0.5 1.5,2.5,3.5", "line 1: '0.5 1.5' is not a number. Use one kind of separator")]
    public void A_missing_column_is_refused(string text, string cause) => AssertRefused(cause, () => Table(text).Matrix());

    [Theory]
    [InlineData("1,0,1,\n0,1,1,", "every row ends in an empty cell, which is left out")]
    [InlineData("1;0;1;\n0;1;1;", "every row ends in an empty cell, which is left out")]
    [InlineData("A title of words\n1\t0\t1\t\n0\t1\t1\t", "every row ends in an empty cell, which is left out")]
    [InlineData("a,b,c,notes\n1,0,1,\n0,1,1,", "every row ends in an empty cell, which is left out")]
    [InlineData("1,0,1,\n0,1,1", "line 1 ends in an empty cell, which is left out")]
    [InlineData("a,b,c,d\n1,0,1\n0,1,1", "line 1 has 4 headings, but the rows have 3 cells")]
    [InlineData("a,b,c,d\n1,0,1,#N/A\n0,1,1,", "the last column, 'd', is taken for notes and left out")]
    [InlineData("a,b,c,notes\n1,0,1,first\n0,1,1,", null)]
    [InlineData("1, 0, 1;\n0, 1, 1;", null)]
    [InlineData("[1, 0, 1],\n[0, 1, 1],", null)]
    [InlineData("1 0 1 \n0 1 1\t", null)]
    public void A_column_that_may_be_lost_is_remarked_on(string text, string? remark)
    {
        NumberTable table = Table(text);
        Assert.Equal([[1, 0, 1], [0, 1, 1]], table.Matrix().Select(row => row.Values));
        Assert.Equal(remark, table.Remark);
    }

    private static NumberTable Table(string text) => new(new("a.txt", text));
}
