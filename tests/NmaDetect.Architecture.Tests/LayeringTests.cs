namespace NmaDetect.Architecture.Tests;

public sealed class LayeringTests
{
    /// <summary>Each project's assembly, and its top folders. A folder uses only those before it.</summary>
    private static readonly Dictionary<string, (string Assembly, string Order)> Projects = new()
    {
        ["src/NmaDetect"] = ("NmaDetect.Core", "Simd Model Schemes Detectors Complexity"),
        ["src/NmaDetect.Files"] = ("NmaDetect.Files", "Access Text Arrays NumPy Matlab Formats Matrices Graphs Codebooks Frames"),
        ["src/NmaDetect.Simulation"] =
            ("NmaDetect.Simulation", "Channels Links Coding Cluster Theory Sampling Complexity MonteCarlo Results Scenarios ."),
        ["src/NmaDetect.Cli"] = ("nmadetect", "Output Reproduction Commands ."),
        ["src/NmaDetect.Native"] = ("NmaDetect.Native", "Interop Arrays Handles Functions ."),
        ["bench/NmaDetect.Benchmarks"] = ("NmaDetect.Benchmarks", "Cases Baselines Running Suites Accuracy Reports Commands ."),
    };

    public static TheoryData<string> ProjectFolders => [.. Projects.Keys];

    [Fact]
    public void Every_source_project_has_an_order()
    {
        IEnumerable<string> projects =
            from top in (string[])["src", "bench"]
            from folder in Directory.GetDirectories(Repository.PathOf(top))
            where Directory.EnumerateFiles(folder, "*.csproj").Any()
            select $"{top}/{Path.GetFileName(folder)}";

        Assert.Equal(Projects.Keys.Order(), projects.Order());
    }

    [Theory]
    [MemberData(nameof(ProjectFolders))]
    public void Folders_use_each_other_one_way(string project)
    {
        Dictionary<string, string> sources = Repository.SourcesOf(project);
        string[] order = Projects[project].Order.Split(' ');
        Assert.Equal(order.Order(), sources.Keys.Select(Layers.TopFolderOf).Distinct().Order());

        Use[] uses = FileUses.In(Projects[project].Assembly, sources);
        Use[] withinTopFolders = [.. uses.Where(use => Layers.TopFolderOf(use.From) == Layers.TopFolderOf(use.To))];
        Use[] wrong = [.. Layers.AgainstOrder(uses, order), .. Layers.OnCycles(withinTopFolders)];
        Assert.True(wrong.Length == 0, $"These uses go against the order or close a cycle:\n{string.Join<Use>('\n', wrong)}");
    }

    [Theory]
    [InlineData("class Low { High field; }", true)]
    [InlineData("class Low { int Body() => High.Constant; }", true)]
    [InlineData("class Low { Func<object> Lambda() => () => new List<High>(); }", true)]
    [InlineData("class Low { int Body() => new[] { 1 }.Sum(value => value.Twice()); }", true)]
    [InlineData("class Low { } partial class High { }", true)]
    [InlineData("class Low { int High => 1; int Body() => High; }", false)]
    [InlineData("/// <see cref=\"High\"/>\nclass Low { }", false)]
    public void A_use_is_seen_wherever_the_code_has_it(string low, bool usesHigh)
    {
        Use[] uses = FileUses.In("Sample", new Dictionary<string, string>
        {
            ["Low/Low.cs"] = low,
            ["High/High.cs"] = "partial class High : Low { public const int Constant = 1; }",
            ["High/Extensions.cs"] = "static class Extensions { public static int Twice(this int value) => 2 * value; }",
        });

        Assert.Equal(usesHigh, Layers.AgainstOrder(uses, ["Low", "High"]).Any());
        Assert.Equal(usesHigh, Layers.OnCycles(uses).Any());
    }

    [Theory]
    [InlineData("A/B/x>A/C/x A/C/x>A/D/x A/D/y>A/B/y", 3)]
    [InlineData("A/B/x>A/C/x A/C/x>A/D/x A/B/y>A/D/y", 0)]
    [InlineData("A/x>A/B/x A/B/C/y>A/y A/x>A/D/x", 2)]
    [InlineData("A/x>A/y A/y>A/x", 0)]
    public void Cycles_are_found_among_subfolders_and_the_files_beside_them(string uses, int onCycles) => Assert.Equal(
        onCycles, Layers.OnCycles([.. uses.Split(' ').Select(use => new Use(use.Split('>')[0], use.Split('>')[1], ""))]).Count());
}
