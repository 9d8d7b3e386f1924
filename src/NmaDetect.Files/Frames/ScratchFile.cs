namespace NmaDetect.Simulation.Files;

/// <summary>Room for data that may not fit in memory.</summary>
internal static class ScratchFile
{
    private const int LargestInMemory = 4 << 20;

    /// <summary>A seekable stream for about this many bytes, which leaves nothing behind.</summary>
    public static Stream Create(string folder, double bytes)
    {
        if (bytes <= LargestInMemory)
        {
            return new MemoryStream();
        }

        string path = Path.Combine(folder, $"nmadetect-{Guid.NewGuid():N}.tmp");
        try
        {
            FileStream stream = new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose);
            if (!OperatingSystem.IsWindows())
            {
                // An open file outlives its name, so not even a killed process leaves it behind.
                File.Delete(path);
            }

            return stream;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot make a scratch file in {folder}: {error.Message}", error);
        }
    }
}
