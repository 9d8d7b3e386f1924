namespace NmaDetect.Architecture.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>The C# files of a project, by their paths within it.</summary>
    public static Dictionary<string, string> SourcesOf(string project) => Directory
        .EnumerateFiles(PathOf(project), "*.cs", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(PathOf(project), path).Replace('\\', '/'))
        .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
        .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(PathOf(project), path)));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "NmaDetect.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
