using System.Globalization;
using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// Folds a constant expression of MATLAB source by recursive descent: numbers, brackets, arithmetic, earlier constants and a few
/// pure functions. Anything else is a <see cref="FormatException"/> that says what stood in the way.
/// </summary>
internal sealed class SourceExpression(List<SourceToken> tokens, SourceReader scope)
{
    private const int DeepestNesting = 40;

    private int _next, _depth;
    private bool _inBrackets;

    /// <summary>The line of the token that was read last.</summary>
    public int Line => tokens[Math.Clamp(_next - 1, 0, tokens.Count - 1)].Line;

    private SourceToken Next => tokens.ElementAtOrDefault(_next);

    public SourceToken Take() => _next < tokens.Count ? tokens[_next++] : throw new FormatException("the statement ends too soon");

    public bool TakeIf(string symbol)
    {
        bool isThere = Next.Text == symbol;
        _next += isThere ? 1 : 0;
        return isThere;
    }

    public void Expect(string symbol)
    {
        if (!TakeIf(symbol))
        {
            throw Unexpected(Take());
        }
    }

    /// <summary>The value of all that is left of the statement.</summary>
    public SourceValue Rest()
    {
        SourceValue value = Sum();
        return _next == tokens.Count ? value : throw Unexpected(Take());
    }

    /// <summary>The list after an opening parenthesis, in which null is a colon.</summary>
    public List<SourceValue?> Arguments(string closing = ")") => Nested(inBrackets: false, () =>
    {
        List<SourceValue?> arguments = [];
        do
        {
            arguments.Add(TakeIf(":") ? null : Sum());
        }
        while (TakeIf(","));
        Expect(closing);
        return arguments;
    });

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
            _ when !(_inBrackets && Next.AfterSpace) && TakeIf("(") => Call(token.Text, Arguments()),
            _ => scope.ValueOf(token.Text),
        });
    }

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
                row.Add(Sum());
                if (!TakeIf(",") && !Next.AfterSpace && Next.Text is not (";" or "]"))
                {
                    throw Unexpected(Take());
                }
            }
        }

        return SourceValue.Join(0, rows);
    }
}
