using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// The constant arrays that a .m file assigns. Nothing is run. A variable that a loop, a branch or any other computation
/// changes has no known value, and asking for it gives the line, the reason, and what to run instead.
/// </summary>
internal sealed partial class SourceReader
{
    private const int FewestInArray = 8;

    private readonly SourceScope _scope = new();

    /// <summary>The arrays that stood when a branch could have returned. Whether a later statement changes them is not known.</summary>
    private readonly HashSet<SourceVariable> _mayBeFinal = [];

    private int _blockDepth;
    private bool _isFunction;

    public static bool IsSource(TextFile file) => HasExtension(file) || ArrayAssignment().IsMatch(file.Text);

    /// <param name="text">The source.</param>
    /// <param name="otherReason">Why a variable is unknown, where the text is in a language that only looks like MATLAB.</param>
    public static ArraySet Read(TextFile text, string? otherReason = null)
    {
        if (text.Text.Length > FileLimits.SourceBytes)
        {
            throw text.Error($"it is past the limit of {FileLimits.SourceBytes >> 20} MiB for MATLAB source. Save the array as .mat.");
        }

        SourceReader reader = new();
        foreach ((int index, List<SourceToken> tokens) in SourceLexer.Statements(text).Index())
        {
            if (index == FileLimits.SourceStatements)
            {
                throw text.Error($"it has more statements than the limit of {FileLimits.SourceStatements}. Save the array as .mat.");
            }

            if (tokens is [{ Text: "return" }] && reader._blockDepth == 0)
            {
                break;
            }

            reader.Follow(new(tokens), isFirst: index == 0);
        }

        return reader.List(text, otherReason);
    }

