using System.Text;

namespace NmaDetect.Cli.Output;

/// <summary>Lets stdout and stderr carry any character. Windows would write both in an old code page, which lacks most.</summary>
internal static class StandardStreams
{
    /// <summary>A console gets Unicode, and a file or a pipe gets the bytes that it would on Linux.</summary>
    public static void UseUnicode()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        // For UTF-16 alone, .NET leaves the console's code page as it is, which would stay changed for the user's shell.
        Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(Utf8(Console.OpenStandardOutput()));
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(Utf8(Console.OpenStandardError()));
        }
    }

    private static StreamWriter Utf8(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true, NewLine = "\n" };
}
