using System.Numerics;
using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>How a file stores one real number.</summary>
/// <param name="Kind">NumPy's letter: f for floating point, i for signed and u for unsigned integers.</param>
/// <param name="Bytes">1, 2, 4 or 8.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberFormat(char Kind, int Bytes, bool BigEndian = false)
{
    public bool IsSupported => (Kind, Bytes) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);
}

/// <summary>Reads stored numbers one after another, converting them to the type that the caller wants.</summary>
/// <param name="stream">Stands at the first number, and is disposed of with this.</param>
/// <param name="format">A supported format.</param>
internal sealed class NumberStream(Stream stream, NumberFormat format) : IDisposable
{
    private const int ChunkLength = 2048;

    private readonly byte[] _chunk = new byte[ChunkLength * format.Bytes];

    public void Read<T>(Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int start = 0; start < destination.Length; start += ChunkLength)
        {
            Span<T> part = destination.Slice(start, Math.Min(ChunkLength, destination.Length - start));
            Span<byte> bytes = _chunk.AsSpan(0, part.Length * format.Bytes);
            stream.ReadExactly(bytes);
            if (format.BigEndian == BitConverter.IsLittleEndian)
            {
                for (int offset = 0; offset < bytes.Length; offset += format.Bytes)
                {
                    bytes.Slice(offset, format.Bytes).Reverse();
                }
            }

            Convert(bytes, part);
        }
    }

    /// <summary>Reads on to the end, where a compressed or archived stream compares its checksum.</summary>
    public void Finish()
    {
        if (!stream.CanSeek)
        {
            stream.CopyTo(Stream.Null);
        }
    }

    public void Dispose() => stream.Dispose();

    private static void Convert<TStored, T>(ReadOnlySpan<byte> bytes, Span<T> destination)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, INumberBase<T> =>
        System.Numerics.Tensors.TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, TStored>(bytes), destination);

    private void Convert<T>(ReadOnlySpan<byte> bytes, Span<T> destination)
        where T : unmanaged, INumberBase<T>
    {
        Action<ReadOnlySpan<byte>, Span<T>> convert = (format.Kind, format.Bytes) switch
        {
            ('f', 2) => Convert<Half, T>,
            ('f', 4) => Convert<float, T>,
            ('f', _) => Convert<double, T>,
            ('i', 1) => Convert<sbyte, T>,
            ('i', 2) => Convert<short, T>,
            ('i', 4) => Convert<int, T>,
            ('i', _) => Convert<long, T>,
            (_, 1) => Convert<byte, T>,
            (_, 2) => Convert<ushort, T>,
            (_, 4) => Convert<uint, T>,
            _ => Convert<ulong, T>,
        };
        convert(bytes, destination);
    }
}
