using System.Text.RegularExpressions;

namespace NmaDetect.Architecture.Tests;

/// <summary>Code in the manual is copied from examples/, where CI builds and runs it.</summary>
public sealed partial class DocumentationSnippetTests
{
    [Theory]
    [InlineData(".cs", "csharp", "cs", "c#")]
    [InlineData(".c", "c", "cpp")]
    [InlineData(".py", "python", "py")]
    [InlineData(".m", "matlab", "octave")]
    public void Every_snippet_comes_from_an_example(string extension, params string[] languages)
    {
        string[] examples =
            [.. Directory.GetFiles(Repository.PathOf("examples"), $"*{extension}", SearchOption.AllDirectories).Select(File.ReadAllText)];
        (string Page, string Code)[] snippets =
        [
            .. from page in Manual.Pages
               from Match block in FencedBlock().Matches(page.Value)
               where languages.Contains(block.Groups["language"].Value, StringComparer.OrdinalIgnoreCase)
               select (page.Key, block.Groups["code"].Value),
        ];

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.True(
            examples.Any(example => IsExcerpt(snippet.Code, example)), $"{snippet.Page} has code that no example has:\n{snippet.Code}"));
    }

    [Theory]
    [InlineData("one();\ntwo();", true)]
    [InlineData("one();\n// ...\nthree();", true)]
    [InlineData("one();\nthree();", false)]
    [InlineData("three();\n// ...\none();", false)]
    [InlineData("ne();", false)]
    public void An_excerpt_is_whole_lines_in_order_with_marked_gaps(string snippet, bool expected) =>
        Assert.Equal(expected, IsExcerpt(snippet, "{\n    one();\n\n    two();\n    three();\n}"));

    private static bool IsExcerpt(string snippet, string example) =>
        Regex.IsMatch(Lines(example), string.Join("(?s:.*)", Gap().Split(snippet).Select(part => $"(?m:^){Regex.Escape(Lines(part))}")));

    /// <summary>Without indentation and blank lines.</summary>
    private static string Lines(string text) =>
        string.Concat(text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(line => line + '\n'));

    [GeneratedRegex(@"^ *```(?<language>\S*)\n(?<code>.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"^ *(?://|#|%) \.\.\.$", RegexOptions.Multiline)]
    private static partial Regex Gap();
}
