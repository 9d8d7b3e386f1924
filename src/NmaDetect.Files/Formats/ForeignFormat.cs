using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace NmaDetect.Simulation.Files;

/// <summary>Names a binary format that is not read, with the line that saves the file in one that is.</summary>
internal sealed class ForeignFormat(string path)
{
    /// <summary>Enough for the first objects of an HDF5 file, which tell who wrote it.</summary>
    public const int StartBytes = 4096;

    private const string Hdf5 = "\x89HDF\r\n\x1A\n", CopyNumbers = "Copy its numbers into a text file, a row to a line.";

    private readonly string _file = SavingLine.Quoted(path);

    private string Sheet => $"Save the sheet as CSV, or run: soffice --headless --convert-to csv {_file}";

    private string PyTorch => "a PyTorch file. "
        + SavingLine.Unpickling($"numpy.save('out.npy', torch.load({_file}, map_location='cpu').detach().numpy())");

    /// <summary>The message for a file that starts with these bytes; null if they tell nothing.</summary>
    public string? ByStart(ReadOnlySpan<byte> bytes) => Sentence(IsMat4(bytes)
        ? $"a MAT-file of level 4. In MATLAB or Octave, run: s = load({_file}); save('out.mat', '-v7', '-struct', 's')"
        : OfProgram(Encoding.Latin1.GetString(bytes)) ?? Packed(Encoding.Latin1.GetString(bytes)));

    /// <summary>The message for a zip archive that has members, but no NumPy arrays.</summary>
    public string ByMembers(string[] names) => Sentence(
        names.Any(name => name.EndsWith("/data.pkl", StringComparison.Ordinal)) ? PyTorch
        : names.Any(name => name.StartsWith("xl/", StringComparison.Ordinal)) ? $"an Excel workbook. {Sheet}"
        : names.Contains("word/document.xml") ? $"a Word document. {CopyNumbers}"
        : names.Contains("mimetype") && names.Contains("content.xml") ? $"an OpenDocument file, such as an .ods spreadsheet. {Sheet}"
        : $"a zip archive with no NumPy arrays; it starts with {InputFile.Quote(names[0])}. Unpack it: unzip {_file}")!;

    private static string? Sentence(string? what) => what is null ? null : $"this is {what}";

