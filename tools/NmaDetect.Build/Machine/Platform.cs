using System.Runtime.InteropServices;

namespace NmaDetect.Build.Machine;

/// <summary>A system and a processor, in the words of .NET's runtime identifiers.</summary>
internal sealed record Platform(string System, string Processor)
{
    public const string Linux = "linux", Windows = "win", MacOS = "osx", X64 = "x64", Arm64 = "arm64";

    /// <summary>The oldest macOS that the files of the .NET runtime load on.</summary>
    public const int OldestMacOS = 12;

    public static IReadOnlyList<Platform> All { get; } =
        [new(Linux, X64), new(Linux, Arm64), new(Windows, X64), new(Windows, Arm64), new(MacOS, Arm64), new(MacOS, X64)];

    public static Platform Host { get; } = new(
        OperatingSystem.IsWindows() ? Windows : OperatingSystem.IsMacOS() ? MacOS : Linux,
        RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant());

    public string Name => $"{System}-{Processor}";

    /// <summary>A Linux with musl in place of glibc builds for itself.</summary>
    public string RuntimeIdentifier =>
        this == Host && RuntimeInformation.RuntimeIdentifier is var own && (own.Contains("musl") || own.Contains("alpine"))
            ? $"linux-musl-{Processor}"
            : Name;

    /// <summary>The processor as GCC, clang and zig call it.</summary>
    public string GnuProcessor => Processor == X64 ? "x86_64" : "aarch64";

    /// <summary>The processor as Apple calls it.</summary>
    public string AppleProcessor => Processor == X64 ? "x86_64" : "arm64";

    public string LibraryFile => System switch
    {
        Windows => "nmadetect.dll",
        MacOS => "libnmadetect.dylib",
        _ => "libnmadetect.so",
    };

    public string CommandFile => System == Windows ? "nmadetect.exe" : "nmadetect";

    public static Platform Named(string name) => All.FirstOrDefault(platform => platform.Name == name)
        ?? throw new BuildException($"There is no platform '{name}'. Use one of {string.Join(", ", All)}.");

    public override string ToString() => Name;
}
