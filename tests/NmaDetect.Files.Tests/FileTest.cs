using System.IO.Compression;
using System.Runtime.InteropServices;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests;

/// <summary>Gives each test a folder of its own, and the checks that the tests of all readers share.</summary>
public abstract class FileTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("nmadetect-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Golden(string name) => Path.Combine(AppContext.BaseDirectory, "golden", name);

    /// <summary>A file that another program wrote; make.py beside it says how.</summary>
    protected static string Sample(string name) => Path.Combine(AppContext.BaseDirectory, "samples", name);

    protected static Codebook GoldenCodebook(string name)
    {
        using FramesFile file = FramesFile.Open(Golden($"{name}.npz"));
        return file.Codebook;
    }

    protected static void AssertSame(FactorGraph expected, FactorGraph actual)
    {
        Assert.Equal((expected.Users, expected.Resources), (actual.Users, actual.Resources));
        Assert.All(Enumerable.Range(0, expected.Users), user => Assert.Equal(expected.ResourcesOf(user), actual.ResourcesOf(user)));
    }

    protected static void AssertSame(Codebook expected, Codebook actual)
    {
        AssertSame(expected.Graph, actual.Graph);
        Assert.Equal((expected.Codewords, expected.TransmitAntennas), (actual.Codewords, actual.TransmitAntennas));
        Assert.Equal(expected.Values.ToArray(), actual.Values.ToArray());
    }

    protected static void AssertRefused(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.Throws<InputException>(read).Message, StringComparison.Ordinal);

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Save(string name, string text) => Save(name, System.Text.Encoding.UTF8.GetBytes(text));

    private protected string SaveNpz(params (string Name, int[] Shape, ComplexF[] Values)[] arrays)
    {
        using ZipArchive archive = new(File.Create(PathOf("a.npz")), ZipArchiveMode.Create);
        foreach ((string name, int[] shape, ComplexF[] values) in arrays)
        {
            using Stream stream = NpyWriter.Begin(archive, name, "c8", shape);
            stream.Write(MemoryMarshal.AsBytes<ComplexF>(values));
        }

        return PathOf("a.npz");
    }

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }
}
