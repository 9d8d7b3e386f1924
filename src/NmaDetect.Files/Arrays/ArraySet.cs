namespace NmaDetect.Simulation.Files;

/// <summary>The numeric arrays of a file in any format, as its reader lists them. It owns the file's stream.</summary>
internal sealed class ArraySet : IDisposable
{
    private readonly List<StoredArray> _arrays = [];
    private readonly List<(string Name, string Reason)> _unreadable = [];
    private readonly FileStream? _stream;
    private IDisposable? _reader;

    public ArraySet(FileStream? stream = null) => _stream = stream;

    public IReadOnlyList<StoredArray> Arrays => _arrays;

    public IEnumerable<string> UnreadableNames => _unreadable.Select(other => other.Name);

    /// <summary>The unreadable variables that look like arrays of numbers, so that one of them may be what the user means.</summary>
    public List<string> LostArrays { get; } = [];

    /// <summary>A sentence that says how to get at one unreadable variable, or at all of them if given null.</summary>
    public Func<string?, string>? WayOut { get; init; }

    public int Count => _arrays.Count + _unreadable.Count;

    /// <summary>Where the next variable goes, for <see cref="RemoveFrom"/>.</summary>
    public Position End => new(_arrays.Count, _unreadable.Count, LostArrays.Count);

    public static void CheckCount(long variables)
    {
        if (variables >= FileLimits.Arrays)
        {
            throw new InvalidDataException($"it has more variables than the limit of {FileLimits.Arrays}. Save only what is needed.");
        }
    }

    /// <summary>A reason that ends in a line of code takes no full stop, which would be copied with it.</summary>
    public static string Sentence(string subject, string reason) => $"{subject} {reason}{(SavingLine.Ends(reason) ? "" : ".")}";

    /// <summary>The array of a name, in any letter case unless two differ only in that; null if there is none.</summary>
    public StoredArray? Find(string name)
    {
        StoredArray[] alike = [.. _arrays.Where(array => array.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
        StoredArray? exact = alike.LastOrDefault(array => array.Name == name);
        if (exact is null && WhyUnreadable(name) is string reason)
        {
            throw new InvalidDataException(reason);
        }

        return exact ?? (alike.Length <= 1
            ? alike.FirstOrDefault()
            : throw new InvalidDataException($"both {alike[0]} and {alike[1]} could be {InputFile.Quote(name)}. Rename one."));
    }

    public string? WhyUnreadable(string name) =>
        _unreadable.Find(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Reason is string reason
            ? Sentence(InputFile.Quote(name), reason) + WayOut?.Invoke(name)
            : null;

    public StoredArray Get(string name) =>
        Find(name) ?? throw new InvalidDataException($"it has no array {InputFile.Quote(name)}. {Contents()}");

    /// <summary>A sentence that lists what the file holds, for messages.</summary>
    public string Contents()
    {
        const int Shown = 12;
        IEnumerable<string> others = _unreadable.Select(other => $"{InputFile.Quote(other.Name)}, which {other.Reason}");
        string[] all = [.. _arrays.Select(array => $"{array}"), .. others];
        string more = (all.Length > Shown ? "; …" : ".") + (_unreadable.Count > 0 ? WayOut?.Invoke(null) : "");
        return all.Length == 0 ? "It holds no arrays." : $"It holds {string.Join("; ", all.Take(Shown))}{more}";
    }

    public void Add(StoredArray array)
    {
        CheckCount(Count);
        _arrays.Add(array.Shape.Length <= FileLimits.Axes
            ? array
            : throw new InvalidDataException($"an array has more axes than the limit of {FileLimits.Axes}."));
    }

    /// <summary>Notes a variable that is no array of numbers. That is an error only if someone asks for it.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="reason">Completes a sentence that starts with the name.</param>
    public void AddUnreadable(string name, string reason)
    {
        CheckCount(Count);
        _unreadable.Add((name, reason));
    }

    /// <summary>Takes back all that was added since a position.</summary>
    public void RemoveFrom(Position start)
    {
        _arrays.RemoveRange(start.Arrays, _arrays.Count - start.Arrays);
        _unreadable.RemoveRange(start.Unreadable, _unreadable.Count - start.Unreadable);
        LostArrays.RemoveRange(start.Lost, LostArrays.Count - start.Lost);
    }

    /// <summary>Keeps what the arrays are read through open for as long as the file.</summary>
    public void Own(IDisposable reader) => _reader = reader;

    public void Dispose()
    {
        _reader?.Dispose();
        _stream?.Dispose();
    }

    public readonly record struct Position(int Arrays, int Unreadable, int Lost);
}
