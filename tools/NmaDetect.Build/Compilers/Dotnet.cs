using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Compilers;

/// <summary>One run of <c>dotnet publish</c>. All runs share their compiled assemblies, which lie apart from the solution's.</summary>
internal sealed class Dotnet(string project, Platform platform, params string[] properties)
{
    private readonly string[] _arguments =
    [
        $"--runtime={platform.RuntimeIdentifier}", "--self-contained", "--disable-build-servers", "--verbosity=quiet", "--nologo",
        "-p:DebugType=none", "-p:DisableTransitiveFrameworkReferenceDownloads=true",

        // The second is off in every run, since each change of it would compile the shared assemblies again.
        "-p:RunAnalyzers=false", "-p:EnableSingleFileAnalyzer=false",
        .. properties.Select(property => $"-p:{property}"),
    ];

    /// <summary>Unless the output is up to date, publishes and keeps what <paramref name="select"/> takes from that folder.</summary>
    public Contents Make(Output output, string name, Func<string, Contents> select) =>
        output.Make(name, [Environment.Version.ToString(), .. _arguments], Repository.SourcesOf(project), () =>
        {
            string folder = Repository.Scratch("published"), items = Repository.Scratch("items.json");
            if (Directory.Exists(folder))
            {
                Directory.Delete(folder, recursive: true);
            }

            // This tool has no launcher of its own, so its process is `dotnet`.
            new Tool(Environment.ProcessPath!, "publish", project, "--artifacts-path", Repository.Scratch(), "--output", folder)
                .Run(Repository.Root, [.. _arguments, $"-getItem:{Notices.Items}", $"-getResultOutputFile:{items}"]);
            return Contents.Join(select(folder), Notices.For(items));
        });
}
