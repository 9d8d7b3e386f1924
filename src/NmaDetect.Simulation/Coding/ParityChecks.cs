using NmaDetect.Simulation.Files;

namespace NmaDetect.Simulation.Coding;

/// <summary>A sparse parity-check matrix H, stored row by row.</summary>
internal sealed class ParityChecks
{
    private readonly int[] _firstOne;
    private readonly int[] _columnOfOne;

    /// <param name="columns">The bits of a codeword.</param>
    /// <param name="checks">For each row, the distinct columns that hold a one, counted from 0.</param>
    public ParityChecks(int columns, IReadOnlyList<IReadOnlyList<int>> checks)
    {
        Columns = Limits.Check(columns, CodeLimits.Side, "code length", CodeLimits.WayOut);
        _firstOne = new int[Limits.Check(checks.Count, CodeLimits.Side, "parity checks", CodeLimits.WayOut) + 1];
        for (int row = 0; row < checks.Count; row++)
        {
            IReadOnlyList<int> check = checks[row];
            if (check is null || check.Any(column => column < 0 || column >= columns) || check.Distinct().Count() != check.Count)
            {
                throw new ArgumentException($"Check {row} needs distinct bits from 0 to {columns - 1}.", nameof(checks));
            }

            _firstOne[row + 1] = _firstOne[row] + check.Count;
            Limits.Check(Math.Max(_firstOne[row + 1], 1), CodeLimits.Ones, "the number of ones in the matrix", CodeLimits.WayOut);
        }

        _columnOfOne = [.. checks.SelectMany(check => check.Order())];
        LargestCheck = checks.Max(check => check.Count);
    }

    public int Columns { get; }

    public int Rows => _firstOne.Length - 1;

    /// <summary>The most ones in a row.</summary>
    public int LargestCheck { get; }

    /// <summary>Where each row starts in <see cref="ColumnOfOne"/>, and where the last one ends.</summary>
    public ReadOnlySpan<int> FirstOne => _firstOne;

    public ReadOnlySpan<int> ColumnOfOne => _columnOfOne;

    /// <summary>The columns of a row's ones, in rising order.</summary>
    public ReadOnlySpan<int> this[int row] => _columnOfOne.AsSpan(_firstOne[row].._firstOne[row + 1]);

    /// <summary>Expands a base matrix: -1 is a zero block, and s is the identity with its columns rotated right by s.</summary>
    public static ParityChecks QuasiCyclic(int[][] shifts, int lifting) =>
        new(shifts[0].Length * lifting, BaseMatrix.Expand(shifts, lifting));
}
