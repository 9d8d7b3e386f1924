using System.IO.Compression;
using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>Writes NumPy's .npy format, version 1, in this machine's byte order. Values follow, last index fastest.</summary>
internal static class NpyWriter
{
    /// <param name="stream">Receives the header.</param>
    /// <param name="type">NumPy's code without the byte order: f4, i4 or c8.</param>
    /// <param name="shape">The lengths of the axes.</param>
    public static void WriteHeader(Stream stream, string type, int[] shape)
    {
        const int Preamble = 10, Alignment = 64;
        string sides = string.Concat(shape.Select(length => $"{length}, "));
        string fields = $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}{type}', 'fortran_order': False, 'shape': ({sides}), }}";
        int length = ((Preamble + fields.Length + Alignment) / Alignment * Alignment) - Preamble;
        stream.Write([.. NpyReader.Magic, 1, 0, (byte)length, (byte)(length >> 8)]);
        stream.Write(Encoding.ASCII.GetBytes($"{fields.PadRight(length - 1)}\n"));
    }

    /// <summary>Starts an array of an .npz archive. It carries no date, so equal results give equal files.</summary>
    public static Stream Begin(ZipArchive archive, string name, string type, int[] shape)
    {
        ZipArchiveEntry entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
        entry.LastWriteTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        Stream stream = entry.Open();
        WriteHeader(stream, type, shape);
        return stream;
    }
}
