namespace NmaDetect.Simulation.Files;

/// <summary>Opens a user's file, and words whatever goes wrong while reading it as one <see cref="InputException"/>.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0)
        {
            throw new InputException("The name of a file is empty.");
        }

        if (!File.Exists(path))
        {
            throw Error(path, Directory.Exists(path) ? "this is a folder, not a file." : "there is no such file.");
        }

        return Guard(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
    }

    public static InputException Error(string path, string cause, Exception? inner = null) => new($"{path}: {cause}", inner);

    /// <summary>Runs a reader. It reports a fault of the file as <see cref="InvalidDataException"/>, and this adds the path.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (EndOfStreamException error)
        {
            throw Error(path, "the file ends too soon; it is truncated or corrupt.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw Error(path, "there is no permission to read it.", error);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw Error(path, error.Message, error);
        }
    }

    /// <summary>A piece of a file that is short and plain enough to stand in a message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string shown = text.Length <= Longest ? text.ToString() : $"{text[..Longest]}…";
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }
}
