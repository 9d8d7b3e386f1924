namespace NmaDetect.Architecture.Tests;

public sealed class MirrorTests
{
    [Theory]
    [InlineData("src/NmaDetect")]
    [InlineData("src/NmaDetect.Files")]
    [InlineData("src/NmaDetect.Simulation")]
    [InlineData("src/NmaDetect.Cli")]
    [InlineData("bench/NmaDetect.Benchmarks")]
    public void Tests_lie_in_the_folders_of_their_source(string project)
    {
        string[] sources = [.. Repository.SourcesOf(project).Keys];
        string[] tests = [.. Repository.SourcesOf($"tests/{Path.GetFileName(project)}.Tests").Keys.Where(IsTest)];

        Assert.NotEmpty(tests);
        Assert.All(tests, test => Assert.True(sources.Any(source => Mirrors(test, source)), $"{project} has no place for {test}."));
    }

    private static bool IsTest(string file) => file.EndsWith("Tests.cs", StringComparison.Ordinal);

    /// <summary>Outside any folder, a test must be named after its file.</summary>
    private static bool Mirrors(string test, string source) => test.LastIndexOf('/') is >= 0 and int end
        ? source.StartsWith(test[..(end + 1)], StringComparison.Ordinal)
        : test == $"{Path.ChangeExtension(source, null)}Tests.cs";
}
