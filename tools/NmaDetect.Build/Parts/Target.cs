using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Parts;

/// <summary>A platform, and which kind of engine its library starts. c/start.h describes the kinds.</summary>
internal sealed class Target(Platform platform, bool hostsOnLinux = false)
{
    private readonly bool _isVariant = hostsOnLinux && platform.System == Platform.Linux;

    public Platform Platform => platform;

    public bool IsHosted => _isVariant || platform.System != Platform.Linux;

    public string Name => _isVariant ? $"{platform}-hosted" : platform.Name;

    /// <summary>The macros for the files of c/.</summary>
    public string[] Macros => _isVariant ? ["-DNMA_HOSTED"] : [];

    public Output Output => new(Repository.PathOf("artifacts", Name == Platform.Host.Name ? "native" : $"native-{Name}"));
}
