namespace NmaDetect.Simulation.Files;

/// <summary>The variables of a .m file at one statement, and the work that the file may still ask for.</summary>
internal sealed class SourceScope
{
    private readonly HashSet<string> _cleared = [], _doubtful = [];
    private double _workLeft = 16.0 * FileLimits.SourceValues;

    /// <summary>The structure whose fields are the variables.</summary>
    public SourceVariable Workspace { get; } = new();

    public string[] Names()
    {
        Charge(Workspace.Members.Count);
        return [.. Workspace.Members.Keys.Select(key => key.Field!)];
    }

    /// <summary>Whether a name, or the structure that it starts with, is a variable rather than a function.</summary>
    public bool Defines(string path) =>
        MemberKey.Along(path).First() is var key && Workspace.Find(key) is { IsNew: false } && !_cleared.Contains(key.Field!);

    /// <summary>A variable that is cleared keeps its last value for the caller, but the statements that follow do not see it.</summary>
    public void Clear(string[] names, bool isCertain) => (isCertain ? _cleared : _doubtful).UnionWith(names);

    /// <summary>These variables may hold something else than it seems, so only a whole new value makes them known.</summary>
    public void Doubt(IEnumerable<string> names) => _doubtful.UnionWith(names);

    /// <summary>One step towards what a statement assigns, which is either a whole variable or a part of one.</summary>
    public SourceVariable Open(SourceVariable parent, MemberKey key, int line, bool isWhole = false)
    {
        SourceVariable member = parent.Member(key);
        (bool isCleared, bool isDoubtful) = parent == Workspace ? (_cleared.Remove(key.Field!), _doubtful.Remove(key.Field!)) : default;
        if (isCleared)
        {
            member.Set(null);
        }

        if (isDoubtful && !isWhole)
        {
            Forget(member, line, "what it held before is not known");
        }

        return member;
    }

    /// <summary>The variable or field of a name such as <c>setup.CB</c>, which a statement assigns.</summary>
    public SourceVariable Open(SourceToken name) =>
        MemberKey.Along(name.Text).Aggregate(Workspace, (parent, key) => Open(parent, key, name.Line, !name.Text.Contains('.')));

    public void Forget(SourceVariable variable, int line, string cause) =>
        Charge(variable.Forget($"cannot be read at line {line}: {cause}"));

    /// <summary>Counts every array that is made, so that a short file cannot ask for much memory or time.</summary>
    public SourceValue Charge(SourceValue value)
    {
        Charge(value.Values.Length);
        return value;
    }

    public void Charge(double values)
    {
        if ((_workLeft -= values) < 0)
        {
            throw new InvalidDataException($"its arrays are past the limit of {FileLimits.SourceValues} values. Save the array as .mat.");
        }
    }
}
