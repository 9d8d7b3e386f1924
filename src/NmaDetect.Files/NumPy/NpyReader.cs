using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>NumPy's .npy format, versions 1 to 3, and the .npz archive of such files. Pickled objects are never read.</summary>
internal static partial class NpyReader
{
    private const int LongestHeader = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static void List(string path, ArraySet file) => Add(file, "", new FileInfo(path).Length, () => InputFile.Open(path));

    public static void ListArchive(Stream stream, ArraySet file)
    {
        IReadOnlyList<ZipArchiveEntry> entries;
        try
        {
            entries = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true).Entries;
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("the archive's directory cannot be read; the file is truncated or corrupt.", error);
        }

        foreach (ZipArchiveEntry entry in entries.Where(entry => entry.Name.EndsWith(".npy", StringComparison.OrdinalIgnoreCase)))
        {
            Add(file, entry.FullName[..^4], entry.Length, () => new CheckedZipStream(entry.Open(), entry.Crc32));
        }
    }

    private static void Add(ArraySet file, string name, long bytes, Func<Stream> open)
    {
        string header;
        using (Stream stream = open())
        {
            header = ReadHeader(stream);
        }

        Match type = TypeField().Match(header), order = OrderField().Match(header), shape = ShapeField().Match(header);
        if (!order.Success || !shape.Success)
        {
            throw new InvalidDataException("an array's header is corrupt.");
        }

        char kind = type.Success ? type.Groups["kind"].Value[0] : '?';
        int size = type.Success ? int.Parse(type.Groups["size"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        bool bigEndian = type.Groups["order"].Value == ">";
        NumberFormat format = kind == 'c' ? new('f', size / 2, bigEndian) : new(kind == 'b' ? 'u' : kind, size, bigEndian);
        if (!format.IsSupported)
        {
            file.AddUnreadable(name, "holds text, objects or records, or numbers wider than 64 bits");
            return;
        }

        StoredArray array = new(name, [.. shape.Groups["length"].Captures.Select(length => AxisLength(length.Value))], OpenValues)
        {
            ColumnMajor = order.Groups["value"].Value == "True",
            Interleaved = kind == 'c',
        };
        file.Add(array.Length * size <= bytes - header.Length
            ? array
            : throw new InvalidDataException($"the header promises an array {array}, but only {bytes} bytes are there; it is truncated."));

        NumberStream OpenValues()
        {
            Stream stream = open();
            ReadHeader(stream);
            return new(stream, format);
        }
    }

    private static int AxisLength(string digits) => int.TryParse(digits, CultureInfo.InvariantCulture, out int length)
        ? length
        : throw new InvalidDataException($"an axis of length {InputFile.Quote(digits)} is past the limit of {int.MaxValue}.");

    /// <summary>The magic, two bytes of version, the header's length in two bytes (version 1) or four, and a Python dictionary.</summary>
    private static string ReadHeader(Stream stream)
    {
        Span<byte> start = stackalloc byte[8];
        stream.ReadExactly(start);
        if (!start.StartsWith(Magic) || start[6] is < 1 or > 3)
        {
            throw new InvalidDataException("an array is not in NumPy's format, versions 1 to 3.");
        }

        Span<byte> field = [0, 0, 0, 0];
        stream.ReadExactly(field[..(start[6] == 1 ? 2 : 4)]);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(field);
        byte[] header = length <= LongestHeader ? new byte[length] : throw new InvalidDataException("an array's header is corrupt.");
        stream.ReadExactly(header);
        return Encoding.Latin1.GetString(header);
    }

    [GeneratedRegex("""['"]descr['"] *: *['"](?<order>[<>|=]?)(?<kind>[a-zA-Z])(?<size>[0-9]{1,2})['"]""")]
    private static partial Regex TypeField();

    [GeneratedRegex("""['"]fortran_order['"] *: *(?<value>True|False)""")]
    private static partial Regex OrderField();

    [GeneratedRegex("""['"]shape['"] *: *\((?> *(?<length>[0-9]+)L? *,?)* *\)""")]
    private static partial Regex ShapeField();
}
