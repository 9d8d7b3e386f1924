using System.IO.Compression;

namespace NmaDetect.Simulation.Files;

/// <summary>Opens a file of arrays. Its format is told from the first bytes, whatever the file's name.</summary>
internal static class ArrayFile
{
    private const string NoSuchFormat = "this is not a NumPy file or a MAT-file of version 5 to 7.3. In Octave, save with -v7.";

    /// <summary>Opens a binary file, or a text that holds named arrays.</summary>
    public static ArraySet Open(string path) => TryOpen(path) ?? InputFile.Guard(path, () => ReadText(path));

    /// <summary>Reads the headers; null when the file is in none of the binary formats.</summary>
    public static ArraySet? TryOpen(string path) => InputFile.Guard(path, () =>
    {
        // A pipe has no length, and can be opened only once: it is left to the text reader.
        if (File.Exists(path) && !HasLength(path))
        {
            return null;
        }

        FileStream stream = InputFile.Open(path);
        ArraySet file = new(stream);
        bool listed = false;
        try
        {
            listed = List(path, stream, file);
            return listed ? file : null;
        }
        finally
        {
            if (!listed)
            {
                file.Dispose();
            }
        }
    });

    /// <summary>One whole array of real numbers in double precision, in the order in which it is stored.</summary>
    public static double[] LoadReal(string path, string name)
    {
        using ArraySet file = Open(path);
        StoredArray array = file.Get(name);
        double[] values = new double[(int)array.Length];
        using NumberStream stream = array.Open();
        stream.Read<double>(values);
        return values;
    }

    private static bool HasLength(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };

    private static ArraySet ReadText(string path)
    {
        if (!HasLength(path))
        {
            throw new InvalidDataException("it is empty, or a pipe; a binary file is read out of order.");
        }

        TextFile text;
        try
        {
            text = TextFile.Read(path);
        }
        catch (InputException error)
        {
            // Octave's own text format starts with #.
            using FileStream stream = InputFile.Open(path);
            throw new InvalidDataException(stream.ReadByte() == '#' && error.Message.Contains("limit", StringComparison.Ordinal)
                ? $"it is past the limit of {FileLimits.TextBytes >> 20} MiB or {FileLimits.TextLines} lines for text. "
                    + SavingLine.Octave(path)
                : NoSuchFormat, error);
        }

        return ArrayText.TryRead(text) ?? throw new InvalidDataException(NoSuchFormat);
    }

    private static bool List(string path, FileStream stream, ArraySet file)
    {
        Span<byte> start = stackalloc byte[ForeignFormat.StartBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        ReadOnlySpan<byte> header = start[..Math.Min(start.Length, MatFormat.HeaderBytes)];
        ReadOnlySpan<byte> matVersion = header.Length == MatFormat.HeaderBytes && !header[..4].Contains((byte)0) ? header[^4..] : [];
        if (start.StartsWith(NpyReader.Magic))
        {
            NpyReader.List(path, file);
        }
        else if (start is [(byte)'P', (byte)'K', 3 or 5, ..])
        {
            ListArchive(path, NpyReader.MembersOf(stream), file);
        }
        else if (matVersion is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'])
        {
            MatReader.List(path, stream, bigEndian: matVersion[0] == 1, file);
        }
        else if (matVersion is [0, 2, (byte)'I', (byte)'M'] or [2, 0, (byte)'M', (byte)'I'])
        {
            Mat73Reader.List(stream, file);
        }
        else
        {
            return (new ForeignFormat(path).ByStart(start) ?? WhyNotAsNamed(path, header)) is string cause
                ? throw new InvalidDataException(cause)
                : false;
        }

        return true;
    }

    private static void ListArchive(string path, IReadOnlyList<ZipArchiveEntry> members, ArraySet file)
    {
        if (members.Count > 0 && !members.Any(NpyReader.IsArray))
        {
            throw new InvalidDataException(new ForeignFormat(path).ByMembers([.. members.Select(member => member.FullName)]));
        }

        NpyReader.ListArchive(path, members, file);
    }

    /// <summary>What is wrong with a file that has the name of a binary format and not its header; null if it may be a text.</summary>
    private static string? WhyNotAsNamed(string path, ReadOnlySpan<byte> header) =>
        Path.GetExtension(path).ToLowerInvariant() is not (".mat" or ".npy" or ".npz") ? null
        : header.StartsWith("MATLAB 5.0 MAT-file"u8) || header.StartsWith("MATLAB 7.3 MAT-file"u8)
            ? "the header of this MAT-file is truncated or corrupt."
        : header.Contains((byte)0) ? NoSuchFormat
        : null;
}
