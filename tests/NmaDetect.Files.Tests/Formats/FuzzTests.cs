using System.Globalization;
using System.IO.Compression;
using System.Text;
using NmaDetect.Files.Tests.Matlab;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Formats;

/// <summary>Seeded mutations of good files. Each must load or be refused with a message, in little memory.</summary>
public sealed class FuzzTests : FileTest
{
    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("NMADETECT_FUZZ_ROUNDS") ?? "100", CultureInfo.InvariantCulture);

    private static readonly string[] Words =
    [
        "-", ",", ";", "\n", "\t", " ", "e", "i", "[", "]", "(", ")", ":", "'", "\"", "...", "=", "0",
        "9999", "2147483647", "1e999", "nan", "\u2212", "{",
    ];

    [Theory]
    [InlineData("codebook-fortran-big-endian.npy")]
    [InlineData("codebook-among-others.npz")]
    [InlineData("codebook-workspace.mat")]
    [InlineData("codebook-cells.mat")]
    [InlineData("codebook-big-endian.mat")]
    [InlineData("codebook-stacked.csv")]
    public void Codebooks_of_other_programs(string name) => Fuzz(Sample(name), path => CodebookFile.Load(path));

    /// <summary>PureHDF reserves the memory that a corrupt field asks for before it reads on, so only the outcome is checked.</summary>
    [Fact]
    public void Version_7_3() => Fuzz(Sample("codebook-v73.mat"), path => CodebookFile.Load(path), mostAllocated: long.MaxValue);

    [Theory]
    [InlineData("sparse-scipy.mat")]
    [InlineData("sparse-octave.mat")]
    [InlineData("sparse-matlab.mat")]
    [InlineData("sparse-csr.npz")]
    [InlineData("sparse-coo-twice.npz")]
    [InlineData("members-octave.mat")]
    public void Sparse_matrices_and_members(string name) => Fuzz(Sample(name), ReadEveryArray);

    [Theory]
    [InlineData("sparse-v73.mat")]
    [InlineData("members-v73.mat")]
    public void Sparse_matrices_and_members_of_version_7_3(string name) => Fuzz(Sample(name), ReadEveryArray, mostAllocated: long.MaxValue);

    [Theory]
    [InlineData("frames-chunked-v73.mat")]
    [InlineData("frames-big-endian-v73.mat")]
    public void Frames_of_version_7_3(string name) => Fuzz(Sample(name), ReadFrames, mostAllocated: long.MaxValue);

    [Theory]
    [InlineData("good.cb")]
    [InlineData("good.csv")]
    [InlineData("good.m")]
    public void Codebooks_as_text(string name)
    {
        CodebookFile.Save(PathOf(name), GoldenCodebook("scma"));
        Fuzz(PathOf(name), path => CodebookFile.Load(path));
    }

    [Theory]
    [InlineData("1,1j,-1,0,0,0\n1,0,0,1j,-1,0\n0,1,0,1j,0,-1\n0,0,1,0,1j,-1")]
    [InlineData("0.7,0.2,-0.2,-0.7\n0.2,-0.7,0.7,-0.2")]
    public void Parts_of_codebooks(string text) => Fuzz(Save("good.csv", text), path => InputFile.Guard(path, () =>
    {
        StoredCodebook part = CodebookFile.Read(path, new());
        return part.Kind switch
        {
            CodebookKind.Mother => part.On(NmaDetect.Graphs.Distributed(6, 4, 2)),
            CodebookKind.Signatures => part.Spread([1, -1]),
            _ => part.Whole(),
        };
    }));

    [Fact]
    public void Scripts() => Fuzz(Save("good.m", SourceReaderTests.Script), path => CodebookFile.Load(path));

    [Theory]
    [InlineData("tabs-and-spaces.cb")]
    [InlineData("mirror-with-end.m")]
    [InlineData("octave-mirror.txt")]
    public void Text_of_other_programs(string name) => Fuzz(Sample(name), path => CodebookFile.Load(path));

    [Theory]
    [InlineData("octave-types.txt", "thin")]
    [InlineData("subscripts.m", "A5")]
    public void Text_with_many_variables(string name, string variable) =>
        Fuzz(Sample(name), path => InputFile.Guard(path, () => ArrayText.TryRead(TextFile.Read(path))?.Get(variable).Load()));

    [Fact]
    public void Graphs() => Fuzz(Golden("graph-16x24.csv"), path => GraphFile.Load(path));

    [Theory]
    [InlineData("frames-fortran.npz")]
    [InlineData("frames-squeezed.mat")]
    [InlineData("frames-compressed.mat")]
    public void Frames(string name) => Fuzz(Sample(name), ReadFrames);

    private static void ReadFrames(string path)
    {
        using FramesFile file = FramesFile.Open(path);
        file.Read();
    }

    private static void ReadEveryArray(string path)
    {
        using ArraySet file = ArrayFile.Open(path);
        InputFile.Guard(path, () => file.Arrays.Sum(array => array.ReadEntries?.Invoke().Length ?? array.Load().Length));
    }

    private static byte[] Mutate(byte[] good, Random random)
    {
        List<byte> bytes = [.. good];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 8; changes--)
        {
            // Headers come first, and are where a change does most.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count - 4, 256) : bytes.Count - 4);
            int run = random.Next(1, Math.Min(bytes.Count - at, 32));
            (int removed, byte[] inserted) = random.Next(7) switch
            {
                0 => (1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                1 => (1, [(byte)random.Next(256)]),
                2 => (4, BitConverter.GetBytes(random.GetItems([0, 1, -1, int.MaxValue, int.MinValue, 1 << 28, 65535], 1)[0])),
                3 => (random.Next(2), Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)])),
                4 => (run, []),
                5 => (0, [.. bytes.GetRange(at, run)]),
                _ => (bytes.Count - at, Array.Empty<byte>()),
            };
            bytes.RemoveRange(at, removed);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }

    /// <summary>Changes one member and gives it the right checksum, so that the change reaches the reader behind the archive.</summary>
    private static byte[] MutateMember(byte[] good, Random random)
    {
        using MemoryStream bytes = new();
        bytes.Write(good);
        using (ZipArchive archive = new(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            using MemoryStream member = new();
            using Stream stream = archive.Entries[random.Next(archive.Entries.Count)].Open();
            stream.CopyTo(member);
            stream.SetLength(0);
            stream.Write(Mutate(member.ToArray(), random));
        }

        return bytes.ToArray();
    }

    private void Fuzz(string goodPath, Action<string> read, long mostAllocated = 64 << 20)
    {
        read(goodPath);
        byte[] good = File.ReadAllBytes(goodPath);
        string extension = Path.GetExtension(goodPath);
        List<string> faults = [];
        int refusals = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            bool withinArchive = extension == ".npz" && seed % 2 == 0;
            string path = Save($"mutant{extension}", withinArchive ? MutateMember(good, new(seed)) : Mutate(good, new(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => read(path));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            refusals += error is null ? 0 : 1;
            bool isClean = error is null || (error is InputException && error.Message.StartsWith(path, StringComparison.Ordinal));
            if (allocated > mostAllocated || !isClean)
            {
                faults.Add($"Seed {seed} allocated {allocated} bytes: {error}");
            }
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults.\n{string.Join('\n', faults.Take(3))}");
        Assert.InRange(refusals, Rounds / 10, Rounds);
    }
}
