using System.IO.Hashing;

namespace NmaDetect.Simulation.Files;

/// <summary>A stream that is only read, from start to end, and that owns the stream under it.</summary>
internal abstract class ForwardStream(Stream inner) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    protected Stream Inner => inner;

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Reads the stream under this one. The decompressor's own message blames the method, whatever the fault.</summary>
    protected int ReadInner(Span<byte> buffer)
    {
        try
        {
            return inner.Read(buffer);
        }
        catch (Exception error) when (error is InvalidDataException || error.GetType().Name == "ZLibException")
        {
            throw new InvalidDataException("its compressed data is corrupt.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}

/// <summary>Blocks of bytes one after another. Each is asked for only when the one before it has been read.</summary>
internal sealed class JoinedStream(IEnumerable<ReadOnlyMemory<byte>> blocks) : ForwardStream(Null)
{
    private readonly IEnumerator<ReadOnlyMemory<byte>> _blocks = blocks.GetEnumerator();
    private ReadOnlyMemory<byte> _rest;

    public override int Read(Span<byte> buffer)
    {
        while (_rest.IsEmpty && _blocks.MoveNext())
        {
            _rest = _blocks.Current;
        }

        int count = Math.Min(_rest.Length, buffer.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _blocks.Dispose();
        base.Dispose(disposing);
    }
}

/// <summary>A member of a zip archive that compares its CRC-32 at its end, which the framework's own stream does not.</summary>
internal sealed class CheckedZipStream(Stream member, uint expected) : ForwardStream(member)
{
    private readonly Crc32 _checksum = new();

    public override int Read(Span<byte> buffer)
    {
        int count = ReadInner(buffer);
        _checksum.Append(buffer[..count]);
        return count > 0 || buffer.IsEmpty || _checksum.GetCurrentHashAsUInt32() == expected
            ? count
            : throw new InvalidDataException("an array does not match its checksum; the file is corrupt.");
    }
}
