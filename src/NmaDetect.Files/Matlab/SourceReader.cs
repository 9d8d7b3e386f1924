using System.Numerics;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// The constant arrays that a .m file assigns. Nothing is run. A variable that a loop, a branch or any other computation
/// changes has no known value, and asking for it gives the line and the reason.
/// </summary>
internal sealed partial class SourceReader
{
    private const int FewestInArray = 8;

    private readonly HashSet<string> _arrays = [];
    private readonly Dictionary<string, SourceValue> _known = [];
    private readonly Dictionary<string, string> _unknown = [];
    private int _blockDepth;
    private bool _hasStarted;
    private long _valuesLeft = 16L * FileLimits.SourceValues;

    public static bool IsSource(TextFile file) =>
        file.Path.EndsWith(".m", StringComparison.OrdinalIgnoreCase) || ArrayAssignment().IsMatch(file.Text);

    public static ArraySet Read(TextFile text)
    {
        if (text.Text.Length > FileLimits.SourceBytes)
        {
            throw text.Error($"it is past the limit of {FileLimits.SourceBytes >> 20} MiB for MATLAB source. Save the array as .mat.");
        }

        SourceReader reader = new();
        foreach ((int index, List<SourceToken> statement) in SourceLexer.Statements(text).Index())
        {
            if (index == FileLimits.SourceStatements)
            {
                throw text.Error($"it has more statements than the limit of {FileLimits.SourceStatements}. Save the array as .mat.");
            }

            reader.Follow(statement);
            ArraySet.CheckCount(reader._known.Count + reader._unknown.Count);
        }

        ArraySet file = new();
        foreach ((string name, SourceValue value) in reader._known)
        {
            file.Add(StoredArray.Of(name, value.Shape, value.Values) with { ColumnMajor = true });
        }

        foreach ((string name, string reason) in reader._unknown)
        {
            file.AddUnreadable(name, reason);
        }

        file.LostArrays.AddRange(reader._unknown.Keys.Where(reader._arrays.Contains));
        return file;
    }

    /// <summary>A copy of a variable, since assignments to its parts work in place.</summary>
    public SourceValue ValueOf(string name) => _known.GetValueOrDefault(name)?.Map(value => value) ?? name switch
    {
        "i" or "j" or "I" or "J" when !_unknown.ContainsKey(name) => SourceValue.Scalar(Complex.ImaginaryOne),
        "pi" when !_unknown.ContainsKey(name) => SourceValue.Scalar(Math.PI),
        _ => throw new FormatException($"{InputFile.Quote(name)} is not a constant of this file"),
    };

    /// <summary>Counts every array that is made, so that a short file cannot ask for much memory or time.</summary>
    public SourceValue Charge(SourceValue value) => (_valuesLeft -= value.Values.Length) >= 0
        ? value
        : throw new InvalidDataException($"its arrays are past the limit of {FileLimits.SourceValues} values. Save the array as .mat.");

    [GeneratedRegex(@"^[ \t]*[A-Za-z]\w*[(){}:,\d ]*=[ \t]*\[", RegexOptions.Multiline)]
    private static partial Regex ArrayAssignment();

    private static bool IsAssignment(SourceToken token) => token.Text is "=" or "+=" or "-=" or "*=" or "/=";

    /// <summary>Every name that a statement sets: both of "for k = 1:6 CB(k) = 0", and both of "[a, b] = f()".</summary>
    private static IEnumerable<SourceToken> Targets(List<SourceToken> statement)
    {
        List<SourceToken> names = [];
        int depth = 0;
        bool inList = false;
        foreach (SourceToken token in statement)
        {
            depth += token.Text switch { "(" or "{" => 1, ")" or "}" => -1, _ => 0 };
            if (depth != 0)
            {
                continue;
            }

            if (token.Text is "[" or "]" || token.Kind == TokenKind.Name)
            {
                names = inList ? names : [];
                names.Add(token);
                inList = token.Text == "[" || (inList && token.Text != "]");
            }
            else if (IsAssignment(token))
            {
                foreach (SourceToken name in names.Where(name => name.Kind == TokenKind.Name))
                {
                    yield return name;
                }

                names = [];
            }
        }
    }

    private void Follow(List<SourceToken> statement)
    {
        string first = statement[0].Text;
        bool opensBlock = first is "for" or "parfor" or "while" or "if" or "switch" or "try" || (first == "function" && _hasStarted);
        bool closesBlock = first is "end" or "endfor" or "endwhile" or "endif" or "endswitch" or "endfunction" or "end_try_catch";
        _blockDepth = Math.Max(0, _blockDepth + (opensBlock ? 1 : closesBlock ? -1 : 0));
        _hasStarted = true;
        if (first == "function" || !statement.Exists(IsAssignment))
        {
            return;
        }

        if (statement.Count(token => token.Kind == TokenKind.Number) >= FewestInArray)
        {
            _arrays.UnionWith(Targets(statement).Select(target => target.Text));
        }

        if (_blockDepth == 0 && statement[0].Kind == TokenKind.Name)
        {
            Assign(statement);
            return;
        }

        foreach (SourceToken target in Targets(statement).DistinctBy(target => target.Text).Take(FileLimits.Arrays))
        {
            Forget(target.Text, target.Line, "it is set in a loop, a branch or a call");
        }
    }

    private void Assign(List<SourceToken> statement)
    {
        SourceExpression expression = new(statement, this);
        string name = expression.Take().Text;
        try
        {
            if (expression.TakeIf("{"))
            {
                int cell = expression.Arguments("}") is [{ } only] ? only.AsCount() : throw new FormatException("a cell has two indices");
                _unknown.Remove(name);
                name = $"{name}{{{cell}}}";
            }

            int?[]? indices = expression.TakeIf("(") ? [.. expression.Arguments().Select(index => index?.AsCount() - 1)] : null;
            expression.Expect("=");
            if (indices is null)
            {
                _known[name] = expression.Rest();
                _unknown.Remove(name);
            }
            else if (!_unknown.ContainsKey(name))
            {
                SourceValue whole = _known.GetValueOrDefault(name) ?? SourceValue.Zeros([0, 0]);
                _known[name] = indices.Contains(-1) ? throw new FormatException("an index is 0") : whole.Assign(indices, expression.Rest());
                Charge(ReferenceEquals(whole, _known[name]) ? SourceValue.Scalar(0) : _known[name]);
            }
        }
        catch (FormatException) when (statement is [_, { Text: "=" }, { Text: "zeros" }, .., { Text: ")" }])
        {
            // Room of an unknown size: the assignments that follow make the array grow, with the same zeros.
            _known.Remove(name);
            _unknown.Remove(name);
        }
        catch (FormatException error)
        {
            Forget(name, expression.Line, error.Message);
        }
    }

    private void Forget(string name, int line, string cause)
    {
        if (_unknown.ContainsKey(name))
        {
            return;
        }

        string cells = $"{name}{{";
        foreach (string variable in _known.Keys.Where(known => known.StartsWith(cells, StringComparison.Ordinal)).Append(name).ToArray())
        {
            _known.Remove(variable);
            _unknown.TryAdd(variable, $"cannot be read at line {line}: {cause}");
        }
    }
}
