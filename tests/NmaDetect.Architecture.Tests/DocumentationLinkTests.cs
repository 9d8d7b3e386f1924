using System.Text.RegularExpressions;

namespace NmaDetect.Architecture.Tests;

/// <summary>Links within the repository lead to a file that exists, and to a heading that it has.</summary>
public sealed partial class DocumentationLinkTests
{
    [Fact]
    public void Every_relative_link_resolves()
    {
        (string Page, string Target)[] links =
        [
            .. from page in Manual.Pages
               from target in TargetsIn(page.Value)
               select (page.Key, target),
        ];
        string[] broken = [.. links.Where(link => !Resolves(link.Page, link.Target)).Select(link => $"{link.Page}: {link.Target}")];

        Assert.NotEmpty(links);
        Assert.True(broken.Length == 0, $"These links lead nowhere:\n{string.Join('\n', broken)}");
    }

    [Theory]
    [InlineData("../README.md#papers", true)]
    [InlineData("../examples", true)]
    [InlineData("#embed-a-kernel", true)]
    [InlineData("#papers", false)]
    [InlineData("README.md", false)]
    [InlineData("../examples#papers", false)]
    public void A_link_starts_from_its_page(string target, bool expected) => Assert.Equal(expected, Resolves("docs/guide.md", target));

    [Fact]
    public void Links_and_pictures_are_found_outside_code() => Assert.Equal(
        ["a.md#b", "c.svg", "d.svg"],
        TargetsIn("[`a`](a.md#b) ![c](c.svg) <img src=\"d.svg\"> [e](https://example.org) `f[0](x)`\n```c\ng[0](y);\n```\n"));

    [Fact]
    public void Anchors_are_those_of_GitHub() => Assert.Equal(
        ["c", "c-1", "the-refresh-period-of-eamp-ep", "stcgsm-2--1"],
        AnchorsIn("# C#\n## C\n```sh\n# a comment\n```\n### The refresh period of `eamp-ep`\n## STC/GSM, 2 × 1\n"));

    private static bool Resolves(string page, string target)
    {
        string[] parts = Uri.UnescapeDataString(target).Split('#', 2);
        string path = Repository.PathOf(parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]));
        return parts is [_, string anchor] ? File.Exists(path) && AnchorsIn(File.ReadAllText(path)).Contains(anchor) : Path.Exists(path);
    }

    private static IEnumerable<string> TargetsIn(string text) =>
        from Match link in Link().Matches(InlineCode().Replace(FencedBlock().Replace(text, ""), ""))
        let target = link.Groups["target"].Value
        where !target.Contains(':', StringComparison.Ordinal)
        select target;

    /// <summary>A heading that is repeated gets a number.</summary>
    private static IEnumerable<string> AnchorsIn(string text) => Heading().Matches(FencedBlock().Replace(text, ""))
        .GroupBy(heading => NotInAnchor().Replace(heading.Groups["title"].Value.ToLowerInvariant(), "").Replace(' ', '-'))
        .SelectMany(same => same.Select((_, index) => index == 0 ? same.Key : $"{same.Key}-{index}"));

    [GeneratedRegex("""\]\((?<target>[^)\s]+)\)|(?:src|href)="(?<target>[^"]+)""")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (?<title>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();

    [GeneratedRegex("^ *```.*?^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex("`[^`]*`")]
    private static partial Regex InlineCode();
}
