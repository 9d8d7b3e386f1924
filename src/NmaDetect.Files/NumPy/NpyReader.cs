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

    public static void List(string path, ArraySet file) => Add(path, file, "", new FileInfo(path).Length, () => InputFile.Open(path));

    public static IReadOnlyList<ZipArchiveEntry> MembersOf(Stream archive)
    {
        try
        {
            return new ZipArchive(archive, ZipArchiveMode.Read, leaveOpen: true).Entries;
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("the archive's directory cannot be read; the file is truncated or corrupt.", error);
        }
    }

    public static bool IsArray(ZipArchiveEntry member) => member.Name.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    public static void ListArchive(string path, IReadOnlyList<ZipArchiveEntry> members, ArraySet file)
    {
        ZipArchiveEntry? Member(string name) => members.FirstOrDefault(member => member.FullName == $"{name}.npy");
        if (Member("data") is { } data && Member("shape") is not null && Member("format") is { } text
            && ReadWord(text) is var format && SciPySparse.IsFormat(format))
        {
            using Stream values = Open(data);
            bool isLogical = TypeField().Match(ReadHeader(values)).Groups["kind"].Value == "b";
            file.Add(SciPySparse.Read(path, format, AddAll(new()), isLogical));
        }
        else
        {
            AddAll(file);
        }

        ArraySet AddAll(ArraySet arrays)
        {
            foreach (ZipArchiveEntry member in members.Where(IsArray))
            {
                Add(path, arrays, member.FullName[..^4], member.Length, () => Open(member));
            }

            return arrays;
        }
    }

    private static CheckedZipStream Open(ZipArchiveEntry member) => new(member.Open(), member.Crc32);

    /// <summary>A short ASCII text, stored with one byte or four for each letter.</summary>
    private static string ReadWord(ZipArchiveEntry member)
    {
        using Stream stream = Open(member);
        ReadHeader(stream);
        Span<byte> bytes = stackalloc byte[32];
        return Encoding.Latin1.GetString(bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]).Replace("\0", "");
    }

    /// <summary>Why an array of another type is not read, to follow its name.</summary>
    private static string WhyNot(string path, string name, char kind, bool isScalar)
    {
        string Loaded(string options) => $"numpy.load({SavingLine.Quoted(path)}{options}){(name.Length > 0 ? $"['{name}']" : "")}";
        string pickled = Loaded(", allow_pickle=True");
        return kind switch
        {
            'O' when isScalar => "holds one pickled Python object, such as a dict. "
                + SavingLine.Unpickling($"a = {pickled}.item(); numpy.savez('out.npz', **(a if isinstance(a, dict) else {{'a': a}}))"),
            'O' => $"holds pickled Python objects. {SavingLine.Unpickling($"numpy.save('out.npy', numpy.stack({pickled}.tolist()))")}",
            'f' or 'c' => $"holds numbers wider than 64 bits. {SavingLine.Python($"numpy.save('out.npy', {Loaded("")}.astype(complex))")}",
            '[' => $"holds records. {SavingLine.Python($"a = {Loaded("")}; numpy.savez('out.npz', **{{k: a[k] for k in a.dtype.names}})")}",
            'S' or 'U' => "holds text",
            _ => "holds no numbers",
        };
    }

    private static void Add(string path, ArraySet file, string name, long bytes, Func<Stream> open)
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
        int size = type.Groups["size"].Success ? int.Parse(type.Groups["size"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        bool bigEndian = type.Groups["order"].Value == ">";
        NumberFormat format = kind == 'c' ? new('f', size / 2, bigEndian) : new(kind == 'b' ? 'u' : kind, size, bigEndian);
        if (!format.IsSupported)
        {
            string reason = WhyNot(path, name, kind, isScalar: !shape.Groups["length"].Success);
            file.AddUnreadable(name.Length > 0 ? name : throw new InvalidDataException(ArraySet.Sentence("it", reason)), reason);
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

    [GeneratedRegex("""['"]descr['"] *: *(['"](?<order>[<>|=]?)(?<kind>[a-zA-Z])(?<size>[0-9]{1,6})?['"]|(?<kind>\[))""")]
    private static partial Regex TypeField();

    [GeneratedRegex("""['"]fortran_order['"] *: *(?<value>True|False)""")]
    private static partial Regex OrderField();

    [GeneratedRegex("""['"]shape['"] *: *\((?> *(?<length>[0-9]+)L? *,?)* *\)""")]
    private static partial Regex ShapeField();
}
