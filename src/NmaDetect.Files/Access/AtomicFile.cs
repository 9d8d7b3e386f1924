using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>Writes a file so that a crash, a full disk or an exception leaves either the old contents or the new, whole.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Fills a temporary file beside the path, flushes it to the disk and renames it. Missing folders are made.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        string target = Path.GetFullPath(path);
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
        {
            throw new InputException($"Cannot write {path}: it is a folder.");
        }

        // Windows takes NUL or CON for a device, which is in no folder, and what follows a colon for a hidden stream.
        if (Path.GetDirectoryName(target) is not { } folder || Path.GetFileName(target).IndexOfAny(Path.GetInvalidFileNameChars()) >= 0)
        {
            throw new InputException($"Cannot write {path}: this system allows no file of that name.");
        }

        string temporary = $"{target}.{Guid.NewGuid().ToString("N")[..8]}.tmp";
        try
        {
            Directory.CreateDirectory(folder);
            using (FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            BusyFile.Change(target, () => File.Move(temporary, target, overwrite: true));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {error.Message.Replace(temporary, target, StringComparison.Ordinal)}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Removes a file, if there is one, that is to be written anew.</summary>
    /// <exception cref="InputException">It cannot be removed.</exception>
    public static void Delete(string path)
    {
        try
        {
            BusyFile.Change(path, () => File.Delete(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot replace {path}: {(Directory.Exists(path) ? "it is a folder." : error.Message)}", error);
        }
    }

    /// <summary>Refuses an output that would replace an input.</summary>
    public static void RequireOtherThan(string? input, string output)
    {
        if (File.Exists(input) && File.Exists(output) && IsSameFile(RealPath(input), RealPath(output)))
        {
            throw new InputException($"Writing {output} would replace the input. Give the output a name of its own.");
        }
    }

    /// <summary>Whether letter case matters is up to each file system. Where it does, two files hardly share their time too.</summary>
    private static bool IsSameFile(string left, string right) => left == right
        || (left.Equals(right, StringComparison.OrdinalIgnoreCase) && File.GetLastWriteTimeUtc(left) == File.GetLastWriteTimeUtc(right));

    /// <summary>The full path with every link in it followed.</summary>
    private static string RealPath(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not string folder)
        {
            return full;
        }

        FileInfo entry = new(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
