using System.Formats.Tar;
using System.IO.Compression;
using NmaDetect.Build.Machine;

namespace NmaDetect.Build.Packages;

/// <summary>Writes archives, with the modes of their files whichever system does it.</summary>
internal static class Archive
{
    private const int RegularFile = 0x8000;

    /// <summary>Writes one folder, in the format that the platform unpacks by itself.</summary>
    public static void Write(string folder, string name, Platform platform, Contents contents)
    {
        if (platform.System == Platform.Windows)
        {
            WriteZip(Path.Combine(folder, $"{name}.zip"), contents.Under(name));
        }
        else
        {
            WriteTar(Path.Combine(folder, $"{name}.tar.gz"), contents.Under(name));
        }
    }

    public static void WriteZip(string path, Contents contents) => Write(path, file =>
    {
        using ZipArchive zip = new(file, ZipArchiveMode.Create);
        foreach ((string name, byte[] bytes) in contents)
        {
            ZipArchiveEntry entry = zip.CreateEntry(name);
            entry.ExternalAttributes = (RegularFile | (int)Contents.ModeOf(name)) << 16;
            using Stream stream = entry.Open();
            stream.Write(bytes);
        }
    });

    private static void WriteTar(string path, Contents contents) => Write(path, file =>
    {
        using TarWriter tar = new(new GZipStream(file, CompressionLevel.Optimal));
        foreach ((string name, byte[] bytes) in contents)
        {
            using MemoryStream stream = new(bytes);
            tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = stream, Mode = Contents.ModeOf(name) });
        }
    });

    /// <summary>An archive gets its name only when it is whole.</summary>
    private static void Write(string path, Action<Stream> write)
    {
        string partial = $"{path}.partial";
        using (FileStream file = File.Create(partial))
        {
            write(file);
        }

        File.Move(partial, path, overwrite: true);
        Console.WriteLine($"Wrote {path} ({new FileInfo(path).Length / 1e6:F1} MB)");
    }
}
