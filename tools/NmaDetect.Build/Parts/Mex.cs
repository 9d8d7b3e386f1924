using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Parts;

/// <summary>The MEX function for this machine's Octave or MATLAB. It has its own copy of the C library, and shares the engine.</summary>
/// <param name="Program">The program that compiles it.</param>
/// <param name="Origin">Where that program comes from.</param>
/// <param name="Flags">Its own flags.</param>
internal sealed record Mex(string Program, string Origin, params string[] Flags)
{
    public const string BuildScript = "nmadetect_build.m";

    public static Mex Octave { get; } =
        new("mkoctfile", "Octave (on Debian, octave-dev)", "--mex", "-Wall", "-Wextra", "-o", "nmadetect.mex");

    public static Mex Matlab { get; } = new("mex", "the bin folder of MATLAB", "-output", "nmadetect");

    /// <summary>The .m files, the build script among them.</summary>
    public static Contents Functions => Contents.Find(Repository.Native("matlab"), "*.m");

    /// <summary>The C files and headers, side by side.</summary>
    public static Contents Sources =>
        Contents.Join(SourceFolders.Select(folder => Contents.Read(Repository.Native(folder), SourcesIn(folder))));

    private static string[] SourceFolders => ["c", "matlab"];

    /// <summary>Why this machine cannot build it, or null.</summary>
    public string? Obstacle => Tool.Find(Program) is null ? $"{Program} is not on the PATH. It comes with {Origin}." : null;

    /// <summary>Puts the function and its .m files into the target's folder, and returns the function.</summary>
    public Contents Build(Target target)
    {
        Tool compiler = Tool.Find(Program) ?? throw new BuildException(Obstacle!);
        Functions.Without(BuildScript).WriteTo(target.Output.Folder);

        // A MEX function belongs to one version of Octave, so a new compiler must build it again.
        string[] flags = [.. Flags, "-R2018a", .. target.Macros], libraries = OperatingSystem.IsLinux() ? ["-ldl"] : [];
        string[] recipe = [compiler.File, $"{File.GetLastWriteTimeUtc(compiler.File).Ticks}", .. flags];
        return target.Output.Make($"the MEX function of {Program}", recipe, SourceFolders.SelectMany(SourcesIn), () =>
        {
            string folder = Repository.Scratch(Program, target.Name);
            Sources.WriteTo(folder);
            compiler.Run(folder, [.. flags, .. Sources.Keys.Where(name => Path.GetExtension(name) == ".c"), .. libraries]);
            return Contents.Find(folder, "nmadetect.mex*");
        });
    }

    private static string[] SourcesIn(string folder) =>
        [.. Repository.NativeFiles(folder, "*.c"), .. Repository.NativeFiles(folder, "*.h")];
}
