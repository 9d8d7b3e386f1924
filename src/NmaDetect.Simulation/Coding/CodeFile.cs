using NmaDetect.Simulation.Files;

namespace NmaDetect.Simulation.Coding;

/// <summary>Makes a code of the binary matrix in a file, once it is sure that the rows of that matrix are parity checks.</summary>
internal static class CodeFile
{
    /// <summary>
    /// The least rate at which a table with more rows than columns is taken as it stands, as one with redundant checks. A transposed
    /// matrix leaves an information bit only for each check that depends on the others: 15% of them in the code of IEEE 802.3an.
    /// </summary>
    private const double LeastRateOfTallTable = 0.2;

    private static readonly MatrixKind Kind = new()
    {
        Noun = "parity-check matrix",
        Row = "check",
        Column = "bit",
        Width = "the code length",
        Variable = "H",
        MostRows = CodeLimits.Side,
        MostColumns = CodeLimits.Side,
        MostOnes = CodeLimits.Ones,
        WayOut = CodeLimits.WayOut,
        IsCode = true,
    };

    public static LdpcCode Read(string path, int? lifting = null) => Build(path, MatrixFile.Read(path, Kind, lifting));

    public static LdpcCode Read(TextFile text, int? lifting = null) => Build(text.Path, MatrixFile.Read(text, Kind, lifting));

    private static LdpcCode Build(string path, BinaryMatrix matrix) => InputFile.Guard(path, () =>
    {
        try
        {
            return matrix.IsTall ? FromTall(matrix) : AsItStands(matrix);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    });

    /// <summary>More checks than bits: the matrix is transposed, or most of its checks follow from the others.</summary>
    private static LdpcCode FromTall(BinaryMatrix matrix)
    {
        (int rows, int columns) = (matrix.Rows.Length, matrix.Columns);
        switch (matrix.Format)
        {
            case MatrixFormat.Alist:
                return AsItStands(matrix.Transposed());

            case MatrixFormat.IndexLists:
                LdpcCode code = AsItStands(matrix.Transposed());
                int rank = rows - code.InformationBits;
                return rank == columns ? code : throw new InvalidDataException(
                    $"a line may list the checks of a bit, for a ({rows}, {rows - rank}) code, or the bits of a check, for a "
                    + $"({columns}, {columns - rank}) code. Write a line for each check, with no more checks than bits, or use an alist.");

            case MatrixFormat.QuasiCyclic:
            case MatrixFormat.Table when InformationBitsOf(matrix) >= LeastRateOfTallTable * columns:
                return AsItStands(matrix);

            default:
                throw new InvalidDataException(
                    $"it has {rows} rows of {columns} columns, but a row is a check, and a code has more bits than checks. If it is the "
                    + "transposed parity-check matrix, save H.' (in NumPy, H.T). If checks follow from the others, leave those out.");
        }
    }

    private static int InformationBitsOf(BinaryMatrix matrix) =>
        new SystematicEncoder(new(matrix.Columns, matrix.Rows)).InformationColumns.Length;

    private static LdpcCode AsItStands(BinaryMatrix matrix)
    {
        int[]? listed = matrix.InformationBits;
        if (listed is not null && IsGenerator(matrix, listed))
        {
            throw new InvalidDataException("its columns at the listed information bits form an identity matrix, so this is a generator "
                + "matrix. Give the parity-check matrix. If it is one, delete the positions at its end.");
        }

        // The listed positions choose an encoder, not a code, and the encoder here chooses its own.
        string reading = listed is null ? matrix.Reading : $"{matrix.Reading}, without its positions of the information bits";
        LdpcCode code = new(new ParityChecks(matrix.Columns, matrix.Rows), matrix.SentColumns) { Reading = reading };
        return listed is null || listed.Length == code.InformationBits ? code : throw new InvalidDataException(
            $"it lists {listed.Length} information bits, but as a parity-check matrix it leaves {code.InformationBits}. "
            + $"If it is one, delete the positions at its end, which gives a ({code.Length}, {code.InformationBits}) code.");
    }

    /// <summary>AFF3CT saves a generator matrix in the same format, with the positions of its identity matrix.</summary>
    private static bool IsGenerator(BinaryMatrix matrix, int[] informationBits)
    {
        int[][] columns = matrix.Transposed().Rows;
        return informationBits.Length == matrix.Rows.Length && informationBits.All(bit => columns[bit].Length == 1)
            && informationBits.DistinctBy(bit => columns[bit][0]).Count() == informationBits.Length;
    }
}
