using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>Writes a codebook in each format, in a form that reads back exactly and with nothing to guess.</summary>
internal static class CodebookWriter
{
    private const string Name = "codebook";

    public static void Write(string path, Codebook codebook)
    {
        Action<Stream, Codebook> write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".npy" => WriteNpy,
            ".npz" => WriteNpz,
            ".mat" => WriteMat,
            ".csv" => Text(CsvLines),
            ".m" => Text(SourceLines, FileLimits.SourceBytes),
            ".cb" when codebook is { TransmitAntennas: 1, Slots: 1 } => Text(Aff3ctLines),
            ".cb" => throw new InputException($"Cannot write {path}: the .cb format has only one antenna and one slot."),
            _ => throw new InputException($"Cannot write {path}: a codebook file ends in .npy, .npz, .mat, .cb, .csv or .m."),
        };
        Limits.Check((long)StoredArray.LengthOf(DenseCodebook.ShapeOf(codebook)), FileLimits.Values, "K × M × N × T × Z in a file");
        AtomicFile.Write(path, stream => write(stream, codebook));
    }

    private static void WriteNpy(Stream stream, Codebook codebook)
    {
        NpyWriter.WriteHeader(stream, "c8", DenseCodebook.ShapeOf(codebook));
        stream.Write(MemoryMarshal.AsBytes<ComplexF>(DenseCodebook.ValuesOf(codebook)));
    }

    private static void WriteNpz(Stream stream, Codebook codebook)
    {
        using ZipArchive archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        using Stream array = NpyWriter.Begin(archive, Name, "c8", DenseCodebook.ShapeOf(codebook));
        array.Write(MemoryMarshal.AsBytes<ComplexF>(DenseCodebook.ValuesOf(codebook)));
    }

    private static void WriteMat(Stream stream, Codebook codebook)
    {
        MatWriter.WriteHeader(stream);
        MatWriter.Write(stream, Name, DenseCodebook.ShapeOf(codebook), DenseCodebook.ValuesOf(codebook));
    }

    private static Action<Stream, Codebook> Text(Func<int[], ComplexF[], IEnumerable<string>> lines, int maxBytes = FileLimits.TextBytes) =>
        (stream, codebook) =>
        {
            foreach (string line in lines(DenseCodebook.ShapeOf(codebook), DenseCodebook.ValuesOf(codebook)))
            {
                stream.Write(Encoding.ASCII.GetBytes($"{line}\n"));
                if (stream.Position > maxBytes)
                {
                    throw new IOException($"it would be past the limit of {maxBytes >> 20} MiB for this format. Write .npz or .mat.");
                }
            }
        };

    private static string Pair(ComplexF value, string separator) =>
        $"{NumberText.Format(value.Real)}{separator}{NumberText.Format(value.Imaginary)}";

    private static IEnumerable<string> Aff3ctLines(int[] shape, ComplexF[] dense)
    {
        int[] strides = Axes.RowMajorStrides(shape);
        return Axes.Gather<ComplexF>(dense, [shape[0], shape[2], shape[1]], [strides[0], strides[2], strides[1]])
            .Chunk(shape[1])
            .Select(row => string.Join(' ', row.Select(value => Pair(value, " "))))
            .Prepend($"{shape[0]} {shape[2]} {shape[1]}");
    }

    /// <summary>The entries on the graph's edges, and on the last user's last resource, which gives the shape.</summary>
    private static IEnumerable<string> CsvLines(int[] shape, ComplexF[] dense)
    {
        yield return string.Join(',', CodebookTable.Columns);
        int[] strides = Axes.RowMajorStrides(shape);
        for (int pair = 0, pairs = shape[0] * shape[2]; pair < pairs; pair++)
        {
            (int user, int resource) = Math.DivRem(pair, shape[2]);
            ReadOnlySpan<ComplexF> start = dense.AsSpan((user * strides[0]) + (resource * strides[2]));
            ComplexF[] edge = Axes.Gather(start, [shape[1], strides[2]], [strides[1], 1]);
            for (int entry = 0; entry < edge.Length && (pair == pairs - 1 || edge.AsSpan().ContainsAnyExcept(default(ComplexF))); entry++)
            {
                (int codeword, int antenna, int slot) = (entry / strides[2], entry / shape[4] % shape[3], entry % shape[4]);
                yield return $"{user},{codeword},{resource},{antenna},{slot},{Pair(edge[entry], ",")}";
            }
        }
    }

    private static IEnumerable<string> SourceLines(int[] shape, ComplexF[] dense)
    {
        yield return "% codebook(user, codeword, resource, antenna, slot). Codeword m + 1 carries the bits of m, most significant first.";
        yield return $"{Name} = zeros({string.Join(", ", shape)});";
        int[] strides = Axes.RowMajorStrides(shape);
        for (int page = 0; page < shape[0] * strides[2]; page++)
        {
            (int user, int place) = Math.DivRem(page, strides[2]);
            ComplexF[] matrix = Axes.Gather<ComplexF>(dense.AsSpan((user * strides[0]) + place), shape[1..3], strides[1..3]);
            IEnumerable<string> rows = matrix.Chunk(shape[2])
                .Select(row => string.Join(' ', row.Select(value => value == default ? "0" : $"{Pair(value, "+").Replace("+-", "-")}i")));
            (int antenna, int slot) = Math.DivRem(place, shape[4]);
            yield return $"{Name}({user + 1}, :, :, {antenna + 1}, {slot + 1}) = [\n  {string.Join("\n  ", rows)}\n];";
        }
    }
}
