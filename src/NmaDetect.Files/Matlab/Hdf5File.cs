using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace NmaDetect.Simulation.Files;

/// <summary>An open HDF5 file. PureHDF trusts it and reports a fault with any type of exception, so every call is guarded.</summary>
internal sealed class Hdf5File : IDisposable
{
    private readonly WatchedStream _stream;

    /// <param name="stream">The file, which is closed with this.</param>
    public Hdf5File(FileStream stream)
    {
        stream.Position = 0;
        (_stream, Length) = (new(stream), stream.Length);
        AllowReads(0);
        Root = Guard(() => H5File.Open(_stream));
    }

    public NativeFile Root { get; }

    public long Length { get; }

    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            throw error.Message.StartsWith("Could not find filter", StringComparison.Ordinal)
                ? new InvalidDataException("an array is compressed by another method than gzip, which MATLAB uses. Save it so.", error)
                : Corrupt(error);
        }
    }

    public static InvalidDataException Corrupt(Exception? cause = null) =>
        new("its HDF5 structure cannot be read; the file is truncated or corrupt.", cause);

    /// <summary>Allows as many reads as it takes to find something in a sound file, and then to read this many values.</summary>
    public void AllowReads(long values) =>
        _stream.ReadsLeft = Math.Max(_stream.ReadsLeft, 20_000 + (4 * Math.Min(Length, 1 << 20)) + values);

    public void Dispose()
    {
        Root.Dispose();
        _stream.Dispose();
    }

    /// <summary>Ends a reader that a corrupt file has sent round in a circle, before it hangs or overflows the stack.</summary>
    private sealed class WatchedStream(FileStream stream) : ForwardStream(stream)
    {
        public long ReadsLeft { get; set; }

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
            return --ReadsLeft > 0 && (count > 0 || buffer.IsEmpty) ? count : throw new EndOfStreamException();
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));
    }
}
