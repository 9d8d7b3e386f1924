using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Arrays;

public sealed class TilingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Tiles_hold_each_value_once_and_split_no_chunk(bool inOrder)
    {
        Random random = new(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int[] shape = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(1, 8))];
            int[] chunk = Array.ConvertAll(shape, _ => random.Next(2) == 0 ? 1 : random.Next(1, 9));
            int budget = random.Next(1, 100);
            Tiling tiling = new(shape, chunk, budget, inOrder);
            long[] offsets = [.. tiling.Tiles().SelectMany(tile => tiling.RowOffsets(tile)
                .SelectMany(row => Enumerable.Range(0, tile.Sides[^1]), (row, index) => row + index))];
            long[] all = [.. Enumerable.Range(0, (int)StoredArray.LengthOf(shape)).Select(offset => (long)offset)];
            Assert.True(all.SequenceEqual(inOrder ? offsets : offsets.Order()));
            Assert.True(tiling.Tiles().All(tile => tile.Start.Zip(chunk).All(axis => axis.First % axis.Second == 0)));
            Assert.True(inOrder || tiling.TileChunkValues <= Math.Max(budget, StoredArray.LengthOf(chunk)));
        }
    }

    [Fact]
    public void Offsets_go_past_32_bits()
    {
        Tiling tiling = new([6, int.MaxValue], [6, 1 << 30], 1, inOrder: false);
        Assert.Equal((5L * int.MaxValue) + (1 << 30), tiling.RowOffsets(tiling.Tiles().Last()).Last());
    }
}
