using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>An array in a <see cref="Workspace"/> with two named axes. The last runs fastest.</summary>
internal readonly unsafe struct Grid<TRow, TColumn, T>
    where TRow : IAxis
    where TColumn : IAxis
    where T : unmanaged
{
    public readonly T* Start;
    public readonly int Rows;
    private readonly int _columns;

    /// <summary>New <see cref="Workspace.Scratch"/>.</summary>
    public Grid(Workspace workspace, int rows, int columns)
        : this(workspace.Scratch<T>((long)rows * columns), rows, columns)
    {
    }

    /// <summary>A view of the first of some items.</summary>
    [MethodImpl(Compile.Inline)]
    public Grid(Row<T> items, int rows, int columns)
        : this(items.Start, rows, columns) => Bounds.Range(0, (nint)rows * columns, items.Length);

    [MethodImpl(Compile.Inline)]
    public Grid(T* start, int rows, int columns)
    {
        Bounds.Same(columns, TColumn.Of(columns));
        Start = start;
        Rows = rows;
        _columns = columns;
    }

    public int Columns
    {
        [MethodImpl(Compile.Inline)]
        get => TColumn.Of(_columns);
    }

    public Row<T> All
    {
        [MethodImpl(Compile.Inline)]
        get => new(Start, Rows * Columns);
    }

    /// <summary>The bytes of a row. With them, a row's address takes one multiplication or shift and not two.</summary>
    private nint Pitch
    {
        [MethodImpl(Compile.Inline)]
        get => (nint)TColumn.Of(_columns) * sizeof(T);
    }

    public Row<T> this[nint row]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Bounds.Index<TRow>(row, Rows);
            return new(StartOf(row), Columns);
        }
    }

    public ref T this[nint row, nint column]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Bounds.Index<TRow>(row, Rows);
            Bounds.Index<TColumn>(column, Columns);
            return ref StartOf(row)[column];
        }
    }

    [MethodImpl(Compile.Inline)]
    public Line<T> Column(nint column)
    {
        Bounds.Index<TColumn>(column, Columns);
        return new(Start + column, Pitch, Rows);
    }

    /// <summary>Some of the rows.</summary>
    [MethodImpl(Compile.Inline)]
    public Grid<TRow, TColumn, T> Slice(nint first, int count)
    {
        Bounds.Range(first, count, Rows);
        return new(StartOf(first), count, Columns);
    }

    /// <summary>The columns from one on.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix<T> FromColumn(nint first)
    {
        Bounds.Index<TColumn>(first, Columns);
        return new(Start + first, Columns, Rows, Columns - (int)first);
    }

    /// <summary>The same rows, with their memory as items of another type or along another axis.</summary>
    [MethodImpl(Compile.Inline)]
    public Grid<TRow, TOtherColumn, TOther> As<TOtherColumn, TOther>()
        where TOtherColumn : IAxis
        where TOther : unmanaged => new((TOther*)Start, Rows, Row<T>.Recount<TOther>(Columns));

    [MethodImpl(Compile.Inline)]
    private T* StartOf(nint row) => (T*)((byte*)Start + (row * Pitch));
}

/// <summary>The same with three axes.</summary>
internal readonly unsafe struct Grid<TPlane, TRow, TColumn, T>
    where TPlane : IAxis
    where TRow : IAxis
    where TColumn : IAxis
    where T : unmanaged
{
    private readonly T* _start;
    private readonly int _planes, _rows, _columns;

    /// <summary>The bytes of a plane.</summary>
    private readonly int _pitch;

    /// <summary>New <see cref="Workspace.Scratch"/>.</summary>
    public Grid(Workspace workspace, int planes, int rows, int columns)
        : this(workspace.Scratch<T>((long)planes * rows * columns), planes, rows, columns)
    {
    }

    /// <summary>A view of the first of some items.</summary>
    [MethodImpl(Compile.Inline)]
    public Grid(Row<T> items, int planes, int rows, int columns)
    {
        Bounds.Range(0, (nint)planes * rows * columns, items.Length);
        _start = items.Start;
        _planes = planes;
        _rows = rows;
        _columns = columns;
        _pitch = rows * columns * sizeof(T);
    }

    public Row<T> All
    {
        [MethodImpl(Compile.Inline)]
        get => new(_start, _planes * _rows * _columns);
    }

    public Grid<TRow, TColumn, T> this[nint plane]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            Bounds.Index<TPlane>(plane, _planes);
            return new((T*)((byte*)_start + (plane * _pitch)), TRow.Of(_rows), TColumn.Of(_columns));
        }
    }

    /// <summary>All items from the start of one plane on.</summary>
    [MethodImpl(Compile.Inline)]
    public Cursor<T> WalkFrom(int plane) => new(this[plane].Start, sizeof(T), (_planes - plane) * _rows * _columns);

    /// <summary>In each plane in turn, the block from one item to the plane's end.</summary>
    [MethodImpl(Compile.Inline)]
    public BlockCursor<T> WalkBlocks(int row, int column) =>
        new(Through(row, column), TColumn.Of(_columns), _rows - row, _columns - column);

    /// <summary>One item of every plane.</summary>
    [MethodImpl(Compile.Inline)]
    public Line<T> Through(nint row, nint column)
    {
        Bounds.Index<TRow>(row, _rows);
        Bounds.Index<TColumn>(column, _columns);
        return new(_start + (row * _columns) + column, _pitch, _planes);
    }
}

/// <summary>The same with four axes.</summary>
internal readonly struct Grid<TBlock, TPlane, TRow, TColumn, T>(Row<T> items, int blocks, int planes, int rows, int columns)
    where TBlock : IAxis
    where TPlane : IAxis
    where TRow : IAxis
    where TColumn : IAxis
    where T : unmanaged
{
    private readonly Grid<TBlock, TPlane, T> _blocks = new(items, blocks, planes * rows * columns);

    /// <summary>New <see cref="Workspace.Scratch"/>.</summary>
    public Grid(Workspace workspace, int blocks, int planes, int rows, int columns)
        : this(workspace.Scratch<T>((long)blocks * planes * rows * columns), blocks, planes, rows, columns)
    {
    }

    public Row<T> All => _blocks.All;

    public Grid<TPlane, TRow, TColumn, T> this[nint block]
    {
        [MethodImpl(Compile.Inline)]
        get => new(_blocks[block], planes, rows, columns);
    }
}