    private static bool HasExtension(TextFile file) => file.Path.EndsWith(".m", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^[ \t]*[A-Za-z]\w*[(){}:,\d ]*=[ \t]*\[", RegexOptions.Multiline)]
    private static partial Regex ArrayAssignment();

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]*$")]
    private static partial Regex Identifier();

    private ArraySet List(TextFile text, string? otherReason)
    {
        ArraySet file = new() { WayOut = otherReason is null ? name => $" {WayOut(text, name?.Split('.', '(', '{')[0])}." : null };
        foreach ((MemberKey key, SourceVariable root) in _scope.Workspace.Members)
        {
            foreach ((string name, SourceVariable variable) in root.All(key.Field!))
            {
                if (variable.Value is { } value)
                {
                    StoredArray array = StoredArray.Of(name, value.Shape, value.Values);
                    file.Add(array with { ColumnMajor = true, IsInPages = value.Shape.Length == 3 });
                }
                else if (variable.Reason is string reason)
                {
                    file.AddUnreadable(name, otherReason ?? reason);
                    file.LostArrays.AddRange(variable.LooksLikeArray ? [name] : []);
                }
            }
        }

        return file;
    }

    private string WayOut(TextFile text, string? variable)
    {
        string stem = Path.GetFileNameWithoutExtension(text.Path);
        bool isCallable = Identifier().IsMatch(stem);
        string save = $"save -v7 {(isCallable ? stem : variable ?? "arrays")}.mat {variable}".TrimEnd();
        return _isFunction ? $"End the function with `{save}`, and call it"
            : isCallable && HasExtension(text) ? $"In MATLAB or Octave, run `{stem}; {save}`"
            : $"In MATLAB or Octave, run `eval(fileread('{Path.GetFileName(text.Path).Replace("'", "''")}')); {save}`";
    }

    private void Follow(SourceStatement statement, bool isFirst)
    {
        if (statement.First == "function")
        {
            // The first function is the file's own, and its inputs may hold anything. Any other is a block that may or may not run.
            _isFunction |= isFirst;
            _blockDepth += isFirst ? 0 : 1;
            _scope.Doubt(statement.Tokens.SkipWhile(token => token.Text != "(").Where(_ => isFirst).Select(token => token.Text));
            return;
        }

        bool isCertain = _blockDepth == 0 && !statement.StartsWithKeyword;
        _blockDepth = Math.Max(0, _blockDepth + statement.BlocksOpened);
        FollowCommands(statement, isCertain);
        bool looksLikeArray = statement.Tokens.Count(token => token.Kind == TokenKind.Number) >= FewestInArray;
        SourceToken[] targets = [.. statement.Targets()];
        if (isCertain && statement.Assigns && targets is [SourceToken only] && only == statement.Tokens[0])
        {
            Assign(statement).LooksLikeArray |= looksLikeArray;
            return;
        }

        foreach (SourceToken target in targets)
        {
            SourceVariable variable = _scope.Open(target);
            variable.LooksLikeArray |= looksLikeArray;
            _scope.Forget(variable, target.Line, "it is set in a loop, a branch or a call");
        }
    }

    /// <summary>The statements that change variables without an equals sign of their own.</summary>
    private void FollowCommands(SourceStatement statement, bool isCertain)
    {
        if (statement.Calls("clear", "clearvars"))
        {
            string[] words = statement.Words();
            bool isPlain = statement.Tokens.TrueForAll(token => !token.Text.AsSpan().ContainsAny("-*?"));
            string[] names = isPlain && words is not ([] or ["all" or "variables"]) ? words : _scope.Names();
            _scope.Clear(names, isCertain && isPlain);
        }
        else if (statement.Calls("load", "assignin"))
        {
            string[] names = statement.Words();
            Forget(statement, names.Where(_scope.Defines), "a file or a call may replace it");
            _scope.Doubt(names);
        }
        else if (statement.Calls("return"))
        {
            _scope.Charge(_scope.Workspace.Members.Count);
            _mayBeFinal.UnionWith(_scope.Workspace.Members.Values.Where(variable => variable.LooksLikeArray));
        }

        foreach (string prefix in statement.EvaluatedPrefixes())
        {
            Forget(statement, _scope.Names().Where(name => name.StartsWith(prefix, StringComparison.Ordinal)), "eval may change it");
        }
    }

    private void Forget(SourceStatement statement, IEnumerable<string> names, string cause)
    {
        foreach (string name in names)
        {
            _scope.Forget(_scope.Workspace.Member(new(1, name)), statement.Line, cause);
        }
    }

    /// <summary>Returns the variable that it set, or else the innermost one that it is sure to change, which is then unknown.</summary>
    private SourceVariable Assign(SourceStatement statement)
    {
        SourceExpression expression = new(statement.Tokens, _scope);
        SourceVariable reached = _scope.Workspace;
        try
        {
            (SourceVariable variable, SourceIndex? index) = expression.Target(Open);
            if (index is not null)
            {
                AssignPart(variable, index, expression.Rest());
            }
            else if (statement.MakesRoom)
            {
                MakeRoom(variable, statement, expression);
            }
            else
            {
                variable.Set(expression.Rest());
            }
        }
        catch (FormatException error)
        {
            _scope.Forget(reached, expression.Line, error.Message);
        }

        return reached;

        SourceVariable Open(SourceVariable parent, MemberKey key)
        {
            reached = _scope.Open(parent, key, statement.Line, statement.SetsWholeVariable);

            // The elements that are set here might pass for all that an unknown cell or struct array has.
            bool isAmongUnknown = parent.Reason is not null && (key is not (1, not null) || statement.Tokens[1].Text == "(");
            return isAmongUnknown ? throw new FormatException("the other elements are not known")
                : _mayBeFinal.Contains(reached) ? throw new FormatException("a branch may return before this line")
                : reached;
        }
    }

    /// <summary>In room of an unknown size, the assignments that follow make the array grow, with the same zeros.</summary>
    private static void MakeRoom(SourceVariable variable, SourceStatement statement, SourceExpression expression)
    {
        try
        {
            variable.Set(expression.Rest());
        }
        catch (FormatException)
        {
            variable.Set(null, isUnsized: !statement.IsEmptyCell);
        }
    }

    private void AssignPart(SourceVariable variable, SourceIndex index, SourceValue part)
    {
        SourceValue whole = variable.Value ?? SourceValue.Zeros([0, 0]);
        if (variable.Reason is not null || variable.Members.Count > 0)
        {
            throw new FormatException("a part of it is replaced");
        }

        if (variable.IsUnsized && (index.IsLinear || (part.IsScalar && index.HasColon)))
        {
            throw new FormatException("its size is not a constant");
        }

        SourceValue assigned = index.Assign(whole, part);
        _scope.Charge(index.CountIn(assigned) + (ReferenceEquals(whole, assigned) ? 0 : assigned.Values.Length));
        variable.Set(assigned, variable.IsUnsized);
    }
}
