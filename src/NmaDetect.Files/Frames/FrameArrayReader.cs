using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>Reads an array whose first axis counts frames, some frames at a time, and keeps only chosen cells of each frame.</summary>
/// <remarks>
/// A frame is a row of cells of equal length. In a column-major array the frame index runs fastest, so no frame is whole before
/// the end of the array: the chosen values are first copied to a scratch file, from which each block gathers its part of every column.
/// </remarks>
/// <param name="array">The array; its shape has all its axes.</param>
/// <param name="cellLength">The values in a cell.</param>
/// <param name="keptCells">The cells to keep, in rising order.</param>
/// <param name="scratchFolder">Where a large column-major array is copied to.</param>
internal sealed class FrameArrayReader(StoredArray array, int cellLength, int[] keptCells, string scratchFolder) : IDisposable
{
    private const int ValueBytes = 2 * sizeof(float), ChunkLength = 8192;

    private readonly ComplexStream _stream = new(array);
    private readonly ComplexF[] _chunk = new ComplexF[ChunkLength];
    private readonly int _frames = array.Shape[0];
    private readonly long _storedPerFrame = array.Shape[1..].Aggregate(1L, (product, length) => product * length);
    private Stream? _columns;
    private CancellationToken _cancel;
    private int _nextFrame;

    /// <summary>The values that are kept of each frame.</summary>
    public int PerFrame => keptCells.Length * cellLength;

    /// <summary>Fills the destination with the next frames, as [frames, kept cells, cell].</summary>
    public void Read(Span<ComplexF> destination, CancellationToken cancel)
    {
        _cancel = cancel;
        int count = destination.Length / PerFrame;
        if (!array.ColumnMajor || _storedPerFrame == 1)
        {
            ReadRows(destination, count);
        }
        else
        {
            ReadColumns(destination, count);
        }

        _nextFrame += count;
    }

    public void Dispose()
    {
        _stream.Dispose();
        _columns?.Dispose();
    }

    private void ReadRows(Span<ComplexF> destination, int count)
    {
        if (PerFrame == _storedPerFrame)
        {
            _stream.Read(destination);
        }
        else
        {
            for (int frame = 0; frame < count; frame++)
            {
                ReadKeptCells(destination.Slice(frame * PerFrame, PerFrame));
            }
        }

        if (_nextFrame + count == _frames)
        {
            _stream.Finish();
        }
    }

    private void ReadKeptCells(Span<ComplexF> frame)
    {
        long position = 0;
        for (int kept = 0; kept < keptCells.Length; kept++)
        {
            long start = (long)keptCells[kept] * cellLength;
            Skip(start - position);
            _stream.Read(frame.Slice(kept * cellLength, cellLength));
            position = start + cellLength;
        }

        Skip(_storedPerFrame - position);
    }

    private void ReadColumns(Span<ComplexF> destination, int count)
    {
        _columns ??= CopyKeptColumns();
        int perFrame = PerFrame;
        for (int column = 0; column < perFrame; column++)
        {
            _columns.Position = (((long)column * _frames) + _nextFrame) * ValueBytes;
            for (int first = 0; first < count; first += ChunkLength)
            {
                Span<ComplexF> run = _chunk.AsSpan(0, Math.Min(ChunkLength, count - first));
                _columns.ReadExactly(MemoryMarshal.AsBytes(run));
                for (int frame = 0; frame < run.Length; frame++)
                {
                    destination[((first + frame) * perFrame) + column] = run[frame];
                }
            }
        }
    }

    /// <summary>Makes a scratch file laid out as [kept value, frame].</summary>
    private Stream CopyKeptColumns()
    {
        long[] stored = [.. Enumerable.Range(0, PerFrame).Select(StoredColumnOf)];
        int[] kept = [.. Enumerable.Range(0, PerFrame)];
        Array.Sort(stored, kept);
        _columns = ScratchFile.Create(scratchFolder, (double)PerFrame * _frames * ValueBytes);
        foreach (StoredRun run in array.ReadRuns())
        {
            _cancel.ThrowIfCancellationRequested();
            long end = run.Offset + run.Values.Length;
            int found = Array.BinarySearch(stored, run.Offset / _frames);
            for (int next = found < 0 ? ~found : found; next < stored.Length && stored[next] * _frames < end; next++)
            {
                long column = stored[next] * _frames, from = Math.Max(column, run.Offset), to = Math.Min(column + _frames, end);
                _columns.Position = (((long)kept[next] * _frames) + from - column) * ValueBytes;
                _columns.Write(MemoryMarshal.AsBytes(run.Values.Span[(int)(from - run.Offset)..(int)(to - run.Offset)]));
            }
        }

        return _columns;
    }

    /// <summary>Where a kept value stands within a frame when the first index runs fastest.</summary>
    private long StoredColumnOf(int kept)
    {
        long rowMajor = ((long)keptCells[kept / cellLength] * cellLength) + (kept % cellLength), columnMajor = 0;
        for (int axis = array.Shape.Length - 1; axis > 0; axis--)
        {
            (rowMajor, long index) = Math.DivRem(rowMajor, array.Shape[axis]);
            columnMajor = (columnMajor * array.Shape[axis]) + index;
        }

        return columnMajor;
    }

    private void Skip(long values)
    {
        for (; values > 0; values -= ChunkLength)
        {
            _cancel.ThrowIfCancellationRequested();
            _stream.Read(_chunk.AsSpan(0, (int)Math.Min(values, ChunkLength)));
        }
    }
}
