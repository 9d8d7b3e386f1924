using NmaDetect.Simd;

namespace NmaDetect.Tests.Simd;

public unsafe class WorkspaceTests
{
    [Fact]
    public void Pieces_start_as_zeros_on_cache_lines_of_their_own_even_from_a_used_pool()
    {
        for (int round = 0; round < 2; round++)
        {
            using var workspace = new Workspace("The test", "");
            foreach (int count in new[] { 1, 17, 40_000, 3, 16 })
            {
                var piece = workspace.Zeroed<int>(count);
                Assert.Equal(0, (nint)piece.Start % 64);
                Assert.Equal(new int[count], piece.Span.ToArray());
                piece.Span.Fill(count);
            }
        }
    }

    [Fact]
    public void Past_the_limit_the_error_names_the_owner_and_a_way_out()
    {
        using var workspace = new Workspace("The decoder", "Use a shorter code.");
        var error = Assert.Throws<NotSupportedException>(() => workspace.Scratch<float>(Workspace.Limit));
        Assert.Equal("The decoder needs more than the limit of 256 MiB of workspace. Use a shorter code.", error.Message);
    }

    [Fact]
    public void Only_the_checked_build_poisons_and_only_the_scratch_and_the_gaps()
    {
        using var workspace = new Workspace("The test", "");
        Row<float> scratch = workspace.Scratch<float>(2, zerosAfter: 1), kept = workspace.Copy([5f]);
        workspace.PoisonScratch();
        float spoilt = Bounds.AreChecked ? float.NaN : 0;
        Assert.Equal([spoilt, spoilt, 0], scratch.Span.ToArray());
        Assert.Equal([5, spoilt], new Span<float>(kept.Start, 2).ToArray());
    }

    [Fact]
    public void Spare_room_is_outside_the_limit()
    {
        using var workspace = new Workspace("", "");
        var spare = workspace.Spare<byte>(Workspace.Limit + 1);
        spare[spare.Length - 1] = 7;
        Assert.Equal(7, spare.Span[^1]);
        Assert.Equal(0, workspace.Bytes);
    }
}
