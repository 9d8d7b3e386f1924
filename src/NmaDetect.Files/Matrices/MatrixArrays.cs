namespace NmaDetect.Simulation.Files;

/// <summary>Finds a binary matrix, or a base matrix, among the variables of a file.</summary>
internal static class MatrixArrays
{
    /// <summary>A dense matrix is read in pieces and only its ones are kept, so this limit is one of time.</summary>
    private const int MostDenseValues = 1 << 28;

    private const int PieceLength = 4096;

    private enum Contents
    {
        Other,

        /// <summary>0 and 1.</summary>
        Bits,

        /// <summary>Whole numbers from 0: shifts, but only if a lifting size says so.</summary>
        Counts,

        /// <summary>Whole numbers, with -1 for a zero block.</summary>
        Shifts,
    }

    public static BinaryMatrix Read(ArraySet file, MatrixKind kind, int? lifting)
    {
        (StoredArray array, Contents contents) = Named(file, kind) ?? TheOnly(file, kind, lifting);
        if (contents == Contents.Bits)
        {
            return ReadBits(array, kind);
        }

        int size = lifting ?? throw new InvalidDataException($"{Name(array)} holds more than 0 and 1. {BaseMatrix.Advice(kind)}");
        int[][] shifts = [.. array.Load().Select(value => (int)value.Real).Chunk(array.Shape[1])];
        BinaryMatrix matrix = BaseMatrix.Lift(shifts, size, kind, (row, cause) => new InvalidDataException($"in row {row + 1}, {cause}"));
        return array.Name.Length == 0 ? matrix : matrix with { Reading = $"{matrix.Reading}, from {InputFile.Quote(array.Name)}" };
    }

    /// <summary>The variable of the usual name. One that differs in letter case must also fit, since h is often a channel.</summary>
    private static (StoredArray, Contents)? Named(ArraySet file, MatrixKind kind)
    {
        if (file.Find(kind.Variable) is not { } array)
        {
            return null;
        }

        Contents contents = ContentsOf(array, kind);
        return contents != Contents.Other ? (array, contents) : array.Name != kind.Variable ? null : throw NoMatrix(file, kind);
    }

    private static (StoredArray, Contents) TheOnly(ArraySet file, MatrixKind kind, int? lifting)
    {
        (StoredArray Array, Contents Contents)[] all =
            [.. file.Arrays.Where(array => array.Shape is [> 1, > 1]).Select(array => (array, ContentsOf(array, kind)))];
        var found = Array.FindAll(all, other => other.Contents switch
        {
            Contents.Bits => lifting is null,
            Contents.Counts => lifting is not null,
            Contents.Shifts => kind.IsCode,
            _ => false,
        });

        // A matrix that does not go with the lifting size, or with its absence, is refused further on with that as the cause.
        found = found.Length > 0 ? found : Array.FindAll(all, other => other.Contents != Contents.Other && all.Length == 1);
        found = found.Skip(1).All(other => AreEqual(found[0].Array, other.Array)) ? [.. found.Take(1)] : found;
        string[] names = [.. found.Select(other => $"{other.Array}"), .. kind.IsCode ? file.LostArrays.Select(LostName) : []];
        return found switch
        {
            [] => throw NoMatrix(file, kind),
            _ when names.Length > 1 => throw new InvalidDataException($"the {kind.Noun} could be {string.Join(" or ", names.Take(6))}"
                + $"{(names.Length > 6 ? " or others" : "")}. Name the right one '{kind.Variable}'."),
            [var only] when kind.IsCode && IsGenerator(only.Array.Name) => throw new InvalidDataException(
                $"by its name, {only.Array} is a generator matrix. Save the parity-check matrix, and name it '{kind.Variable}'."),
            _ => found[0],
        };
    }

