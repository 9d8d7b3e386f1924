using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Matlab;

public sealed class SourceReaderTests : FileTest
{
    public const string Script = """
        function CB = codebooks()
        % Three users; it's only a test [
        %{
        CB = 1;
        %}
        clear all; disp('100% [done'); a = 2;
        CB = zeros(N, 2, 3);
        CB(:,:,1) = [ 0 0; ...  the first resource
                      -1-1j*a  1+2i ];
        CB(:,:,2) = [3, -3   % a row
                     0, 0];
        CB(:,:,3) = sqrt(4) * [1 - 2  1; 1i -j]';
        for k = 1:3, x(k) = norm(CB(:,:,k)); end
        end
        """;

    [Fact]
    public void A_script_gives_its_literals() => AssertSame(
        new Codebook(new(2, [[1], [0], [0, 1]]), 2, 1, 1,
            [new(-1, -2), new(1, 2), new(3, 0), new(-3, 0), new(-2, 0), new(0, -2), new(2, 0), new(0, 2)]),
        CodebookFile.Load(Save("a.m", Script)));

    [Theory]
    [InlineData("A = [1 -2, 1 - 2, 1-2, 1- 2]", new float[] { 1, -2, -1, -1, -1 })]
    [InlineData("b = 2; A = [b (3) -b^2 2^-1 1d1 1./b]", new[] { 2, 3, -4, 0.5f, 10, 0.5f })]
    [InlineData("A = [[1; 2] [3; 4]].'", new float[] { 1, 2, 3, 4 })]
    [InlineData("A = cat(3, [1 2], [3 4]) / 2", new[] { 0.5f, 1.5f, 1, 2 })]
    [InlineData("A(2, :) = [1; 2];", new float[] { 0, 0, 1, 2 })]
    [InlineData("A = [1 2]; B = A; B(1, 1) = 7;", new float[] { 1, 2 })]
    [InlineData("i = 3; A = [i 2*i]", new float[] { 3, 6 })]
    [InlineData("A = [1:3 9:-2:6 0:0.1:0.3 5:4]", new[] { 1, 2, 3, 9, 7, 0, 0.1f, 0.2f, 0.3f })]
    [InlineData("B = [4 5 6]; A = [B(end:-1:2) B([end -1+2]) B (1)]", new float[] { 6, 5, 6, 4, 4, 5, 6, 1 })]
    [InlineData("B = [3 1]; C = [7 8 9]; A = C([B(end) end])", new float[] { 7, 9 })]
    [InlineData("A = []; A(end+1, :) = [1 2]; A(end+1, :) = 3", new float[] { 1, 2, 3, 3 })]
    [InlineData("C = {}; C{end+1} = [1 2]; C{end+1} = -C{1}; A = C{end}(end:-1:1)", new float[] { -2, -1 })]
    [InlineData("s.x = 1; s(2).x = [2 3]; s(end).x(1) = 4; A = [s(1).x s(2).x]", new float[] { 1, 4, 3 })]
    [InlineData("A = [1 2 3]; clear A; A(1, 2) = 5", new float[] { 0, 5 })]
    [InlineData("for i = 1:2, end; clear all; A = [i*i 2]; clear", new float[] { -1, 2 })]
    [InlineData("A = [1 2]; clearvars -except A; A = 2 * A", new float[] { 2, 4 })]
    [InlineData("A = [1 2]; return; A = 3", new float[] { 1, 2 })]
    [InlineData("A = [1 2]; for k = 1:2, U(k).A = 3; eval(['B' num2str(k) ' = A;']); end; load other H", new float[] { 1, 2 })]
    public void Expressions_follow_the_rules_of_MATLAB(string source, float[] expected)
    {
        using ArraySet file = SourceReader.Read(new("a.m", source));
        Assert.Equal(expected.Select(value => new ComplexF(value, 0)), file.Get("A").Load());
    }

    [Theory]
    [InlineData("CB = CB / norm(CB(:));", "'CB' cannot be read at line 2")]
    [InlineData("for k = 1:3\nCB(:,:,k) = 2;\nend", "line 3: it is set in a loop")]
    [InlineData("if x, y = 1; else CB(1) = 2; end", "line 2: it is set in a loop, a branch")]
    [InlineData("for k = 1:3 CB(:,:,k) = 2; end", "line 2: it is set in a loop")]
    [InlineData("[a, CB] = f(1);", "or a call")]
    [InlineData("CB *= 2", "line 2")]
    [InlineData("CB = [1 2\n3]", "line 3: this row has 1 numbers, but the first has 2")]
    [InlineData("CB = [system('ls') 1]", "is not part of an array of constants")]
    [InlineData("for i = 1:2, end\nCB = CB * i", "'i' is not a constant")]
    [InlineData("CB(:,:,2000000000) = [1 2; 3 4]", "past the limit")]
    [InlineData("CB = [1 2", "line 2: this statement never ends")]
    [InlineData("CB(:, :, end) = []", "line 2")]
    [InlineData("CB = CB(:, :, end + 1)", "line 2: an index lies outside 2 × 2 × 3")]
    [InlineData("CB = CB(CB > 0)", "line 2")]
    [InlineData("do\nCB = 2 * CB;\nuntil CB(2) > 9", "line 3: it is set in a loop")]
    [InlineData("if x, else if y, end\nCB = 2 * CB;\nend", "line 3: it is set in a loop, a branch")]
    [InlineData("k = 1; k++; CB(:, :, k) = 0", "'k' is not a constant")]
    [InlineData("B = CB = 2 * CB", "line 2")]
    [InlineData("CB = zeros(2, 2) + f(1); CB(:, :, 2) = [1 2; 3 4]", "line 2")]
    [InlineData("CB = zeros(N, M); CB(:, end) = [1; 2]", "'end' is not a constant")]
    [InlineData("CB = zeros(N, M); CB(1, 1) = 1; CB(:, 2) = 1", "its size is not a constant")]
    [InlineData("eval(['CB(:, :, ' num2str(k) ') = 0;'])", "line 2: eval may change it")]
    [InlineData("eval(command)", "line 2: eval may change it")]
    [InlineData("load('other.mat', 'CB')", "line 2: a file or a call may replace it")]
    [InlineData("if x, return; end\nCB = -CB", "line 3: a branch may return")]
    public void What_would_have_to_be_run_is_refused(string statement, string cause) =>
        AssertRefused(cause, () => CodebookFile.Load(Save("a.m", $"CB = cat(3, [0 0; 1 -1], [2 -2; 0 0], [1 -1; 3 -3]);\n{statement}")));

