using System.Globalization;
using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// Folds a constant expression of MATLAB source by recursive descent: numbers, brackets, ranges, arithmetic, earlier constants and
/// their parts, and a few pure functions. Anything else is a <see cref="FormatException"/> that says what stood in the way.
/// </summary>
internal sealed class SourceExpression(List<SourceToken> tokens, SourceScope scope)
{
    private const int DeepestNesting = 40;

    private int _next, _depth;
    private bool _inBrackets;

    /// <summary>What <c>end</c> stands for in the subscript that is being read.</summary>
    private Func<int>? _end;

    /// <summary>The line of the token that was read last.</summary>
    public int Line => tokens[Math.Clamp(_next - 1, 0, tokens.Count - 1)].Line;

    private SourceToken Next => tokens.ElementAtOrDefault(_next);

    /// <summary>The left side of an assignment, with its equals sign. <paramref name="member"/> takes each step along it.</summary>
    public (SourceVariable Variable, SourceIndex? Index) Target(Func<SourceVariable, MemberKey, SourceVariable> member)
    {
        (SourceVariable, SourceIndex?) target = Reference(Take(), member);
        Expect("=");
        return target;
    }

    /// <summary>The value of all that is left of the statement.</summary>
    public SourceValue Rest()
    {
        SourceValue value = Range();
        return _next == tokens.Count ? value : throw Unexpected(Take());
    }

    private static FormatException NoConstant(SourceToken name) => new($"{InputFile.Quote(name.Text)} is not a constant of this file");

    private static FormatException Unexpected(SourceToken token) =>
        new($"{InputFile.Quote(token.Text)} is not part of an array of constants");

    private static Complex Raise(Complex value, Complex power) =>
        value is { Imaginary: 0, Real: >= 0 } && power.Imaginary == 0 ? Math.Pow(value.Real, power.Real) : Complex.Pow(value, power);

    private static SourceValue Call(string name, List<SourceValue?> arguments) => (name, arguments) switch
    {
        _ when arguments.Contains(null) => throw new FormatException($"a slice of {InputFile.Quote(name)} is not a constant"),
        ("sqrt", [{ } value]) => value.Map(Complex.Sqrt),
        ("exp", [{ } value]) => value.Map(Complex.Exp),
        ("cos", [{ } value]) => value.Map(Complex.Cos),
        ("sin", [{ } value]) => value.Map(Complex.Sin),
        ("conj", [{ } value]) => value.Map(Complex.Conjugate),
        ("single" or "double" or "complex", [{ } value]) => value,
        ("complex", [{ } real, { } imaginary]) => real.Combine(imaginary, (left, right) => new(left.Real, right.Real)),
        ("zeros", [{ } side]) => SourceValue.Zeros([side.AsCount(), side.AsCount()]),
        ("zeros", _) => SourceValue.Zeros([.. arguments.Select(side => side!.AsCount())]),
        ("cat", [{ } axis, ..]) when axis.AsCount() is >= 1 and <= 5 => SourceValue.Join(axis.AsCount() - 1, arguments[1..]!),
        _ => throw new FormatException($"{InputFile.Quote(name)}(…) would have to be run"),
    };

    private SourceToken Take() => _next < tokens.Count ? tokens[_next++] : throw new FormatException("the statement ends too soon");

    private bool TakeIf(string symbol)
    {
        bool isThere = Next.Text == symbol;
        _next += isThere ? 1 : 0;
        return isThere;
    }

    private void Expect(string symbol)
    {
        if (!TakeIf(symbol))
        {
            throw Unexpected(Take());
        }
    }

    private T Nested<T>(bool inBrackets, Func<T> read)
    {
        if (++_depth > DeepestNesting)
        {
            throw new FormatException($"brackets are nested deeper than the limit of {DeepestNesting}");
        }

        (bool outer, _inBrackets) = (_inBrackets, inBrackets);
        T value = read();
        (_depth, _inBrackets) = (_depth - 1, outer);
        return value;
    }

    private SourceValue Range()
    {
        SourceValue first = Sum();
        if (!TakeIf(":"))
        {
            return first;
        }

        SourceValue second = Sum();
        (SourceValue step, SourceValue limit) = TakeIf(":") ? (second, Sum()) : (SourceValue.Scalar(1), second);
        return scope.Charge(SourceValue.Range(first, step, limit));
    }

    private SourceValue Sum()
    {
        SourceValue value = Product();

        // [1 -2] has two elements; [1 - 2] and [1-2] have one.
        while (Next.Text is "+" or "-" && !(_inBrackets && Next.AfterSpace && !tokens.ElementAtOrDefault(_next + 1).AfterSpace))
        {
            Func<Complex, Complex, Complex> operation = Take().Text == "+" ? Complex.Add : Complex.Subtract;
            value = scope.Charge(value.Combine(Product(), operation));
        }

        return value;
    }

    private SourceValue Product()
    {
        SourceValue value = Signed(Power);
        while (Next.Text is "*" or "/" or ".*" or "./")
        {
            string symbol = Take().Text;
            SourceValue right = Signed(Power);
            value = right.IsScalar || symbol[0] == '.' || (symbol == "*" && value.IsScalar)
                ? scope.Charge(value.Combine(right, symbol[^1] == '*' ? Complex.Multiply : Complex.Divide))
                : throw new FormatException("a product or quotient of matrices would have to be run");
        }

        return value;
    }

    private SourceValue Signed(Func<SourceValue> operand)
    {
        bool negative = false;
        while (Next.Text is "+" or "-")
        {
            negative ^= Take().Text == "-";
        }

        return negative ? scope.Charge(operand().Map(Complex.Negate)) : operand();
    }

