using System.Globalization;
using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>Real and complex numbers as MATLAB, NumPy, Julia, Fortran and spreadsheets write them.</summary>
internal static class NumberText
{
    /// <summary>Reads 1, -0,5, 2e-3, 2D-03, 1-2i, 1 + 2j, (1+2j), 1-1j*2, 1+i2 and the like. NaN and infinity count as numbers.</summary>
    public static bool TryParse(string text, out Complex value)
    {
        value = default;
        if (TryParseReal(text, out double plain))
        {
            value = plain;
            return true;
        }

        text = string.Concat(text.Select(letter => letter switch
        {
            ',' => '.',
            >= '\u2010' and <= '\u2014' => '-',
            '\uFF08' => '(',
            '\uFF09' => ')',
            'j' or 'J' => 'i',
            'd' or 'D' => 'e',
            _ => char.ToLowerInvariant(letter),
        }));
        ReadOnlySpan<char> rest = (text == "im" ? "" : text).Replace("im", "i").Replace("+-", "-").AsSpan().Trim();

        // Python brackets complex numbers. Around a real number, brackets are a spreadsheet's minus, and are refused.
        rest = rest is ['(', .., 'i', ')'] ? rest[1..^1].Trim() : rest;
        int split = StartOfSecondTerm(rest);
        if (split < 0)
        {
            return TryParseTerm(rest, out value, out _);
        }

        bool parsed = TryParseTerm(rest[..split], out Complex first, out bool firstIsImaginary)
            & TryParseTerm(rest[split..], out Complex second, out bool secondIsImaginary);
        value = first + second;
        return parsed && firstIsImaginary != secondIsImaginary;
    }

    public static bool IsNumber(string text) => TryParse(text, out _);

    /// <summary>The shortest text that reads back as the same single-precision number.</summary>
    public static string Format(float value) => value.ToString(CultureInfo.InvariantCulture);

    private static int StartOfSecondTerm(ReadOnlySpan<char> text)
    {
        for (int index = 1; index < text.Length; index++)
        {
            if (text[index] is '+' or '-' && text[index - 1] != 'e')
            {
                return index;
            }
        }

        return -1;
    }

    private static bool TryParseTerm(ReadOnlySpan<char> term, out Complex value, out bool isImaginary)
    {
        double sign = term is ['-', ..] ? -1 : 1;
        term = (term is ['+' or '-', ..] ? term[1..] : term).Trim();
        isImaginary = term.Contains('i') && term is not ("inf" or "infinity");
        ReadOnlySpan<char> digits = !isImaginary ? term : term switch
        {
            "i" => "1",
            ['1', 'i', '*', ..] => term[3..],
            ['i', '*', ..] => term[2..],
            ['i', ..] => term[1..],
            [.., '*', '1', 'i'] => term[..^3],
            [.., '*', 'i'] => term[..^2],
            [.., 'i'] => term[..^1],
            _ => term,
        };
        bool parsed = TryParseReal(digits, out double size);
        value = isImaginary ? new Complex(0, sign * size) : sign * size;
        return parsed && digits is not ['+' or '-', ..];
    }

    private static bool TryParseReal(ReadOnlySpan<char> text, out double value)
    {
        value = double.PositiveInfinity;
        return text is "inf" || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
