using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Access;

public sealed class AtomicFileTests : FileTest
{
    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        AtomicFile.WriteText(PathOf("a"), "old");
        Assert.Throws<InputException>(() => AtomicFile.Write(PathOf("a"), stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void An_open_file_is_replaced_unless_the_system_forbids_it()
    {
        AtomicFile.WriteText(PathOf("a"), "old");
        Exception? error;
        using (File.OpenRead(PathOf("a")))
        {
            error = Record.Exception(() => AtomicFile.WriteText(PathOf("a"), "new"));
        }

        bool forbidden = OperatingSystem.IsWindows();
        Assert.Equal(forbidden ? $"Cannot write {PathOf("a")}: another program has it open. Close it there." : null, error?.Message);
        Assert.Equal(forbidden ? "old" : "new", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void A_reader_that_lets_go_is_waited_for()
    {
        AtomicFile.WriteText(PathOf("a"), "old");
        FileStream reader = File.OpenRead(PathOf("a"));

        BusyFile.Change(PathOf("a"), () =>
        {
            using (reader)
            {
                File.Delete(PathOf("a"));
            }
        });

        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData("nul")]
    [InlineData("ab:c.svg")]
    [InlineData("why?.svg")]
    public void A_name_is_refused_only_where_no_file_can_have_it(string name)
    {
        Exception? error = Record.Exception(() => AtomicFile.WriteText(PathOf(name), "text"));

        bool refused = OperatingSystem.IsWindows();
        Assert.Equal(refused ? $"Cannot write {PathOf(name)}: this system allows no file of that name." : null, error?.Message);
        Assert.Equal(refused ? [] : [PathOf(name)], Directory.GetFiles(Folder));
    }

    [Fact]
    public void An_output_in_other_letter_case_is_refused_if_it_is_the_input()
    {
        File.WriteAllText(PathOf("a.npz"), "input");
        File.WriteAllText(PathOf("A.npz"), "output");
        File.SetLastWriteTimeUtc(PathOf("a.npz"), DateTime.UnixEpoch.AddYears(30));

        Exception? error = Record.Exception(() => AtomicFile.RequireOtherThan(PathOf("a.npz"), PathOf("A.npz")));

        Assert.Equal(Directory.GetFiles(Folder).Length == 1, error is InputException);
    }
}
