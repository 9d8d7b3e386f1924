using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Tests.Simd;

/// <summary>The views against plain indexing, and in the checked build, what they refuse.</summary>
public sealed class ViewTests : IDisposable
{
    private const int Planes = 2, Rows = 3, Columns = 5;

    private readonly Workspace _workspace = new("The test", "");
    private readonly Grid<User, Edge, Codeword, int> _cube;

    public ViewTests() => _cube = new(_workspace.Copy<int>([.. Enumerable.Range(0, Planes * Rows * Columns)]), Planes, Rows, Columns);

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Every_way_to_an_item_finds_the_same_one()
    {
        foreach (int item in _cube.All)
        {
            var (plane, row, column) = (item / (Rows * Columns), item / Columns % Rows, item % Columns);
            var grid = _cube[plane];
            int[] found =
            [
                grid[row, column], grid[row][column], grid.Column(column)[row], grid.Slice(row, 1)[0, column],
                grid.FromColumn(column)[row][0], grid.FromColumn(0).Column(column)[row], grid[row].From(column)[0],
                grid.All.From(column).Every(Columns, Rows)[row], _cube.Through(row, column)[plane], _cube.All.As<byte>()[4 * item],
            ];
            Assert.All(found, value => Assert.Equal(item, value));
        }
    }

    [Fact]
    public void A_cursor_hands_out_the_items_in_turn()
    {
        Cursor<int> column = _cube[1].Column(2).Walk(), rest = _cube.WalkFrom(1);
        Assert.Equal([17, 22, 27], new[] { column.Next(), column.Next(), column.Next() });
        Assert.Equal([15, 16], new[] { rest.Next(), rest.Next() });
        var blocks = _cube.WalkBlocks(1, 2);
        Assert.Equal([13, 28], new[] { blocks.Next()[1][1], blocks.Next()[1][1] });
    }

#if CHECKED
    [Fact]
    public void An_index_past_its_axis_is_refused_by_name_even_inside_the_grid()
    {
        Assert.Contains("Codeword 5", Assert.Throws<OutOfBoundsException>(() => _cube[0][0, Columns]).Message);
        Assert.Contains("Edge 3", Assert.Throws<OutOfBoundsException>(() => _cube[0][Rows]).Message);
        Assert.Contains("User -1", Assert.Throws<OutOfBoundsException>(() => _cube[-1]).Message);
    }

    [Fact]
    public void No_view_reaches_beyond_its_items()
    {
        var grid = _cube[0];
        var floats = _workspace.Zeroed<float>(PortableLane.Count);
        Action[] faults =
        [
            () => _ = grid[0][Columns], () => grid[0].Slice(3, 3), () => grid[0].From(Columns + 1), () => grid[0].Every(2, 4),
            () => _ = grid.Column(0)[Rows], () => grid.Slice(2, 2), () => _ = grid.FromColumn(1)[0][Columns - 1],
            () => _cube.Through(Rows, 0), () => _ = new Grid<Edge, Codeword, int>(grid.All, Rows, Columns + 1),
            () => grid.As<Count4, int>(), () => floats.Load<PortableLane>(1), () => floats.Store(1, PortableLane.Of(0)),
            () => floats.As<PortableLane>().Spread(PortableLane.Count), () => grid[0].FillFour(2, 0),
            () =>
            {
                var cursor = grid[0].Slice(0, 1).Walk();
                cursor.Next();
                cursor.Next();
            },
        ];
        Assert.All(faults, fault => Assert.Throws<OutOfBoundsException>(fault));
    }
#endif
}
