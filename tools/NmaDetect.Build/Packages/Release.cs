using NmaDetect.Build.Machine;
using NmaDetect.Build.Parts;

namespace NmaDetect.Build.Packages;

/// <summary>All that a user without the SDK needs on one platform: the command, the C library, the wheel and the MATLAB folder.</summary>
internal static class Release
{
    /// <summary>Writes what this machine can build, and returns what it had to skip and why, or null.</summary>
    public static string? Write(string folder, Platform platform)
    {
        Write("command", CommandLine.Build(platform));
        Target target = new(platform);
        if (Library.Obstacle(target) is string obstacle)
        {
            return $"the C library, the wheel and the MATLAB folder for {platform}. {obstacle}";
        }

        Library library = Library.Build(target);
        Write("c", Contents.Join(library.Interface, library.Shared, library.Engine));
        Wheel.Write(folder, platform, library);

        bool isHost = platform == Platform.Host;
        Contents prebuilt = isHost && Mex.Octave.Obstacle is null ? Mex.Octave.Build(target) : [];
        Write("matlab", Contents.Join(Mex.Functions, Mex.Sources.Under("source"), library.Engine, prebuilt));
        return isHost && prebuilt.Count == 0 ? $"Octave's MEX function in the MATLAB folder for {platform}. {Mex.Octave.Obstacle}" : null;

        void Write(string part, Contents contents) =>
            Archive.Write(folder, $"nmadetect-{Repository.Version}-{part}-{platform}", platform, contents);
    }
}
