using System.Buffers.Binary;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace NmaDetect.Simulation.Files;

/// <summary>Reads a dataset tile by tile, in memory that does not grow with it.</summary>
internal sealed class Hdf5Dataset
{
    private const int TileValues = 1 << 18, LargestTile = 1 << 30;

    private readonly Hdf5File _file;
    private readonly NativeDataset _data;
    private readonly int[] _shape;

    public Hdf5Dataset(Hdf5File file, IH5Dataset data)
    {
        (_file, _data) = (file, (NativeDataset)data);
        _shape = data.Space.Type == H5DataspaceType.Null ? [0] : Lengths(data.Space.Dimensions);
    }

    public double Length => StoredArray.LengthOf(_shape);

    /// <summary>The dataset with its axes reversed, as MATLAB sees it; null if it holds no numbers.</summary>
    /// <param name="name">The array's name.</param>
    /// <param name="tileValues">About how many values are read at once.</param>
    public StoredArray? AsArray(string name, int tileValues = TileValues)
    {
        if (Hdf5Number.Of(_data.Type) is not { } number)
        {
            return null;
        }

        StoredArray array = new(name, [.. Enumerable.Reverse(_shape)], () => Open(Length == 0 ? null : Cut(tileValues, inOrder: true)))
        {
            ColumnMajor = true,
            Interleaved = number.IsComplex,
        };
        return Length == 0 ? array : array with { ReadScattered = Runs };

        NumberStream Open(Tiling? tiling) => new(new JoinedStream(tiling is null ? [] : Read(tiling).Select(number.InTurn)), number.Format);

        IEnumerable<StoredRun> Runs()
        {
            Tiling tiling = Cut(tileValues, inOrder: false);
            using ComplexStream values = new(array with { Open = () => Open(tiling) });
            ComplexF[] buffer = new ComplexF[tiling.Tiles().First().Sides[^1]];
            foreach (Tile tile in tiling.Tiles())
            {
                Memory<ComplexF> row = buffer.AsMemory(0, tile.Sides[^1]);
                foreach (long offset in tiling.RowOffsets(tile))
                {
                    values.Read(row.Span);
                    yield return new(offset, row);
                }
            }
        }
    }

    /// <summary>The addresses in a short dataset of object references, which are little-endian in every file.</summary>
    public ulong[] ReadReferences() => Length == 0 ? [] :
    [
        .. Read(Cut(TileValues, inOrder: true)).SelectMany(tile => tile.ToArray()).Chunk(sizeof(ulong))
            .Select(bytes => BinaryPrimitives.ReadUInt64LittleEndian(bytes)),
    ];

    private static int[] Lengths(ulong[] lengths) => Array.ConvertAll(lengths, length => checked((int)length));

    private Tiling Cut(int tileValues, bool inOrder) => Hdf5File.Guard(() =>
    {
        int[] shape = _shape is [] ? [1] : _shape;
        int[] chunk = _data.Layout.Class == H5DataLayoutClass.Chunked ? Lengths(_data.Layout.Chunks) : Array.ConvertAll(shape, _ => 1);
        Tiling tiling = chunk.Length == shape.Length ? new(shape, chunk, tileValues, inOrder) : throw Hdf5File.Corrupt();
        if (tiling.AllChunkValues * _data.Type.Size > (double)_file.Length * FileLimits.BestCompression)
        {
            throw Hdf5File.Corrupt();
        }

        return tiling.TileChunkValues * _data.Type.Size <= LargestTile
            ? tiling
            : throw new InvalidDataException("the chunks of an array are past the limit of 1 GiB. Save it in smaller chunks.");
    });

    /// <summary>The stored bytes of each tile, in one buffer that the next tile overwrites.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> Read(Tiling tiling)
    {
        byte[]? buffer = null;
        foreach (Tile tile in tiling.Tiles())
        {
            int values = (int)StoredArray.LengthOf(tile.Sides);
            buffer ??= new byte[values * _data.Type.Size];
            _file.AllowReads(values);
            yield return Hdf5File.Guard(() => Read(tile, buffer.AsMemory(0, values * _data.Type.Size)));
        }
    }

    private Memory<byte> Read(Tile tile, Memory<byte> bytes)
    {
        static ulong[] Wide(int[] indices) => Array.ConvertAll(indices, index => (ulong)index);
        HyperslabSelection selection = new(tile.Start.Length, Wide(tile.Start), Wide(tile.Sides));
        _data.Read<byte>(new H5DatasetAccess(ChunkCache: new TileChunks(this)), bytes.Span, selection);
        return bytes;
    }

    /// <summary>Keeps all chunks of one tile, since PureHDF returns to each of them for every row.</summary>
    private sealed class TileChunks(Hdf5Dataset dataset) : IReadingChunkCache
    {
        private readonly Dictionary<ulong, Memory<byte>> _chunks = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            if (!_chunks.TryGetValue(chunkIndex, out Memory<byte> chunk))
            {
                dataset._file.AllowReads(0);
                _chunks[chunkIndex] = chunk = chunkReader();

                // PureHDF takes a chunk that ends too soon, and leaves the rest of the tile as it was.
                if (chunk.Length < StoredArray.LengthOf(Lengths(dataset._data.Layout.Chunks)) * dataset._data.Type.Size)
                {
                    throw Hdf5File.Corrupt();
                }
            }

            return chunk;
        }
    }
}
