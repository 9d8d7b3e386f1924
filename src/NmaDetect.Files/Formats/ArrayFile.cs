namespace NmaDetect.Simulation.Files;

/// <summary>Opens a binary file of arrays. Its format is told from the first bytes, whatever the file's name.</summary>
internal static class ArrayFile
{
    private const string NoSuchFormat = "this is not a NumPy file or a MAT-file of version 5 to 7.3. In Octave, save with -v7.";

    public static ArraySet Open(string path) =>
        TryOpen(path)
            ?? throw InputFile.Error(path, HasLength(path) ? NoSuchFormat : "it is empty, or a pipe; a binary file is read out of order.");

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

    private static bool List(string path, FileStream stream, ArraySet file)
    {
        Span<byte> start = stackalloc byte[MatFormat.HeaderBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        ReadOnlySpan<byte> matVersion = start.Length == MatFormat.HeaderBytes && !start[..4].Contains((byte)0) ? start[^4..] : [];
        if (start.StartsWith(NpyReader.Magic))
        {
            NpyReader.List(path, file);
        }
        else if (start is [(byte)'P', (byte)'K', 3 or 5, ..])
        {
            NpyReader.ListArchive(stream, file);
        }
        else if (matVersion is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'])
        {
            MatReader.List(path, stream, bigEndian: matVersion[0] == 1, file);
        }
        else if (matVersion is [0, 2, (byte)'I', (byte)'M'])
        {
            Mat73Reader.List(path, file);
        }
        else
        {
            // Octave's own text format starts with #.
            bool hasBinaryName = Path.GetExtension(path).ToLowerInvariant() is ".mat" or ".npy" or ".npz";
            return hasBinaryName && (start.Contains((byte)0) || start is [(byte)'#', ..])
                ? throw new InvalidDataException(NoSuchFormat)
                : false;
        }

        return true;
    }
}
