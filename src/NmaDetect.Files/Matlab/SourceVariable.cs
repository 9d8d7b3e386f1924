namespace NmaDetect.Simulation.Files;

/// <summary>A cell, which has no field, or a field of one element of a struct array. Elements count from 1.</summary>
internal readonly record struct MemberKey(int Element, string? Field)
{
    /// <summary>The steps of a name such as <c>setup.user.CB</c>, from an element of its parent.</summary>
    public static IEnumerable<MemberKey> Along(string path, int element = 1) =>
        path.Split('.').Select((field, depth) => new MemberKey(depth == 0 ? element : 1, field));
}

/// <summary>What is known of a variable, a cell or a field: its value, its members, or the reason that nothing is.</summary>
internal sealed class SourceVariable(int depth = 0)
{
    private const int DeepestNesting = 16;

    private readonly Dictionary<MemberKey, SourceVariable> _members = [];
    private int _elements;

    public SourceValue? Value { get; private set; }

    /// <summary>Why it has no value. It completes a sentence that starts with the name.</summary>
    public string? Reason { get; private set; }

    /// <summary>Room was made for it, as by zeros(N, M), in a size that is not known. It may be larger than it seems.</summary>
    public bool IsUnsized { get; private set; }

    /// <summary>A statement with many numbers assigns it, so it may be the array that the file is about.</summary>
    public bool LooksLikeArray { get; set; }

    public bool IsNew => Value is null && Reason is null && !IsUnsized && _elements == 0;

    public IReadOnlyDictionary<MemberKey, SourceVariable> Members => _members;

    public SourceVariable? Find(MemberKey key) => _members.GetValueOrDefault(key);

    /// <summary>A member that is about to be assigned. That of an unknown parent is unknown too.</summary>
    public SourceVariable Member(MemberKey key)
    {
        if (Find(key) is not { } member)
        {
            ArraySet.CheckCount(_members.Count);
            _members[key] = member = depth < DeepestNesting
                ? new(depth + 1) { Reason = Reason }
                : throw new InvalidDataException($"its cells and structures are nested deeper than the limit of {DeepestNesting}.");
            (Value, _elements) = (null, Math.Max(_elements, key.Element));
        }

        return member;
    }

    /// <summary>What <c>end</c> is along one axis, among so many subscripts.</summary>
    public int End(int axis, int subscripts) =>
        Reason is not null || IsUnsized || (_elements > 0 && subscripts > 1) ? throw new FormatException("'end' is not a constant here")
        : _elements > 0 ? _elements
        : SourceIndex.Sides(Value ?? SourceValue.Zeros([0, 0]), subscripts)[axis];

    /// <summary>Replaces all that it held. With no value, it is empty.</summary>
    public void Set(SourceValue? value, bool isUnsized = false)
    {
        (Value, Reason, IsUnsized, _elements) = (value, null, isUnsized, 0);
        _members.Clear();
    }

    /// <summary>Makes it and its members unknown, and returns how many they are.</summary>
    public int Forget(string reason)
    {
        (Value, Reason) = (null, Reason ?? reason);
        return 1 + _members.Values.Sum(member => member.Forget(reason));
    }

    /// <summary>It and all that it holds, named as in a MAT-file: <c>C{2}</c>, <c>setup.CB</c>, <c>U(2).CB</c>.</summary>
    public IEnumerable<(string Name, SourceVariable Variable)> All(string name) => _members
        .SelectMany(member => member.Value.All(MatContainer.MemberName(name, member.Key.Element, _elements, member.Key.Field)))
        .Prepend((name, this));
}