    private SourceValue Power()
    {
        SourceValue value = Primary();
        while (Next.Text is "^" or ".^" or "'" or ".'")
        {
            value = scope.Charge(Take().Text switch
            {
                "'" => value.Transposed().Map(Complex.Conjugate),
                ".'" => value.Transposed(),
                ".^" => value.Combine(Signed(Primary), Raise),
                _ => value.IsScalar && Signed(Primary) is { IsScalar: true } power
                    ? value.Combine(power, Raise)
                    : throw new FormatException("a power of matrices would have to be run"),
            });
        }

        return value;
    }

    private SourceValue Primary()
    {
        SourceToken token = Take();
        if (token.Kind == TokenKind.Number)
        {
            string digits = token.Text.TrimEnd('i', 'j', 'I', 'J');
            double size = double.Parse(digits.Replace('d', 'e').Replace('D', 'e'), CultureInfo.InvariantCulture);
            return SourceValue.Scalar(digits.Length < token.Text.Length ? new Complex(0, size) : size);
        }

        return scope.Charge(token switch
        {
            { Text: "[" } => Nested(inBrackets: true, Matrix),
            { Text: "(" } => Arguments() is [{ } value] ? value : throw Unexpected(token),
            { Kind: not TokenKind.Name } => throw Unexpected(token),
            { Text: "end" } => SourceValue.Scalar(_end?.Invoke() ?? throw Unexpected(token)),
            _ when scope.Defines(token.Text) => Variable(token),
            _ when Opens("(") => Call(token.Text, Arguments()),
            { Text: "i" or "j" or "I" or "J" } => SourceValue.Scalar(Complex.ImaginaryOne),
            { Text: "pi" } => SourceValue.Scalar(Math.PI),
            _ => throw NoConstant(token),
        });
    }

    /// <summary>A copy of a variable or of a part, since assignments to parts work in place.</summary>
    private SourceValue Variable(SourceToken name)
    {
        (SourceVariable variable, SourceIndex? index) = Reference(name, (parent, key) => parent.Find(key) ?? throw NoConstant(name));
        return variable.Value is not { } value ? throw NoConstant(name)
            : index is null ? value.Map(entry => entry)
            : variable.IsUnsized ? throw new FormatException($"the size of {InputFile.Quote(name.Text)} is not a constant")
            : index.Read(value);
    }

    /// <summary>Follows a name through its cells and fields, up to the subscripts that pick from an array.</summary>
    private (SourceVariable Variable, SourceIndex? Index) Reference(
        SourceToken name, Func<SourceVariable, MemberKey, SourceVariable> member)
    {
        SourceVariable variable = Fields(scope.Workspace, 1, name);
        while (true)
        {
            if (Opens("{"))
            {
                variable = member(variable, new(Subscripts(variable, "}").Element, null));
                continue;
            }

            SourceIndex? index = Opens("(") ? Subscripts(variable, ")") : null;
            if (!TakeIf("."))
            {
                return (variable, index);
            }

            variable = Fields(variable, index?.Element ?? 1, Take());
        }

        SourceVariable Fields(SourceVariable parent, int element, SourceToken path) => path.Kind == TokenKind.Name
            ? MemberKey.Along(path.Text, element).Aggregate(parent, member)
            : throw Unexpected(path);
    }

    /// <summary>Within brackets, a space before a parenthesis starts the next element.</summary>
    private bool Opens(string bracket) => !(_inBrackets && Next.AfterSpace) && TakeIf(bracket);

    private SourceIndex Subscripts(SourceVariable variable, string closing)
    {
        int count = 1;
        for (int ahead = _next, depth = 0; ahead < tokens.Count && depth >= 0; depth += tokens[ahead++].Nesting)
        {
            count += depth == 0 && tokens[ahead].Text == "," ? 1 : 0;
        }

        return count <= FileLimits.Axes
            ? new(Arguments(closing, axis => variable.End(axis, count)))
            : throw new FormatException($"there are more subscripts than the limit of {FileLimits.Axes}");
    }

    /// <summary>The list after an opening parenthesis, in which null is a colon.</summary>
    private List<SourceValue?> Arguments(string closing = ")", Func<int, int>? endOfAxis = null) => Nested(inBrackets: false, () =>
    {
        List<SourceValue?> arguments = [];
        Func<int>? outer = _end;
        _end = endOfAxis is null ? outer : () => endOfAxis(arguments.Count);
        do
        {
            arguments.Add(TakeIf(":") ? null : Range());
        }
        while (TakeIf(","));
        Expect(closing);
        _end = outer;
        return arguments;
    });

    private SourceValue Matrix()
    {
        List<SourceValue> rows = [], row = [];
        for (bool closed = false; !closed;)
        {
            if ((closed = TakeIf("]")) || TakeIf(";"))
            {
                rows.AddRange(row.Count > 0 ? [scope.Charge(SourceValue.Join(1, row))] : []);
                row.Clear();
                if (rows.Count > 1 && rows[^1].Side(1) != rows[0].Side(1) && rows[^1].Values.Length > 0 && rows[0].Values.Length > 0)
                {
                    throw new FormatException($"this row has {rows[^1].Side(1)} numbers, but the first has {rows[0].Side(1)}");
                }
            }
            else
            {
                row.Add(Range());
                if (!TakeIf(",") && !Next.AfterSpace && Next.Text is not (";" or "]"))
                {
                    throw Unexpected(Take());
                }
            }
        }

        return SourceValue.Join(0, rows);
    }
}
