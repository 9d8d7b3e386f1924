using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>The likelihoods (13) of a resource against its best, in the cells of its <see cref="Split"/>. Cells come in fours.</summary>
internal struct CellList<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>
    /// Whether every cell is there. A four is then one column of four rows, and all columns come before the next four rows. Otherwise
    /// the four lie in one row, which cells of no weight fill up.
    /// </summary>
    public bool IsFull;

    /// <summary>The fours in use.</summary>
    public int Count;

    /// <summary>Where each four lies, unless all cells are there.</summary>
    public Row<Place> Places;

    public Row<Quad<TLane>> Weights;
}

/// <summary>Where four listed cells lie, in the form that costs the sums least.</summary>
internal struct Place
{
    /// <summary>The <see cref="Row{T}.OffsetOf"/> of each one's <see cref="Column{TLane}"/>.</summary>
    public Quad<uint> Columns;

    public uint Row;

    /// <summary>One if the four before lie in the same row, and otherwise Zero.</summary>
    public float Carry;
}

/// <summary>The sum over the rows of the likelihood times the outer η, and the product of the inner and middle η.</summary>
internal struct Column<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public TLane Sum, Weight;
}
