using System.IO.Compression;
using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>The outputs of a detector for some frames: LLRs as [frames, K, b] and codewords as [frames, K].</summary>
internal readonly record struct DetectedBlock(float[] Llr, int[] Symbols);

/// <summary>Writes <c>llr</c> [F, K, b] and <c>symbols</c> [F, K] as their blocks arrive, so they need not fit in memory.</summary>
internal static class ResultWriter
{
    /// <param name="path">An .npz or .mat file. It appears only once it is whole.</param>
    /// <param name="shape">F, K and b.</param>
    /// <param name="blocks">All frames, in order.</param>
    public static void Write(string path, int[] shape, IEnumerable<DetectedBlock> blocks) =>
        AtomicFile.Write(path, CheckName(path) == ".mat"
            ? stream => WriteMat(stream, shape, blocks)
            : stream => WriteNpz(stream, shape, blocks, Path.GetDirectoryName(Path.GetFullPath(path))!));

    /// <summary>The extension of a result file.</summary>
    public static string CheckName(string path) => Path.GetExtension(path).ToLowerInvariant() is (".npz" or ".mat") and string extension
        ? extension
        : throw new InputException($"Cannot write {path}: a result file ends in .npz or .mat.");

    /// <summary>An archive takes one array at a time, so the symbols wait in a scratch file.</summary>
    private static void WriteNpz(Stream stream, int[] shape, IEnumerable<DetectedBlock> blocks, string scratchFolder)
    {
        using ZipArchive archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        using Stream waiting = ScratchFile.Create(scratchFolder, StoredArray.LengthOf(shape[..2]) * sizeof(int));
        using (Stream llr = NpyWriter.Begin(archive, "llr", "f4", shape))
        {
            foreach (DetectedBlock block in blocks)
            {
                llr.Write(MemoryMarshal.AsBytes<float>(block.Llr));
                waiting.Write(MemoryMarshal.AsBytes<int>(block.Symbols));
            }
        }

        using Stream symbols = NpyWriter.Begin(archive, "symbols", "i4", shape[..2]);
        waiting.Position = 0;
        waiting.CopyTo(symbols);
    }

    private static void WriteMat(Stream stream, int[] shape, IEnumerable<DetectedBlock> blocks)
    {
        MatWriter.WriteHeader(stream);
        long llrAt = MatWriter.Reserve(stream, "llr", shape, MatFormat.SingleClass)[0];
        long symbolsAt = MatWriter.Reserve(stream, "symbols", shape[..2], MatFormat.Int32Class)[0];
        foreach (DetectedBlock block in blocks)
        {
            int frames = block.Symbols.Length / shape[1];
            llrAt += WriteColumns(stream, llrAt, shape[0], Axes.ToColumnMajor(block.Llr, [frames, .. shape[1..]]), frames);
            symbolsAt += WriteColumns(stream, symbolsAt, shape[0], Axes.ToColumnMajor(block.Symbols, [frames, shape[1]]), frames);
        }
    }

    /// <summary>In MATLAB's order the frame runs fastest, so a block adds a run to every column. Returns the bytes of a run.</summary>
    private static int WriteColumns<T>(Stream stream, long start, int allFrames, T[] columns, int frames)
        where T : unmanaged
    {
        const int ValueBytes = 4;
        for (int column = 0; column < columns.Length / frames; column++)
        {
            stream.Position = start + ((long)column * allFrames * ValueBytes);
            stream.Write(MemoryMarshal.AsBytes(columns.AsSpan(column * frames, frames)));
        }

        return frames * ValueBytes;
    }
}
