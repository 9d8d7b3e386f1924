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
    public void What_would_have_to_be_run_is_refused(string statement, string cause) =>
        AssertRefused(cause, () => CodebookFile.Load(Save("a.m", $"CB = cat(3, [0 0; 1 -1], [2 -2; 0 0], [1 -1; 3 -3]);\n{statement}")));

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
}
