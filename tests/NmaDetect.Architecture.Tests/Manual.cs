namespace NmaDetect.Architecture.Tests;

/// <summary>The Markdown pages that users read.</summary>
internal static class Manual
{
    /// <summary>The text of each page, by its path from the repository's root.</summary>
    public static IReadOnlyDictionary<string, string> Pages { get; } = Directory.GetFiles(Repository.Root, "*.md")
        .Concat(Directory.GetFiles(Repository.PathOf("src"), "*.md"))
        .Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories))
        .ToDictionary(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'), File.ReadAllText);
}
