using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using NmaDetect.Build.Machine;
using NmaDetect.Build.Parts;
using Tomlyn;
using Tomlyn.Model;

namespace NmaDetect.Build.Packages;

/// <summary>The Python package as a wheel. It has no extension module, so one wheel serves every Python 3 of a platform.</summary>
internal static partial class Wheel
{
    private const string Package = "nmadetect";

    public static void Write(string folder, Platform platform, Library library)
    {
        string sources = Repository.Native("python", Package);
        Contents python = Contents.Join(Contents.Find(sources, "*.py"), Contents.Read(sources, "py.typed"));
        Write(folder, TagOf(platform, library), Contents.Join(python, library.Shared, library.Engine).Under(Package));
    }

    /// <summary>A wheel that only points to the checkout, where the library is put beside the Python files.</summary>
    public static void WriteEditable(string folder, Platform platform, Library library)
    {
        Contents.Join(library.Shared, library.Engine).WriteTo(Repository.Native("python", Package));
        Write(folder, TagOf(platform, library), new Contents { [$"{Package}.pth"] = Text(Repository.Native("python")) });
    }

    private static void Write(string folder, string tag, Contents files)
    {
        string name = $"{Package}-{Repository.Version}", record = $"{name}.dist-info/RECORD";
        files[$"{name}.dist-info/METADATA"] = Metadata();
        files[$"{name}.dist-info/WHEEL"] =
            Text("Wheel-Version: 1.0", "Generator: NmaDetect.Build", "Root-Is-Purelib: false", $"Tag: {tag}");
        files[record] = Text([.. files.Select(file => $"{file.Key},sha256={Digest(file.Value)},{file.Value.Length}"), $"{record},,"]);
        Archive.WriteZip(Path.Combine(folder, $"{name}-{tag}.whl"), files);
    }

    private static string Digest(byte[] bytes) => Base64Url.EncodeToString(SHA256.HashData(bytes));

    private static byte[] Metadata()
    {
        string toml = File.ReadAllText(Repository.Native("python", "pyproject.toml"));
        var project = (TomlTable)TomlSerializer.Deserialize<TomlTable>(toml)!["project"];
        return Text(
        [
            "Metadata-Version: 2.1",
            $"Name: {project["name"]}",
            $"Version: {Repository.Version}",
            $"Summary: {project["description"]}",
            $"License: {((TomlTable)project["license"])["text"]}",
            $"Requires-Python: {project["requires-python"]}",
            .. ((TomlArray)project["dependencies"]).Select(dependency => $"Requires-Dist: {dependency}"),
            .. ((TomlArray)project["classifiers"]).Select(classifier => $"Classifier: {classifier}"),
        ]);
    }

    private static string TagOf(Platform platform, Library library) => "py3-none-" + platform.System switch
    {
        Platform.Windows => platform.Processor == Platform.X64 ? "win_amd64" : "win_arm64",
        Platform.MacOS => $"macosx_{Platform.OldestMacOS}_0_{platform.AppleProcessor}",
        _ => $"{(GlibcNeededBy(library) is int minor ? $"manylinux_2_{minor}" : "linux")}_{platform.GnuProcessor}",
    };

    /// <summary>The newest glibc 2.x whose symbols the files name, so that pip refuses the wheel on an older one. Null with musl.</summary>
    private static int? GlibcNeededBy(Library library) => Contents.Join(library.Shared, library.Engine)
        .Where(file => Path.GetExtension(file.Key) == ".so")
        .SelectMany(file => GlibcVersion().Matches(Encoding.Latin1.GetString(file.Value)))
        .Max(match => (int?)int.Parse(match.Groups[1].ValueSpan, provider: null));

    private static byte[] Text(params string[] lines) => Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + '\n')));

    [GeneratedRegex(@"GLIBC_2\.([0-9]+)")]
    private static partial Regex GlibcVersion();
}