    [Theory]
    [InlineData("s.CB = [1 2]; s = f(s)")]
    [InlineData("s.CB = [1 2]; s.(name) = 3")]
    [InlineData("s.CB = [1 2]; s = []; s = f()")]
    [InlineData("s = load('x'); s.CB(1, :) = [1 2]")]
    [InlineData("s = struct('CB', [1 2]); s.CB(2, :) = [1 2]")]
    [InlineData("U(1).CB = 1; U(2).CB = 2; U(2) = []")]
    [InlineData("U(1).CB = 1; U(2).CB = 2; for k = 1:2, U(k).CB = 3; end")]
    [InlineData("for k = 3:6, U(k).CB = k; end; U(1).CB = 1; U(2).CB = 2")]
    [InlineData("for k = 3:6, C{k} = k; end; C{1} = 1; C{2} = 2")]
    [InlineData("C{1} = 1; C{2} = 2; C(1) = f()")]
    [InlineData("C{1} = 1; C = cell(1, 2)")]
    [InlineData("function CB = f(CB)\nCB(1, :) = [1 2]")]
    public void No_stale_part_is_left(string source) => Assert.Empty(SourceReader.Read(new("a.m", source)).Arrays);

    [Fact]
    public void Members_are_named_as_in_a_MAT_file() => Assert.Equal(
        ["U(1).CB", "U(2).CB", "s.CB", "s.t.C{2}"],
        SourceReader.Read(new("a.m", "U = struct('CB', {}); U.CB = 1; U(2).CB = 2; s(1).CB = 3; s.t.C = cell(1, K); s.t.C{2} = 4"))
            .Arrays.Select(array => array.Name));

    [Theory]
    [InlineData("mine.m", "", "run `mine; save -v7 mine.mat CB`")]
    [InlineData("my book.txt", "", "run `eval(fileread('my book.txt')); save -v7 CB.mat CB`")]
    [InlineData("mine.m", "function mine(a)\n", "End the function with `save -v7 mine.mat CB`")]
    public void A_refusal_gives_the_line_to_run(string name, string start, string line) =>
        AssertRefused(line, () => CodebookFile.Load(Save(name, $"{start}CB = [1 2; 3 4];\nCB = CB / norm(CB);")));

    [Fact]
    public void A_mirrored_codebook_is_that_of_Octave() => AssertSame(
        OctaveText.Read(TextFile.Read(Sample("octave-mirror.txt"))).Get("BOOK"),
        SourceReader.Read(TextFile.Read(Sample("mirror-with-end.m"))).Get("BOOK"));

    /// <summary>A line that Octave refuses has no value in its file, and must have none here.</summary>
    [Fact]
    public void Random_subscripts_give_what_Octave_gives()
    {
        using ArraySet expected = OctaveText.Read(TextFile.Read(Sample("octave-subscripts.txt")));
        using ArraySet actual = SourceReader.Read(TextFile.Read(Sample("subscripts.m")));
        Assert.All(expected.Arrays, array => AssertSame(array, actual.Get(array.Name)));
        Assert.All(actual.Arrays, array => Assert.Contains(array.Name, expected.Arrays.Select(other => other.Name)));
        Assert.NotEmpty(actual.UnreadableNames);
    }

    [Fact]
    public void A_lesser_array_does_not_stand_in_for_one_that_cannot_be_read() => AssertRefused(
        "'C' cannot be read at line 3",
        () => CodebookFile.Load(Save("a.m", "mother = [1 -1; 2 -2; 3 -3];\nC = [0 0; 1 -1; 2 -2; 0 0];\nC = rotate(C);")));

    [Fact]
    public void Deep_nesting_and_doubling_are_refused()
    {
        AssertRefused("nested deeper", () => CodebookFile.Load(Save("a.m", $"CB = {new string('[', 9999)}1{new string(']', 9999)}")));
        AssertRefused("CB", () => CodebookFile.Load(Save("a.m", $"CB = [1 2];{string.Concat(Enumerable.Repeat("CB = [CB CB];", 99))}")));
    }

    private static void AssertSame(StoredArray expected, StoredArray actual)
    {
        Assert.Equal($"{expected}", $"{actual with { Shape = new SourceValue(actual.Shape, []).Size }}");
        Assert.Equal(expected.Load(), actual.Load());
    }
}
