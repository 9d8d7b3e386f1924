using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance.Buffers;

namespace NmaDetect.Simd;

/// <summary>
/// The memory of one kernel: pooled buffers, pinned until disposal and handed out in pieces that start a cache line. Reading one vector
/// past the end of a piece is safe.
/// </summary>
/// <param name="owner">What the error calls the kernel if it needs more than <see cref="Limit"/>.</param>
/// <param name="wayOut">What that error advises.</param>
internal sealed unsafe class Workspace(string owner, string wayOut) : IDisposable
{
    public const long Limit = 256L << 20;

    private const int Alignment = 64;
    private const int SmallestBuffer = 1 << 16;

    /// <summary>As floats these bytes are NaN, and as an index −1.</summary>
    private const byte Poison = 0xFF;

    private readonly List<(MemoryOwner<byte> Buffer, MemoryHandle Pin)> _buffers = [];
    private readonly List<nint> _spares = [];
    private readonly List<Row<byte>> _poisoned = [];
    private byte* _next;
    private byte* _end;

    ~Workspace() => Release();

    /// <summary>The bytes handed out so far, which count towards the limit.</summary>
    public long Bytes { get; private set; }

    /// <summary>Room that a call must write before it reads. The checked build poisons it before every call.</summary>
    /// <param name="count">The items.</param>
    /// <param name="zerosAfter">More items at the end, which are <see cref="Zeroed"/>.</param>
    public Row<T> Scratch<T>(long count, int zerosAfter = 0)
        where T : unmanaged
    {
        Row<T> piece = Zeroed<T>(count + zerosAfter);
        MarkForPoison((byte*)piece.Start, count * sizeof(T));
        return piece;
    }

    /// <summary>Room that starts as zeros, and keeps its contents from call to call.</summary>
    public Row<T> Zeroed<T>(long count)
        where T : unmanaged
    {
        long used = count * sizeof(T), bytes = (used + Alignment - 1) / Alignment * Alignment;
        if (Bytes + bytes > Limit)
        {
            throw new NotSupportedException($"{owner} needs more than the limit of {Limit >> 20} MiB of workspace. {wayOut}");
        }

        if (_end - _next < bytes + Alignment)
        {
            Rent((int)Math.Max(bytes + (2 * Alignment), SmallestBuffer));
        }

        byte* piece = _next;
        NativeMemory.Clear(piece, (nuint)(bytes + Alignment));
        MarkForPoison(piece + used, bytes + Alignment - used);
        _next += Bounds.AreChecked ? bytes + Alignment : bytes;
        Bytes += bytes;
        return new((T*)piece, (int)count);
    }

    /// <summary>
    /// <see cref="Scratch"/> that only some calls use. It is outside the limit, so it changes no kernel's choices, and nothing touches its
    /// pages before such a call does.
    /// </summary>
    public Row<T> Spare<T>(long count)
        where T : unmanaged
    {
        long bytes = (count * sizeof(T)) + Alignment;
        byte* piece = (byte*)NativeMemory.AlignedAlloc((nuint)bytes, Alignment);
        _spares.Add((nint)piece);
        MarkForPoison(piece, bytes);
        return new((T*)piece, (int)count);
    }

    /// <summary>A copy of constant data.</summary>
    public Row<T> Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Row<T> copy = Zeroed<T>(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }

    /// <summary>Spoils the scratch and the gaps between pieces, so that a result which depends on them cannot be right.</summary>
    [Conditional(Bounds.Symbol)]
    public void PoisonScratch() => _poisoned.ForEach(piece => piece.Span.Fill(Poison));

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    [Conditional(Bounds.Symbol)]
    private void MarkForPoison(byte* start, long bytes) => _poisoned.Add(new(start, (int)bytes));

    private void Rent(int bytes)
    {
        MemoryOwner<byte> buffer = MemoryOwner<byte>.Allocate((int)BitOperations.RoundUpToPowerOf2((uint)bytes));
        MemoryHandle pin = buffer.Memory.Pin();
        _buffers.Add((buffer, pin));
        byte* start = (byte*)pin.Pointer;
        _next = start + (-(nint)start & (Alignment - 1));
        _end = start + buffer.Length;
    }

    private void Release()
    {
        foreach ((MemoryOwner<byte> buffer, MemoryHandle pin) in _buffers)
        {
            pin.Dispose();
            buffer.Dispose();
        }

        _spares.ForEach(piece => NativeMemory.AlignedFree((void*)piece));
        _spares.Clear();
        _buffers.Clear();
        _poisoned.Clear();
        _next = _end = null;
    }
}
