using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace NmaDetect.Simulation.Files;

/// <summary>A line that is not blank, without the spaces around it. Lines are numbered from 1, as an editor shows them.</summary>
internal readonly record struct TextLine(int Number, string Text);

/// <summary>A text file as people save it: any usual encoding and line ending, with the marks of a word processor undone.</summary>
internal sealed partial class TextFile
{
    private const int Windows1252 = 1252;

    /// <param name="path">What messages call the text.</param>
    /// <param name="text">The decoded contents.</param>
    public TextFile(string path, string text)
    {
        Path = path;
        text = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd('\x1A');
        if (!Ascii.IsValid(text))
        {
            text = DashAsSign().Replace(Invisible().Replace(OddSpace().Replace(text, " "), ""), "-");
        }

        Text = text;
        if (text.Contains('\0'))
        {
            throw Error("this is not a text file.");
        }

        if (text.AsSpan().Count('\n') > FileLimits.TextLines)
        {
            throw Error($"it has more lines than the limit of {FileLimits.TextLines}. Save a large array as .npy or .mat.");
        }
    }

    public string Path { get; }

    /// <summary>The whole text, with \n line ends, plain spaces and plain minus signs. Every line keeps its number.</summary>
    public string Text { get; }

    public IReadOnlyList<TextLine> Lines => field ??=
        [.. Text.Split('\n').Select((line, index) => new TextLine(index + 1, line.Trim(' '))).Where(line => !line.Text.IsWhiteSpace())];

    /// <exception cref="InputException">The file is missing, unreadable, not text, or larger than <paramref name="maxBytes"/>.</exception>
    public static TextFile Read(string path, int maxBytes = FileLimits.TextBytes) => InputFile.Guard(path, () =>
    {
        using FileStream stream = InputFile.Open(path);
        using MemoryStream bytes = new();
        byte[] buffer = new byte[1 << 14];

        // A pipe has no length to ask for, so the limit is also checked while reading.
        for (int count; (count = stream.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if (Math.Max(bytes.Length + count, stream.CanSeek ? stream.Length : 0) > maxBytes)
            {
                string wayOut = maxBytes == FileLimits.TextBytes ? " Save a large graph or codebook as .npy or .mat." : "";
                throw new InvalidDataException($"it is larger than the limit of {maxBytes / 1048576.0:0.##} MiB for text.{wayOut}");
            }
        }

        return new TextFile(path, Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    });

    public InputException Error(string cause) => InputFile.Error(Path, cause);

    public InputException Error(int line, string cause) => InputFile.Error($"{Path}, line {line}", cause);

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };
        return encoding.GetString(bytes);
    }

    /// <summary>The typographic minus anywhere, and a dash where a number starts. A dash within a name stays.</summary>
    [GeneratedRegex(@"\u2212|(?<![\p{L}\d])[\u2010-\u2014](?=[\d.])")]
    private static partial Regex DashAsSign();

    [GeneratedRegex(@"[\u00A0\u2002-\u200A\u202F\u3000]")]
    private static partial Regex OddSpace();

    /// <summary>Byte-order marks, also in the middle of joined files, and zero-width spaces.</summary>
    [GeneratedRegex(@"[\uFEFF\u200B]")]
    private static partial Regex Invisible();
}
