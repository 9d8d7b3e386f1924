using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Compilers;

/// <summary>The licences that must travel with a published project: ours, the runtime's, and that of each package in it.</summary>
internal static class Notices
{
    /// <summary>The MSBuild items that tell what was published.</summary>
    public const string Items = "ResolvedRuntimePack,RuntimeCopyLocalItems";

    /// <param name="itemsFile">Those items, as MSBuild writes them in JSON.</param>
    public static Contents For(string itemsFile)
    {
        JsonNode items = JsonNode.Parse(File.ReadAllBytes(itemsFile))!["Items"]!;
        string runtime = (string)items["ResolvedRuntimePack"]!.AsArray()
            .First(pack => (string?)pack!["FrameworkName"] == "Microsoft.NETCore.App")!["PackageDirectory"]!;
        IEnumerable<string> packages = items["RuntimeCopyLocalItems"]!.AsArray()
            .Select(file => ((string)file!["FullPath"]!)[..^((string)file["PathInPackage"]!).Length])
            .Distinct();
        string[] sections = [Section("The .NET runtime", TextsIn(runtime)), .. packages.Select(SectionOf)];
        return new()
        {
            ["LICENSE.txt"] = File.ReadAllBytes(Repository.PathOf("LICENSE")),
            ["THIRD-PARTY-NOTICES.txt"] = Encoding.UTF8.GetBytes(string.Concat(sections)),
        };
    }

    /// <summary>Most packages only name their licence, whose text is then taken from Licences/.</summary>
    private static string SectionOf(string package)
    {
        XElement[] fields = [.. XDocument.Load(Directory.GetFiles(package, "*.nuspec").Single()).Descendants()];
        string text = Repository.PathOf("tools", "NmaDetect.Build", "Licences", $"{Field("license")}.txt");
        string title = $"{Field("id")} {Field("version")}";
        return File.Exists(text)
            ? Section(title, [$"Copyright: {Field("copyright")}", File.ReadAllText(text), .. TextsIn(package)])
            : throw new BuildException($"{title} is under the licence '{Field("license")}'. Put its text in {text}.");

        string? Field(string name) => fields.FirstOrDefault(field => field.Name.LocalName == name)?.Value;
    }

    private static IEnumerable<string> TextsIn(string package) =>
        from file in Directory.GetFiles(package).Order(StringComparer.Ordinal)
        where Path.GetFileName(file).ToUpperInvariant() is var name && (name.Contains("LICENSE") || name.Contains("NOTICES"))
        select File.ReadAllText(file);

    private static string Section(string title, IEnumerable<string> texts) => $"==== {title} ====\n\n{string.Join("\n\n", texts)}\n\n";
}
