using System.Buffers.Binary;

namespace NmaDetect.Simulation.Files;

/// <summary>The bytes of one variable of a MAT-file, after any decompression, read as elements.</summary>
internal sealed class MatStream(Stream bytes, bool bigEndian) : ForwardStream(bytes)
{
    private const int LongestField = 1 << 16;

    private readonly bool _isCompressed = !bytes.CanSeek;

    public bool BigEndian => bigEndian;

    public long Offset { get; private set; }

    /// <summary>The size that the variable's own tag gives.</summary>
    public long End { get; set; } = long.MaxValue;

    public override int Read(Span<byte> buffer)
    {
        // The decompressor compares its checksum only when it is asked for more than there is.
        int count = ReadInner(_isCompressed ? buffer : buffer[..(int)Math.Clamp(End - Offset, 0, buffer.Length)]);
        Offset += count;
        bool endsEarly = count == 0 && !buffer.IsEmpty && MatFormat.Padded(Offset) < End;
        return endsEarly || Offset - MatFormat.TagBytes > End
            ? throw new InvalidDataException("a variable is not as long as its header says; the file is truncated or corrupt.")
            : count;
    }

    public void SkipTo(long offset)
    {
        if (offset < Offset)
        {
            throw MatFormat.Corrupt();
        }

        if (!_isCompressed)
        {
            Inner.Seek(offset - Offset, SeekOrigin.Current);
            Offset = offset;
        }

        for (Span<byte> skipped = stackalloc byte[4096]; Offset < offset;)
        {
            ReadExactly(skipped[..(int)Math.Min(skipped.Length, offset - Offset)]);
        }
    }

    /// <summary>Reads a tag, and gives the offset of the next element. Up to four bytes of data may share the tag's eight.</summary>
    public (int Type, long Bytes, long Next) ReadTag()
    {
        uint first = ReadWord();
        if (first >> 16 != 0)
        {
            return first >> 16 <= 4 ? ((int)(first & 0xFFFF), first >> 16, Offset + 4) : throw MatFormat.Corrupt();
        }

        long size = ReadWord();
        return Offset + size <= End ? ((int)first, size, Offset + MatFormat.Padded(size)) : throw MatFormat.Corrupt();
    }

    /// <summary>A short element's data.</summary>
    public byte[] ReadField()
    {
        (_, long size, long next) = ReadTag();
        byte[] data = size <= LongestField ? new byte[size] : throw MatFormat.Corrupt();
        ReadExactly(data);
        SkipTo(next);
        return data;
    }

    public int[] ReadIntegers() => [.. ReadField().Chunk(4).Select(word => word.Length == 4 ? (int)Word(word) : throw MatFormat.Corrupt())];

    private uint ReadWord()
    {
        Span<byte> word = stackalloc byte[4];
        ReadExactly(word);
        return Word(word);
    }

    private uint Word(ReadOnlySpan<byte> word) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(word) : BinaryPrimitives.ReadUInt32LittleEndian(word);
}
