using System.IO.Compression;
using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// MAT-files of level 5, which MATLAB writes with -v6 and -v7. The arrays within small cells and structures are listed too, as
/// <c>CB{2}</c> and <c>setup.CB</c>.
/// </summary>
/// <param name="file">Receives the arrays.</param>
/// <param name="open">Opens one variable, at its own tag.</param>
/// <param name="mostBytes">The most that the variable's stored bytes can expand to.</param>
internal sealed class MatReader(ArraySet file, Func<MatStream> open, long mostBytes)
{
    private const int LargestContainer = 4 << 20, MostMembers = 512, DeepestNesting = 4;

    public static void List(string path, FileStream stream, bool bigEndian, ArraySet file)
    {
        for (long position = MatFormat.HeaderBytes, variables = 0; position < stream.Length; variables++)
        {
            ArraySet.CheckCount(variables);
            long start = position;
            using MatStream outer = new(OpenAt(path, start), bigEndian);
            (int type, long bytes, _) = outer.ReadTag();
            position += MatFormat.TagBytes + bytes;
            if (position > stream.Length)
            {
                throw new EndOfStreamException();
            }

            MatReader reader = type != MatFormat.Compressed
                ? new(file, () => new(OpenAt(path, start), bigEndian), bytes)
                : new(file, () => new(Inflate(OpenAt(path, start + MatFormat.TagBytes)), bigEndian), bytes * FileLimits.BestCompression);
            reader.ListVariable();
        }
    }

    private static ZLibStream Inflate(Stream stream) => new(stream, CompressionMode.Decompress);

    private static FileStream OpenAt(string path, long position)
    {
        FileStream stream = InputFile.Open(path);
        stream.Position = position;
        return stream;
    }

    private static string Name(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes).Split('\0')[0];

    private void ListVariable()
    {
        using MatStream stream = open();
        (int type, long bytes, _) = stream.ReadTag();
        stream.End = type == MatFormat.Matrix && bytes <= mostBytes ? stream.Offset + bytes : throw MatFormat.Corrupt();
        ListMatrix(stream, bytes, null, 0);
    }

    /// <summary>A matrix element holds its flags, its shape, its name and then its contents.</summary>
    private void ListMatrix(MatStream stream, long bytes, string? memberName, int depth)
    {
        // Empty cells have no header at all; function handles and objects have one of their own.
        if (bytes == 0 || stream.ReadIntegers() is not [int flags, _] || (flags & 0xFF) > MatFormat.UInt64Class)
        {
            return;
        }

        int[] shape = stream.ReadIntegers();
        string ownName = Name(stream.ReadField()), name = memberName ?? ownName;
        if (shape.Any(length => length < 0))
        {
            throw MatFormat.Corrupt();
        }

        switch (flags & 0xFF)
        {
            case >= MatFormat.DoubleClass when name.Length > 0:
                AddNumbers(stream, name, shape, (flags & MatFormat.ComplexFlag) != 0);
                break;
            case MatFormat.CellClass or MatFormat.StructClass when bytes > LargestContainer || depth == DeepestNesting:
                file.AddUnreadable(name, "is a cell or structure too large to search; save the array as a variable of its own");
                break;
            case MatFormat.CellClass when StoredArray.LengthOf(shape) is <= MostMembers and double cells:
                ListMembers(stream, Enumerable.Range(1, (int)cells).Select(cell => $"{name}{{{cell}}}"), depth);
                break;
            case MatFormat.StructClass when StoredArray.LengthOf(shape) == 1:
                int width = stream.ReadIntegers() is [> 0 and int given] ? given : 1;
                ListMembers(stream, stream.ReadField().Chunk(width).Select(field => $"{name}.{Name(field)}"), depth);
                break;
            case MatFormat.SparseClass:
                file.AddUnreadable(name, "is a sparse matrix; save it with full()");
                break;
            case < MatFormat.DoubleClass when depth == 0:
                file.AddUnreadable(name, "is not an array of numbers");
                break;
        }
    }

    private void ListMembers(MatStream stream, IEnumerable<string> names, int depth)
    {
        // The members of a large workspace must not use up the limit on variables.
        foreach (string name in names.TakeWhile(_ => file.Count < FileLimits.Arrays / 2))
        {
            (int type, long bytes, long next) = stream.ReadTag();
            ListMatrix(stream, type == MatFormat.Matrix ? bytes : throw MatFormat.Corrupt(), name, depth + 1);
            stream.SkipTo(next);
        }
    }

    private void AddNumbers(MatStream stream, string name, int[] shape, bool isComplex)
    {
        (long realAt, long end, double length) = (stream.Offset, stream.End, StoredArray.LengthOf(shape));
        long imaginaryAt = length == 0 ? 0 : ReadPartTag(stream, length).Next;
        file.Add(new(name, shape, () => OpenPart(realAt))
        {
            ColumnMajor = true,
            OpenImaginary = isComplex ? () => OpenPart(imaginaryAt) : null,
        });

        NumberStream OpenPart(long offset)
        {
            MatStream part = open();
            try
            {
                part.End = end;
                part.SkipTo(offset);
                return new(part, ReadPartTag(part, length).Format);
            }
            catch
            {
                part.Dispose();
                throw;
            }
        }
    }

    /// <summary>Each part has a type of its own, whatever the array's class: MATLAB stores whole numbers in fewer bytes.</summary>
    private static (NumberFormat Format, long Next) ReadPartTag(MatStream stream, double length)
    {
        (int type, long bytes, long next) = stream.ReadTag();
        NumberFormat format = MatFormat.FormatOf(type, stream.BigEndian);
        return bytes == length * format.Bytes ? (format, next) : throw MatFormat.Corrupt();
    }
}
