using NmaDetect.Build.Compilers;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Parts;

/// <summary>The nmadetect command with its runtime, as one file. So its nmadetect.dll cannot collide with the C library's.</summary>
internal static class CommandLine
{
    public static Contents Build(Platform platform)
    {
        // Compression slows each start, but Wine cannot map assemblies straight from the file.
        string[] properties = ["PublishSingleFile=true", $"EnableCompressionInSingleFile={platform.System == Platform.Windows}"];
        return new Dotnet(Repository.PathOf("src", "NmaDetect.Cli", "NmaDetect.Cli.csproj"), platform, properties).Make(
            new(Repository.PathOf("artifacts", $"command-{platform}")),
            platform.CommandFile,
            published => Contents.Read(published, platform.CommandFile));
    }
}
