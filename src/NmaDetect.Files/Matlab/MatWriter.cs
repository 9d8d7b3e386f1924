using System.Runtime.InteropServices;
using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>Writes uncompressed MAT-files of level 5, in this machine's byte order.</summary>
internal static class MatWriter
{
    public static void WriteHeader(Stream stream)
    {
        stream.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by NmaDetect".PadRight(MatFormat.HeaderBytes - 12)));
        stream.Write(MemoryMarshal.AsBytes<short>([0, 0, 0, 0, 0x0100, ('M' << 8) | 'I']));
    }

    /// <summary>Writes a complex single-precision variable whose values are given last index fastest.</summary>
    public static void Write(Stream stream, string name, int[] shape, ComplexF[] values)
    {
        ComplexF[] reordered = Axes.ToColumnMajor(values, shape);
        long[] parts = Reserve(stream, name, shape, MatFormat.SingleClass | MatFormat.ComplexFlag);
        stream.Position = parts[0];
        stream.Write(MemoryMarshal.AsBytes<float>(Array.ConvertAll(reordered, value => value.Real)));
        stream.Position = parts[1];
        stream.Write(MemoryMarshal.AsBytes<float>(Array.ConvertAll(reordered, value => value.Imaginary)));
        stream.Position = stream.Length;
    }

    /// <summary>Appends a variable of single or int32 zeros, and returns where its real and any imaginary values start.</summary>
    public static long[] Reserve(Stream stream, string name, int[] shape, int flags)
    {
        long[] parts = new long[(flags & MatFormat.ComplexFlag) != 0 ? 2 : 1];
        double partBytes = StoredArray.LengthOf(shape) * sizeof(float);
        if (partBytes * parts.Length > int.MaxValue - 1024)
        {
            throw new InputException($"{name} ({StoredArray.Describe(shape)}) is past the limit of 2 GiB for a MAT variable. Write .npz.");
        }

        using MemoryStream header = new();
        WriteElement(header, MatFormat.UInt32, MemoryMarshal.AsBytes<int>([flags, 0]));
        WriteElement(header, MatFormat.Int32, MemoryMarshal.AsBytes<int>(shape));
        WriteElement(header, MatFormat.Int8, Encoding.ASCII.GetBytes(name));
        WriteTag(stream, MatFormat.Matrix, header.Length + (parts.Length * (MatFormat.TagBytes + MatFormat.Padded((long)partBytes))));
        header.WriteTo(stream);
        for (int part = 0; part < parts.Length; part++)
        {
            WriteTag(stream, (flags & 0xFF) == MatFormat.Int32Class ? MatFormat.Int32 : MatFormat.Single, (long)partBytes);
            parts[part] = stream.Position;
            stream.SetLength(parts[part] + MatFormat.Padded((long)partBytes));
            stream.Position = stream.Length;
        }

        return parts;
    }

    private static void WriteTag(Stream stream, int type, long bytes) => stream.Write(MemoryMarshal.AsBytes<int>([type, (int)bytes]));

    private static void WriteElement(Stream stream, int type, ReadOnlySpan<byte> data)
    {
        WriteTag(stream, type, data.Length);
        stream.Write(data);
        stream.Write(new byte[MatFormat.Padded(data.Length) - data.Length]);
    }
}