    /// <summary>A workspace often holds a matrix twice, once dense and once sparse.</summary>
    private static bool AreEqual(StoredArray one, StoredArray other) =>
        one.Shape.SequenceEqual(other.Shape) && Entries(one).Take(FileLimits.Values).ToHashSet().SetEquals(Entries(other));

    private static string LostName(string name) => $"{InputFile.Quote(name)} (which is computed)";

    private static bool IsGenerator(string name) =>
        name[(name.LastIndexOf('.') + 1)..].ToUpperInvariant() is "G" or "GT" or "TG" or ['G', '_', ..] or ['G', 'E', 'N', ..];

    private static InvalidDataException NoMatrix(ArraySet file, MatrixKind kind) => new(
        $"it has no matrix of 0 and 1 of at most {kind.MostRows} × {kind.MostColumns}"
        + $"{(file.Arrays.Any(array => array.Name == kind.Variable) ? $" in '{kind.Variable}'" : "")}. {file.Contents()}");

    private static string Name(StoredArray array) => array.Name.Length == 0 ? $"an array of {array}" : $"the array {array}";

    private static Contents ContentsOf(StoredArray array, MatrixKind kind)
    {
        if (array.Shape is not [int rows, int columns] || kind.FaultOfSize(rows, columns) is not null)
        {
            return Contents.Other;
        }

        (float least, float most, long count) = (0, 0, 0);
        foreach ((_, _, ComplexF value) in Entries(array))
        {
            if (value.Imaginary != 0 || !float.IsInteger(value.Real) || value.Real < -1 || (!kind.IsCode && value.Real != 1))
            {
                return Contents.Other;
            }

            (least, most, count) = (Math.Min(least, value.Real), Math.Max(most, value.Real), count + 1);
        }

        bool isBpsk = least < 0 && most <= 1 && count == array.Length;
        return count == 0 || isBpsk ? Contents.Other : least < 0 ? Contents.Shifts : most > 1 ? Contents.Counts : Contents.Bits;
    }

    private static BinaryMatrix ReadBits(StoredArray array, MatrixKind kind)
    {
        List<int>[] rows = [.. Enumerable.Range(0, array.Shape[0]).Select(_ => new List<int>())];
        long ones = 0;
        foreach (MatrixEntry entry in Entries(array))
        {
            if (++ones <= kind.MostOnes)
            {
                rows[entry.Row].Add(entry.Column);
            }
        }

        kind.CheckOnes(ones);
        int[][] sorted = Array.ConvertAll(rows, row => row.Order().Distinct().ToArray());
        return sorted.Sum(row => row.Length) == ones
            ? new(array.Shape[1], sorted, MatrixFormat.Array, $"0 and 1 in {Name(array)}")
            : throw new InvalidDataException($"{Name(array)} lists one of its entries twice.");
    }

    private static IEnumerable<MatrixEntry> Entries(StoredArray array) => array.ReadEntries?.Invoke() ?? DenseEntries(array);

    private static IEnumerable<MatrixEntry> DenseEntries(StoredArray array)
    {
        (int rows, int columns) = (array.Shape[0], array.Shape[1]);
        ComplexF[] piece = new ComplexF[PieceLength];
        using ComplexStream stream = new(array);
        for (int start = 0; start < array.Length; start += PieceLength)
        {
            // The first piece is enough to pass over an array of other numbers, however large.
            if (start > 0 && array.Length > MostDenseValues)
            {
                throw new InvalidDataException($"{Name(array)} is past the limit of {MostDenseValues} values. Save it as a sparse matrix.");
            }

            int count = (int)Math.Min(PieceLength, array.Length - start);
            stream.Read(piece.AsSpan(0, count));
            for (int index = 0; index < count; index++)
            {
                if (piece[index] != default)
                {
                    (int slow, int fast) = Math.DivRem(start + index, array.ColumnMajor ? rows : columns);
                    yield return array.ColumnMajor ? new(fast, slow, piece[index]) : new(slow, fast, piece[index]);
                }
            }
        }

        stream.Finish();
    }
}
