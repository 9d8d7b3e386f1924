using System.Xml.Linq;

namespace NmaDetect.Build.Machine;

/// <summary>The checkout that this tool was built in.</summary>
internal static class Repository
{
    /// <summary>Folders beside a project file that are no input of its assembly.</summary>
    private static readonly string[] NotManaged = ["bin", "obj", "c", "matlab", "python"];

    public static string Root { get; } = RootAbove(new(AppContext.BaseDirectory));

    public static string Version { get; } = XDocument.Load(PathOf("Directory.Build.props")).Descendants("Version").Single().Value;

    public static string NativeProject => Native("NmaDetect.Native.csproj");

    public static string PathOf(params string[] parts) => Path.GetFullPath(Path.Combine([Root, .. parts]));

    public static string Native(params string[] parts) => PathOf(["src", "NmaDetect.Native", .. parts]);

    /// <summary>A place for what is made on the way.</summary>
    public static string Scratch(params string[] parts) => PathOf(["artifacts", "native-build", .. parts]);

    /// <summary>The files of one folder of the Native project, in a fixed order.</summary>
    public static string[] NativeFiles(string folder, string pattern) =>
        [.. Directory.GetFiles(Native(folder), pattern).Order(StringComparer.Ordinal)];

    /// <summary>Every file that a project is built from, with those of the projects that it references.</summary>
    public static IEnumerable<string> SourcesOf(string project)
    {
        string folder = Path.GetDirectoryName(project)!;
        IEnumerable<string> own = Directory.GetDirectories(folder)
            .Where(child => !NotManaged.Contains(Path.GetFileName(child)))
            .SelectMany(child => Directory.GetFiles(child, "*", SearchOption.AllDirectories));
        IEnumerable<string> referenced = XDocument.Load(project).Descendants("ProjectReference")
            .SelectMany(reference => SourcesOf(Path.GetFullPath(reference.Attribute("Include")!.Value, folder)));
        return [.. Directory.GetFiles(Root, "Directory.*"), .. Directory.GetFiles(folder), .. own, .. referenced];
    }

    /// <summary>Builds share their scratch folder, so they take turns. The turn lasts until it is disposed.</summary>
    public static IDisposable TakeTurn()
    {
        Directory.CreateDirectory(Scratch());
        string path = Scratch("turn");
        for (bool hasWaited = false; ; hasWaited = true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                if (!hasWaited)
                {
                    Console.WriteLine($"Waiting for the build that has locked {path}");
                }

                Thread.Sleep(500);
            }
        }
    }

    private static string RootAbove(DirectoryInfo? folder) =>
        folder is null ? throw new BuildException("This tool runs only inside a checkout of NmaDetect.")
        : File.Exists(Path.Combine(folder.FullName, "NmaDetect.sln")) ? folder.FullName
        : RootAbove(folder.Parent);
}
