namespace NmaDetect.Simulation.Files;

/// <summary>What a binary matrix stands for: the words that messages use for it, and its limits.</summary>
internal sealed record MatrixKind
{
    /// <summary>The whole, such as "graph".</summary>
    public required string Noun { get; init; }

    /// <summary>What one row is, such as "resource".</summary>
    public required string Row { get; init; }

    /// <summary>What one column is, such as "user".</summary>
    public required string Column { get; init; }

    /// <summary>What the number of columns is called.</summary>
    public required string Width { get; init; }

    /// <summary>The variable that is taken from a workspace with several matrices.</summary>
    public required string Variable { get; init; }

    public required int MostRows { get; init; }

    public required int MostColumns { get; init; }

    public required int MostOnes { get; init; }

    /// <summary>What to do about a limit.</summary>
    public required string WayOut { get; init; }

    /// <summary>Whether it is a code's matrix, which may come as a base matrix, and must be told from a generator matrix.</summary>
    public bool IsCode { get; init; }

    /// <summary>Looks at a text before its numbers are parsed, to refuse at once what is far too large.</summary>
    public Action<TextFile>? Screen { get; init; }

    /// <summary>Why no matrix of this size is taken, or null.</summary>
    public string? FaultOfSize(long rows, long columns) =>
        Fault(Width, columns, MostColumns) ?? Fault($"the number of {Row}s", rows, MostRows);

    public void CheckSize(long rows, long columns) => Refuse(FaultOfSize(rows, columns));

    public void CheckOnes(long ones) => Refuse(Fault("the number of ones in the matrix", Math.Max(ones, 1), MostOnes));

    private static void Refuse(string? fault)
    {
        if (fault is not null)
        {
            throw new InvalidDataException(fault);
        }
    }

    private string? Fault(string name, long value, int limit) => value < 1 ? $"{name} is {value}; it must be at least 1."
        : value > limit ? $"{name} is {value}, past the limit of {limit}. {WayOut}"
        : null;
}
