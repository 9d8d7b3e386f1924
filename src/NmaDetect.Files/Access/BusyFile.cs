namespace NmaDetect.Simulation.Files;

/// <summary>
/// Windows does not replace or remove a file that another program has open. A virus scanner or a reader lets go within moments, and
/// a spreadsheet does not.
/// </summary>
internal static class BusyFile
{
    private const int SharingViolation = unchecked((int)0x80070020), Attempts = 40;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Whether a change to the file would have to wait now.</summary>
    public static bool IsBusy(string path)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            }

            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.HResult == SharingViolation;
        }
    }

    /// <summary>Replaces or removes a file, and gives another program two seconds to close it.</summary>
    public static void Change(string path, Action change)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (OperatingSystem.IsWindows() && error is (IOException or UnauthorizedAccessException))
            {
                // The error may be "access denied", and the file closed by now, so only the last attempt asks for the cause.
                if (attempt == Attempts)
                {
                    throw new IOException(IsBusy(path) ? "another program has it open. Close it there." : error.Message, error);
                }

                Thread.Sleep(Pause);
            }
        }
    }
}
