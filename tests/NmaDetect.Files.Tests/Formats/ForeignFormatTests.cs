using System.IO.Compression;
using System.Text;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Formats;

public sealed class ForeignFormatTests : FileTest
{
    [Theory]
    [InlineData("foreign-octave-v4.mat", "a MAT-file of level 4", "'-v7'")]
    [InlineData("foreign-octave-binary.mat", "Octave's binary format", "save('-v7'")]
    [InlineData("foreign-octave-hdf5.mat", "Octave's HDF5 format", "save('-v7'")]
    [InlineData("foreign-octave-zip.mat", "a save of Octave, compressed with gzip", "save('-v7'")]
    [InlineData("foreign-plain.h5", "an HDF5 file without the header of a MAT-file", "numpy.savez(")]
    [InlineData("foreign-objects.npy", "it holds pickled Python objects", "allow_pickle=True")]
    [InlineData("sparse-dia.npz", "a SciPy sparse matrix in the format dia", ".tocsr()")]
    public void A_file_of_another_program_is_named_with_a_line_that_saves_it(string name, string format, string line)
    {
        AssertNamed(format, Sample(name));
        AssertNamed(line, Save("other-name.txt", File.ReadAllBytes(Sample(name))));
    }

    [Theory]
    [InlineData("\x80\x04\x95", "a Python pickle")]
    [InlineData("(dp0\nVCB\n", "a Python pickle")]
    [InlineData("\x80\x02\x8A\nl\u00FC\u009CF\u00F9", "a PyTorch file")]
    [InlineData("\0\0\x03\xE8\0\0\0\x01\0\0\0\x01\0\0\0\0\0\0\0\u0002a\0", "level 4")]
    [InlineData("HDF5-based Julia Data Format, version 0.1.1", "JLD2")]
    [InlineData("X\n\0\0\0\x03", "an .rds file of R")]
    [InlineData("RDX3\nX\n", "an .RData file of R")]
    [InlineData("\xD0\xCF\x11\xE0", "Excel .xls")]
    [InlineData("%PDF-1.7\n", "a PDF document")]
    [InlineData("\u00FD7zXZ\0", "xz -dc")]
    [InlineData("MATLAB 5.0 MAT-file, Plat", "truncated")]
    [InlineData("\n\n<!DOCTYPE html>", "a web page")]
    [InlineData("version https://git-lfs.github.com/spec/v1\n", "git lfs pull")]
    public void A_format_is_told_by_its_first_bytes(string start, string format) =>
        AssertNamed(format, Save("a.mat", Encoding.Latin1.GetBytes(start)));

    [Theory]
    [InlineData("X\n\0\0\0\x03", "readRDS(")]
    [InlineData("RDX3\nX\n", "an .RData file of R")]
    [InlineData("1,2\n3,4\n", "gzip -dc")]
    public void A_gzip_file_is_told_by_what_it_holds(string start, string format)
    {
        using (GZipStream stream = new(File.Create(PathOf("a")), CompressionLevel.Fastest))
        {
            stream.Write(Encoding.Latin1.GetBytes(start));
        }

        AssertNamed(format, PathOf("a"));
    }

    [Theory]
    [InlineData("a PyTorch file", "model/data.pkl", "model/version")]
    [InlineData("an Excel workbook", "[Content_Types].xml", "xl/workbook.xml")]
    [InlineData("an .ods spreadsheet", "mimetype", "content.xml")]
    [InlineData("it starts with 'CB.mat'. Unpack it", "CB.mat")]
    public void A_zip_file_is_told_by_its_members(string format, params string[] members)
    {
        using (ZipArchive archive = new(File.Create(PathOf("a")), ZipArchiveMode.Create))
        {
            Array.ForEach(members, member => archive.CreateEntry(member));
        }

        AssertNamed(format, PathOf("a"));
    }

    [Theory]
    [InlineData("a.mat", "# Created by Octave\n# name: a")]
    [InlineData("a.txt", "% PDF of the codebook\n1 0")]
    [InlineData("a.csv", "X\n1\n2")]
    [InlineData("a.csv", "PAR1,PAR2\n1,2")]
    [InlineData("a.csv", "0 1 1 0 1 0\n1 0 1 0 0 1\n0 1 0 1 0 1")]
    public void A_text_is_left_to_the_text_readers(string name, string text)
    {
        Assert.Null(ArrayFile.TryOpen(Save(name, text)));
        Assert.All([Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32], encoding =>
            Assert.Null(ArrayFile.TryOpen(Save("wide.txt", encoding.GetBytes(text)))));
    }

    private static void AssertNamed(string cause, string path) => AssertRefused(cause, () => ArrayFile.Open(path));
}
