using NmaDetect.Build.Compilers;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Parts;

/// <summary>The engine that c/engine_compiled.c loads: one library for each level of vectors, from NativeAOT.</summary>
internal static class CompiledEngine
{
    /// <summary>Why this machine cannot build it, or null.</summary>
    public static string? Obstacle(Platform platform) =>
        !OperatingSystem.IsLinux() ? $"NativeAOT builds for {platform} only on Linux."
        : platform != Platform.Host && (Tool.Find("clang") is null || Tool.Find(Objcopy(platform)) is null)
            ? $"NativeAOT needs clang, {platform.GnuProcessor}-linux-gnu-gcc and {Objcopy(platform)} to link for {platform}."
        : null;

    public static Contents Build(Target target)
    {
        string[] levels = target.Platform.Processor == Platform.X64 ? ["baseline", "avx2", "avx512"] : ["baseline"];
        return Contents.Join(levels.Select(level => Build(target, level)));
    }

    private static Contents Build(Target target, string level)
    {
        string file = $"libnmadetect-{level}.so";
        string[] crossTools = target.Platform == Platform.Host ? [] : [$"ObjCopyName={Objcopy(target.Platform)}"];
        return new Dotnet(Repository.NativeProject, target.Platform, [$"VectorLevel={level}", .. crossTools])
            .Make(target.Output, file, published => new() { [file] = File.ReadAllBytes(Path.Combine(published, "NmaDetect.Native.so")) });
    }

    private static string Objcopy(Platform platform) => $"{platform.GnuProcessor}-linux-gnu-objcopy";
}