    private static bool Starts(string start, params ReadOnlySpan<string> marks)
    {
        foreach (string mark in marks)
        {
            if (start.StartsWith(mark, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Level 4 has no mark. It starts with five integers: a type, rows, columns, a complex flag and the name's length.</summary>
    private static bool IsMat4(ReadOnlySpan<byte> bytes)
    {
        const int Header = 20;
        if (bytes.Length <= Header)
        {
            return false;
        }

        bool bigEndian = bytes[16] == 0;
        int[] words = [.. bytes[..Header].ToArray().Chunk(4)
            .Select(word => bigEndian ? BinaryPrimitives.ReadInt32BigEndian(word) : BinaryPrimitives.ReadInt32LittleEndian(word))];
        return words is [>= 0 and < 5000 and int type, >= 0, >= 0, 0 or 1, > 1 and int name]
            && type % 1000 < 60 && type % 10 <= 2 && bytes[Header..].IndexOf((byte)0) == name - 1;
    }

    /// <summary>The formats in which a program saves its own data. The bytes are given as Latin-1 characters.</summary>
    private string? OfProgram(string start) => start switch
    {
        _ when Starts(start, "Octave-1-L", "Octave-1-B") => $"Octave's binary format. {SavingLine.Octave(path)}",
        _ when Starts(start, Hdf5) && start.Contains("Created by Octave", StringComparison.Ordinal) =>
            $"Octave's HDF5 format. {SavingLine.Octave(path)}",
        _ when Starts(start, "HDF5-based Julia Data Format", "Julia data file (HDF5)") =>
            $"a JLD or JLD2 file. In Julia, run: using FileIO, NPZ; npzwrite(\"out.npz\", load(\"{_file[1..^1]}\"))",
        _ when Starts(start, Hdf5) || (start.Length > 512 && Starts(start[512..], Hdf5)) =>
            "an HDF5 file without the header of a MAT-file, so the order of its axes is not known. " + SavingLine.Python(
                $"numpy.savez('out.npz', **{{k: v[()] for k, v in h5py.File({_file}).items() if isinstance(v, h5py.Dataset)}})"),
        _ when Starts(start, "\x80\x02\x8A\nl\xFC\x9C" + "F") => PyTorch,
        ['\x80', >= '\x02' and <= '\x05', ..] or ['}' or ']', 'q', '\0' or '\x01', ..] => Pickle(),
        _ when Starts(start, "cnumpy.core.multiarray\n", "cnumpy._core.multiarray\n", "(dp0\n", "(lp0\n", "(dp1\n", "(lp1\n") => Pickle(),
        _ when Starts(start, "X\n\0\0\0") => $"an .rds file of R. {FromR($"readRDS({_file})")}",
        _ when Starts(start, "RDX2\n", "RDX3\n") => $"an .RData file of R. {FromR($"get(load({_file})[1])")}",
        _ when Starts(start, "PAR1\x15") => $"a Parquet table. {FromPandas("parquet")}",
        _ when Starts(start, "ARROW1\0") => $"an Arrow or Feather table. {FromPandas("feather")}",
        [_, _, _, _, '\0', '\0', '\0', '\0', '{', '"', ..] =>
            $"a safetensors file. {SavingLine.Python($"numpy.savez('out.npz', **safetensors.numpy.load_file({_file}))")}",
        ['\xD0', '\xCF', '\x11', '\xE0', ..] => $"a binary Office file, such as an Excel .xls workbook. {Sheet}",
        _ when Starts(start, "%PDF-1.", "%PDF-2.") => $"a PDF document. {CopyNumbers}",
        _ when Starts(start, "\x89PNG\r\n", "\xFF\xD8\xFF") => "a picture. Type its numbers into a text file, a row to a line.",
        _ => null,
    };

    private string? Packed(string start) => start switch
    {
        ['\x1F', '\x8B', ..] => Gzip(),
        ['B', 'Z', 'h', _, '1', 'A', 'Y', '&', ..] => Unpack("bzip2"),
        ['\xFD', '7', 'z', 'X', 'Z', ..] => Unpack("xz"),
        ['(', '\xB5', '/', '\xFD', ..] => Unpack("zstd"),
        ['7', 'z', '\xBC', '\xAF', ..] => $"a 7-Zip archive. Unpack it: 7z x {_file}",
        ['R', 'a', 'r', '!', '\x1A', ..] => $"a RAR archive. Unpack it: unrar x {_file}",
        _ => Tar(start),
    };

    /// <summary>Octave and R compress their own formats with gzip, and load them so.</summary>
    private string Gzip()
    {
        byte[] bytes = new byte[StartBytes];
        try
        {
            using GZipStream inside = new(InputFile.Open(path), CompressionMode.Decompress);
            string start = Encoding.Latin1.GetString(bytes, 0, inside.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
            return Starts(start, "# Created by Octave", "Octave-1-") ? $"a save of Octave, compressed with gzip. {SavingLine.Octave(path)}"
                : Starts(start, "X\n\0\0\0", "RDX2\n", "RDX3\n") ? OfProgram(start)!
                : Tar(start) ?? Unpack("gzip");
        }
        catch (InvalidDataException)
        {
            return "compressed with gzip, and corrupt.";
        }
    }

    private string? Tar(string start) =>
        start.Length > 257 && Starts(start[257..], "ustar\0", "ustar  \0") ? $"a tar archive. Unpack it: tar -xf {_file}" : null;

    private string Unpack(string program) => $"compressed with {program}. Unpack it: {program} -dc < {_file} > out";

    private string Pickle() => "a Python pickle. " + SavingLine.Unpickling(
        $"a = pickle.load(open({_file}, 'rb')); numpy.savez('out.npz', **(a if isinstance(a, dict) else {{'a': a}}))");

    private string FromPandas(string format) => SavingLine.Python($"pandas.read_{format}({_file}).to_csv('out.csv', index=False)");

    private static string FromR(string matrix) =>
        $"For a matrix, run in R: write.table({matrix}, 'out.csv', sep = ',', row.names = FALSE, col.names = FALSE)";
}
