using NmaDetect.Build.Compilers;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Parts;

/// <summary>The C library of one target.</summary>
/// <param name="Engine">The engine, with its licences.</param>
/// <param name="Shared">The shared library that starts it.</param>
/// <param name="Interface">What only a compiler needs: the header, and on Windows the import library.</param>
internal sealed record Library(Contents Engine, Contents Shared, Contents Interface)
{
    private const string ImportLibrary = "nmadetect.lib";

    /// <summary>Why this machine cannot build it, or null.</summary>
    public static string? Obstacle(Target target) => (target.IsHosted ? null : CompiledEngine.Obstacle(target.Platform))
        ?? (CompilerSearch.Find(target.Platform) is null ? CompilerSearch.Advice(target.Platform) : null);

    /// <summary>Brings the target's folder up to date.</summary>
    public static Library Build(Target target)
    {
        if (Obstacle(target) is string obstacle)
        {
            throw new BuildException(obstacle);
        }

        Contents compiled = Compile(target), engine = target.IsHosted ? HostedEngine.Build(target) : CompiledEngine.Build(target);
        string file = target.Platform.LibraryFile;
        return new(engine, new() { [file] = compiled[file] }, compiled.Without(file));
    }

    private static Contents Compile(Target target)
    {
        Platform platform = target.Platform;
        Tool compiler = CompilerSearch.Find(platform)!;
        bool isMsvc = compiler.Name.ToLowerInvariant() is "cl" or "clang-cl";
        string[] warnings = isMsvc ? ["-W3"] : ["-Wall", "-Wextra"];
        string[] flags = [.. UsersOwn("CFLAGS") ?? ["-O2", .. warnings], "-DNMA_BUILD", .. target.Macros];
        string[] linking = [.. isMsvc ? MsvcLinking(platform) : Linking(platform), .. UsersOwn("LDFLAGS") ?? []];
        string[] recipe = [compiler.File, .. compiler.Arguments, .. flags, .. linking];
        return target.Output.Make(platform.LibraryFile, recipe, Repository.NativeFiles("c", "*"), () =>
        {
            // Compilers get plain names, since MinGW cannot open a path that the code page lacks and clang-cl takes /Users for a flag.
            string folder = Repository.Scratch("c", target.Name);
            Contents sources = Contents.Find(Repository.Native("c"), "*");
            sources.WriteTo(folder);
            compiler.Run(folder, [.. flags, .. sources.Keys.Where(name => Path.GetExtension(name) == ".c"), .. linking]);
            string[] importLibrary = platform.System == Platform.Windows ? [ImportLibrary] : [];
            return Contents.Read(folder, [platform.LibraryFile, "nmadetect.h", .. importLibrary]);
        });

        string[]? UsersOwn(string variable) => platform == Platform.Host ? Tool.WordsOf(variable) : null;
    }

    /// <summary>With its C runtime inside, the DLL needs nothing installed.</summary>
    private static string[] MsvcLinking(Platform platform) =>
        ["-nologo", "-MT", "-LD", "-D_CRT_SECURE_NO_WARNINGS", $"-Fe{platform.LibraryFile}", "-link"];

    /// <summary>With -static, the DLL needs none of MinGW's own. It must come before -shared, which it would undo in zig.</summary>
    private static string[] Linking(Platform platform) => platform.System switch
    {
        Platform.Windows => ["-static", "-shared", "-o", platform.LibraryFile, "-s", $"-Wl,--out-implib,{ImportLibrary}"],
        Platform.MacOS => ["-shared", "-o", platform.LibraryFile, $"-Wl,-install_name,@rpath/{platform.LibraryFile}"],
        _ => ["-shared", "-o", platform.LibraryFile, "-fPIC", "-pthread", $"-Wl,-soname,{platform.LibraryFile}", "-ldl"],
    };
}
