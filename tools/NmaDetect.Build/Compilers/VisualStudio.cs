using System.Text;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Compilers;

/// <summary>Finds MSVC, which works only in the environment of a developer prompt.</summary>
internal static class VisualStudio
{
    public static Tool? FindCompiler(Platform platform) => !OperatingSystem.IsWindows() || platform.System != Platform.Windows ? null
        : Environment.GetEnvironmentVariable("VSCMD_ARG_TGT_ARCH") == platform.Processor && Tool.Find("cl") is { } inPrompt ? inPrompt
        : FindInstalled(platform);

    private static Tool? FindInstalled(Platform platform)
    {
        string programs = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86);
        string component = $"Microsoft.VisualStudio.Component.VC.Tools.{(platform.Processor == Platform.X64 ? "x86.x64" : "ARM64")}";
        string? installation = Tool.Find(Path.Combine(programs, "Microsoft Visual Studio", "Installer", "vswhere"))?
            .Read("-latest", "-products", "*", "-requires", component, "-property", "installationPath", "-utf8")
            .Trim();
        if (string.IsNullOrEmpty(installation))
        {
            return null;
        }

        Dictionary<string, string> variables = PromptOf(installation, platform);
        return Tool.FindOn(variables.GetValueOrDefault("PATH"), "cl") is { } found ? found with { Variables = variables } : null;
    }

    private static Dictionary<string, string> PromptOf(string installation, Platform platform)
    {
        string script = Path.Combine(installation, "VC", "Auxiliary", "Build", "vcvarsall.bat");
        string processors = platform == Platform.Host ? platform.Processor : $"{Platform.Host.Processor}_{platform.Processor}";

        // With /u, `set` prints UTF-16 whatever the code page. With /s, cmd strips only the outer quotes.
        string printed = Tool.Read(new("cmd.exe", $"/d /u /s /c \"call \"{script}\" {processors} >nul && set\""), Encoding.Unicode);
        return printed.Split("\r\n")
            .Select(line => line.Split('=', 2))
            .Where(pair => pair is [not "", _])
            .DistinctBy(pair => pair[0], StringComparer.OrdinalIgnoreCase)
            .ToDictionary(pair => pair[0], pair => pair[1], StringComparer.OrdinalIgnoreCase);
    }
}
