using System.IO.Compression;
using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>MAT-files of level 5, which MATLAB writes with -v6 and -v7, with the arrays within small cells and structures.</summary>
/// <param name="file">Receives the arrays.</param>
/// <param name="open">Opens one variable, at its own tag.</param>
/// <param name="mostBytes">The most that the variable's stored bytes can expand to.</param>
internal sealed class MatReader(ArraySet file, Func<MatStream> open, long mostBytes)
{
    private const int LargestContainer = 4 << 20;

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

    /// <summary>A matrix element holds its flags, its shape, its name and then its contents. Says whether all of them had room.</summary>
    private bool ListMatrix(MatStream stream, long bytes, string? memberName, int depth)
    {
        // Empty cells have no header at all; function handles and objects have one of their own.
        long end = stream.Offset + bytes;
        if (bytes == 0 || stream.ReadIntegers() is not [int flags, _])
        {
            return true;
        }

        if ((flags & 0xFF) > MatFormat.UInt64Class)
        {
            NoteOpaque(stream, flags, memberName);
            return true;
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
                AddNumbers(stream, end, name, shape, flags);
                break;
            case MatFormat.SparseClass:
                AddSparse(stream.Offset, stream.End, name, shape, flags);
                break;
            case MatFormat.CellClass or MatFormat.StructClass when bytes > LargestContainer:
                return MatContainer.NoteTooLarge(file, name);
            case MatFormat.CellClass:
                return ListMembers(stream, name, shape, null, depth);
            case MatFormat.StructClass:
                int width = stream.ReadIntegers() is [> 0 and int given] ? given : 1;
                return ListMembers(stream, name, shape, [.. stream.ReadField().Chunk(width).Select(field => Name(field))], depth);
            case MatFormat.ObjectClass when depth == 0:
                file.AddUnreadable(name, MatContainer.WhyNotObject(name, Name(stream.ReadField())));
                break;
            case < MatFormat.DoubleClass when depth == 0:
                file.AddUnreadable(name, "is not an array of numbers");
                break;
        }

        return true;
    }

    /// <summary>Such an object has no shape: its name is followed by that of its type system, and by that of its class.</summary>
    private void NoteOpaque(MatStream stream, int flags, string? memberName)
    {
        if ((flags & 0xFF) == MatFormat.OpaqueClass)
        {
            (string ownName, _, string matlabClass) = (Name(stream.ReadField()), stream.ReadField(), Name(stream.ReadField()));

            // A figure or a colour bar holds no numbers, even if it is called cb.
            if (!matlabClass.StartsWith("matlab.", StringComparison.Ordinal))
            {
                file.AddUnreadable(memberName ?? ownName, MatContainer.WhyNotObject(memberName ?? ownName, matlabClass));
            }
        }
    }

    private bool ListMembers(MatStream stream, string name, int[] shape, string[]? fields, int depth) =>
        MatContainer.List(file, name, depth, StoredArray.LengthOf(shape), fields, (member, _, _) =>
        {
            (int type, long bytes, long next) = stream.ReadTag();
            bool isWhole = ListMatrix(stream, type == MatFormat.Matrix ? bytes : throw MatFormat.Corrupt(), member, depth + 1);
            stream.SkipTo(next);
            return isWhole;
        });

    private void AddNumbers(MatStream stream, long matrixEnd, string name, int[] shape, int flags)
    {
        (long realAt, long end, double length) = (stream.Offset, stream.End, StoredArray.LengthOf(shape));
        (int Type, long Bytes, long Next) real = length == 0 ? default : stream.ReadTag();

        // Octave gives a logical sparse matrix the class of a full one. Only its further parts tell it from that.
        if (IsLogical(flags) && real.Type == MatFormat.Int32 && real.Next < matrixEnd)
        {
            AddSparse(realAt, end, name, shape, flags);
            return;
        }

        NumberFormat FormatOf((int Type, long Bytes, long) tag) => PartFormat(tag.Type, tag.Bytes, length, stream.BigEndian);
        NumberFormat format = length == 0 ? new('u', 1) : FormatOf(real);
        long valuesAt = stream.Offset;
        file.Add(new(name, shape, () => OpenPart(valuesAt, end, _ => format))
        {
            ColumnMajor = true,
            OpenImaginary = IsComplex(flags) ? () => OpenPart(real.Next, end, part => FormatOf(part.ReadTag())) : null,
        });
    }

    /// <summary>Compressed columns: the row of each entry, where each column starts, the real parts and any imaginary parts.</summary>
    private void AddSparse(long start, long end, string name, int[] shape, int flags)
    {
        file.Add(shape is [int height, int width] ? StoredArray.Sparse(name, height, width, Entries) : throw MatFormat.Corrupt());

        MatrixEntry[] Entries()
        {
            using MatStream stream = open();
            stream.End = end;
            long next = start;
            StoredArray rows = NextVector(), starts = NextVector(), values = NextVector(IsLogical(flags) ? rows.Length : -1);
            if (IsComplex(flags))
            {
                StoredArray imaginary = NextVector();
                values = imaginary.Length == values.Length ? values with { OpenImaginary = imaginary.Open } : throw MatFormat.Corrupt();
            }

            return new SparseParts(name, IsLogical(flags)).ByColumns(shape[1], starts, rows, values);

            // MATLAB stores a logical value in one byte, under a tag that says double.
            StoredArray NextVector(double logicalValues = -1)
            {
                stream.SkipTo(next);
                (int type, long bytes, next) = stream.ReadTag();
                long offset = stream.Offset;
                NumberFormat format = bytes <= logicalValues ? new('u', 1) : MatFormat.FormatOf(type, stream.BigEndian);
                return new(name, [(int)Math.Min(bytes / format.Bytes, int.MaxValue)], () => OpenPart(offset, end, _ => format));
            }
        }
    }

    private NumberStream OpenPart(long offset, long end, Func<MatStream, NumberFormat> readFormat)
    {
        MatStream part = open();
        try
        {
            part.End = end;
            part.SkipTo(offset);
            return new(part, readFormat(part));
        }
        catch
        {
            part.Dispose();
            throw;
        }
    }

    private static bool IsComplex(int flags) => (flags & MatFormat.ComplexFlag) != 0;

    private static bool IsLogical(int flags) => (flags & MatFormat.LogicalFlag) != 0;

    /// <summary>Each part has a type of its own, whatever the array's class: MATLAB stores whole numbers in fewer bytes.</summary>
    private static NumberFormat PartFormat(int type, long bytes, double length, bool bigEndian) =>
        MatFormat.FormatOf(type, bigEndian) is var format && bytes == length * format.Bytes ? format : throw MatFormat.Corrupt();
}
