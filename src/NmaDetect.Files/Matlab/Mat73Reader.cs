using System.Runtime.CompilerServices;
using PureHDF;

namespace NmaDetect.Simulation.Files;

/// <summary>MAT-files of version 7.3: HDF5 with the axes reversed, and complex numbers as pairs. An array is read whole.</summary>
internal static class Mat73Reader
{
    private const int DeepestNesting = 4;

    public static void List(string path, ArraySet file) => WithFile(path, 0, root => ListGroup(path, root, [], file));

    private static int ListGroup(string path, IH5Group group, string[] parents, ArraySet file)
    {
        // Names that start with # hold the insides of cells and objects.
        foreach (IH5Object child in group.Children().Where(child => !child.Name.StartsWith('#')))
        {
            string[] names = [.. parents, child.Name];
            string name = string.Join('.', names), matlabClass = ClassOf(child);
            if (child is IH5Group fields && matlabClass == "struct" && names.Length < DeepestNesting)
            {
                ListGroup(path, fields, names, file);
            }
            else if (child is IH5Dataset data && matlabClass != "char" && FormatOf(data.Type) is { IsSupported: true } format
                && !data.AttributeExists("MATLAB_empty") && !data.AttributeExists("MATLAB_object_decode"))
            {
                int[] shape = [.. Enumerable.Reverse(data.Space.Dimensions).Select(length => checked((int)length))];
                file.Add(new(name, shape, () => new(new MemoryStream(ReadBytes(path, names, shape)), format))
                {
                    ColumnMajor = true,
                    Interleaved = data.Type.Class == H5DataTypeClass.Compound,
                });
            }
            else
            {
                file.AddUnreadable(name, matlabClass == "cell" ? "is a cell; save it with -v7" : "is not a full array of numbers");
            }
        }

        return file.Count;
    }

    private static string ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>() : "";

    private static NumberFormat? FormatOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
        H5DataTypeClass.Compound when type.Compound.Members is [{ Name: "real", Offset: 0 } real, { Name: "imag" } imaginary]
            && real.Type.Class != H5DataTypeClass.Compound && imaginary.Offset == real.Type.Size && type.Size == 2 * real.Type.Size
            => FormatOf(real.Type),
        _ => null,
    };

    private static byte[] ReadBytes(string path, string[] names, int[] shape)
    {
        double length = StoredArray.LengthOf(shape);
        if (length > FileLimits.Values)
        {
            throw new InvalidDataException(
                $"{InputFile.Quote(names[^1])} has more values than the limit of {FileLimits.Values} for version 7.3. Save it with -v7.");
        }

        return WithFile(path, (long)length, root =>
        {
            IH5Dataset data = root.Dataset(string.Join('/', names));
            double largest = Math.Max(length, data.Layout.Class != H5DataLayoutClass.Chunked
                ? 0
                : data.Layout.Chunks.Aggregate(1.0, (product, side) => product * side)) * data.Type.Size;
            return largest <= (double)new FileInfo(path).Length * FileLimits.BestCompression
                ? data.Read<byte[]>()
                : throw new EndOfStreamException();
        });
    }

    /// <summary>PureHDF trusts the file, and reports a fault with any type of exception.</summary>
    private static T WithFile<T>(string path, long values, Func<IH5Group, T> read)
    {
        using FileStream stream = InputFile.Open(path);
        try
        {
            using PureHDF.VOL.Native.NativeFile root = H5File.Open(new WatchedStream(stream, values), leaveOpen: true);
            return read(root);
        }
        catch (Exception error)
        {
            throw new InvalidDataException("its HDF5 structure cannot be read; the file is truncated or corrupt.", error);
        }
    }

    /// <summary>Ends a reader that a corrupt file has sent round in a circle, before it hangs or overflows the stack.</summary>
    private sealed class WatchedStream(FileStream stream, long values) : ForwardStream(stream)
    {
        private long _readsLeft = 20_000 + (4 * Math.Min(stream.Length, 1 << 20)) + values;

        public override bool CanSeek => true;

        public override long Length => Inner.Length;

        public override long Position
        {
            get => Inner.Position;
            set => Inner.Position = value;
        }

        public override long Seek(long offset, SeekOrigin origin) => Inner.Seek(offset, origin);

        public override int Read(Span<byte> buffer)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            int count = Inner.Read(buffer);
            return --_readsLeft > 0 && (count > 0 || buffer.IsEmpty) ? count : throw new EndOfStreamException();
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));
    }
}
