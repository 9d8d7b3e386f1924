using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using NmaDetect.Build.Compilers;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Parts;

/// <summary>The engine that c/engine_hosted.c starts: our assemblies, and as much of the .NET runtime as they can reach.</summary>
internal static partial class HostedEngine
{
    private const string Folder = "nmadetect-engine";

    public static Contents Build(Target target) =>
        new Dotnet(Repository.NativeProject, target.Platform).Make(target.Output, Folder, Reachable);

    private static Contents Reachable(string published)
    {
        HashSet<string> files = [.. Directory.GetFiles(published).Where(file => NativePart().IsMatch(Path.GetFileName(file)))];
        AddWithReferences(Path.Combine(published, "NmaDetect.Native.dll"), files);
        return Contents.Read(published, files).Under(Folder);
    }

    /// <summary>Whole assemblies are kept. Trimming within them would drop their precompiled code, and so slow every start.</summary>
    private static void AddWithReferences(string assembly, HashSet<string> files)
    {
        // Some assemblies forward types to packages that are no part of the runtime.
        if (!File.Exists(assembly) || !files.Add(assembly))
        {
            return;
        }

        using PEReader file = new(File.OpenRead(assembly));
        MetadataReader metadata = file.GetMetadataReader();
        foreach (AssemblyReferenceHandle reference in metadata.AssemblyReferences)
        {
            string name = metadata.GetString(metadata.GetAssemblyReference(reference).Name);
            AddWithReferences(Path.Combine(Path.GetDirectoryName(assembly)!, $"{name}.dll"), files);
        }
    }

    /// <summary>The runtime, its compiler, its messages and its calls to the system; not its debuggers and launchers.</summary>
    [GeneratedRegex(@"^(lib)?(coreclr|clrjit|mscorrc|System\.(.+\.)?Native(\..+)?)\.(dll|so|dylib)$")]
    private static partial Regex NativePart();
}
