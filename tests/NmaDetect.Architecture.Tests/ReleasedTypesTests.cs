using System.Text.RegularExpressions;

namespace NmaDetect.Architecture.Tests;

/// <summary>A compiled program names each type with its assembly. The build holds the members, through PublicAPI.Shipped.txt.</summary>
public sealed partial class ReleasedTypesTests
{
    [Theory]
    [InlineData("src/NmaDetect", "NmaDetect.Core", "NmaDetect.Detector")]
    [InlineData("src/NmaDetect.Simulation", "NmaDetect.Simulation", "NmaDetect.Simulation.Files.FramesFile")]
    public void Every_released_type_resolves_from_the_assembly_that_released_it(string project, string assembly, string example)
    {
        string shipped = File.ReadAllText(Repository.PathOf($"{project}/PublicAPI.Shipped.txt"));
        string[] types = [.. TypeLine().Matches(shipped).Select(line => line.Groups["name"].Value)];

        Assert.Contains(example, types);
        Assert.All(types, name => Assert.True(Type.GetType($"{name}, {assembly}")?.IsPublic, $"{assembly} has no public {name}."));
    }

    [GeneratedRegex(@"^(?<name>[\w.]+)( \(forwarded, .*\))?$", RegexOptions.Multiline)]
    private static partial Regex TypeLine();
}
