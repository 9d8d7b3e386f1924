using BenchmarkDotNet.Configs;

namespace NmaDetect.Benchmarks.Running;

/// <summary>
/// The machine code of the kernels, for --disasm. They are generic and behind a virtual call, so BenchmarkDotNet's disassembler can
/// neither reach nor name them. The JIT of each benchmark's process lists them itself.
/// </summary>
internal static class KernelListing
{
    /// <summary>Makes the processes that start from now on add their optimised kernels to one file, and returns its path.</summary>
    public static string Start(IConfig given)
    {
        string folder = Path.GetFullPath(Path.Combine(given.ArtifactsPath ?? DefaultConfig.Instance.ArtifactsPath!, "results"));
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, "kernels.asm");
        File.Delete(path);
        Environment.SetEnvironmentVariable("DOTNET_JitDisasm", "NmaDetect.Detectors.*:* NmaDetect.Simulation.Coding.*:*");
        Environment.SetEnvironmentVariable("DOTNET_JitDisasmOnlyOptimized", "1");
        Environment.SetEnvironmentVariable("DOTNET_JitStdOutFile", path);
        return path;
    }
}
