using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Compilers;

/// <summary>Finds a C compiler on this machine that builds for a platform.</summary>
internal static class CompilerSearch
{
    public static Tool? Find(Platform platform) => Named(VariableFor(platform))
        ?? (platform == Platform.Host ? Named("CC") : null)
        ?? VisualStudio.FindCompiler(platform)
        ?? Usual(platform).FirstOrDefault(tool => tool is not null);

    /// <summary>What to tell a user who has none.</summary>
    public static string Advice(Platform platform)
    {
        string wanted = (platform.System, platform.System == Platform.Host.System) switch
        {
            (Platform.Windows, true) => "the C++ build tools of Visual Studio, MinGW-w64 or zig",
            (Platform.Windows, false) => $"MinGW-w64 ({platform.GnuProcessor}-w64-mingw32-gcc) or zig",
            (Platform.MacOS, true) => "Apple's command line tools (xcode-select --install)",
            (Platform.MacOS, false) => "zig",
            _ => platform == Platform.Host ? "GCC or clang" : $"{platform.GnuProcessor}-linux-gnu-gcc",
        };
        return $"No C compiler for {platform} was found. Install {wanted}, or name one in "
            + $"{(platform == Platform.Host ? "CC" : VariableFor(platform))}.";
    }

    private static string VariableFor(Platform platform) => $"CC_{platform.System}_{platform.Processor}".ToUpperInvariant();

    /// <summary>The variable holds a program, whose path may have spaces, or a program and its arguments.</summary>
    private static Tool? Named(string variable) => Tool.WordsOf(variable) is [string program, .. string[] arguments]
        ? Tool.Find(Environment.GetEnvironmentVariable(variable)!) ?? Tool.Find(program, arguments)
            ?? throw new BuildException($"{variable} names '{program}', and there is no such program.")
        : null;

    private static IEnumerable<Tool?> Usual(Platform platform)
    {
        string processor = platform.GnuProcessor;
        IEnumerable<Tool?> own = platform == Platform.Host ? [Tool.Find("cc"), Tool.Find("gcc"), Tool.Find("clang")] : [];
        return platform.System switch
        {
            Platform.Windows =>
                [Tool.Find($"{processor}-w64-mingw32-gcc"), .. own, Tool.Find("zig", "cc", "-target", $"{processor}-windows-gnu")],
            Platform.MacOS when OperatingSystem.IsMacOS() =>
                [Tool.Find("cc", "-arch", platform.AppleProcessor, $"-mmacosx-version-min={Platform.OldestMacOS}.0")],
            Platform.MacOS => [Tool.Find("zig", "cc", "-target", $"{processor}-macos.{Platform.OldestMacOS}.0")],
            _ => [.. own, Tool.Find($"{processor}-linux-gnu-gcc")],
        };
    }
}
