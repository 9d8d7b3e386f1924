using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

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

    /// <summary>The number of each cell, unless all are there.</summary>
    public Row<Quad<int>> Cells;

    public Row<Quad<TLane>> Weights;
}
