using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>Goes through the lines of <see cref="OctaveText"/>: fields such as <c># rows: 4</c>, and rows of numbers.</summary>
internal sealed partial class OctaveLines(TextFile file)
{
    private readonly string[] _lines = file.Text.Split('\n');

    /// <summary>The index of the next line, and so the number of the one that was read last.</summary>
    private int _next;

    public bool AtEnd => Peek() is null;

    public InputException Error(string cause) => file.Error(_next, cause);

    public bool Has(string key) => Peek() is string line && FieldLine().Match(line).Groups["key"].ValueSpan.SequenceEqual(key);

    /// <summary>Passes over all lines before the next that has one of these fields.</summary>
    public void SkipTo(params string[] keys)
    {
        while (!AtEnd && !keys.Any(Has))
        {
            _next++;
        }
    }

    public string Field(string key) => Has(key)
        ? FieldLine().Match(Take()).Groups["value"].Value.Trim()
        : throw Unexpected(Take(), $"'# {key}:'");

    public int Count(string key) => ParseCount(Field(key));

    /// <summary>The line of sizes after <c># ndims:</c>.</summary>
    public int[] Counts(int axes) => axes is >= 2 and <= FileLimits.Axes
        ? Array.ConvertAll(Cells(axes), ParseCount)
        : throw Error($"an array has from 2 axes to the limit of {FileLimits.Axes}, not {axes}.");

    public Complex[] Numbers(int count) => Array.ConvertAll(Cells(count), cell => cell is ['(', .. string pair, ')']
        && pair.Split(',') is [string real, string imaginary] ? new Complex(ParseReal(real), ParseReal(imaginary)) : ParseReal(cell));

    /// <summary>The list grows as lines arrive, so sizes that promise more than the file holds cost no memory.</summary>
    public List<Complex> Table(double count, int perLine)
    {
        List<Complex> values = [];
        while (values.Count < count)
        {
            values.AddRange(Numbers(perLine));
        }

        return values;
    }

    /// <summary>An index that counts from 1, as one that counts from 0.</summary>
    public int Place(Complex index, int side) => index == (int)index.Real && index.Real >= 1 && index.Real <= side
        ? (int)index.Real - 1
        : throw Error($"an index is not a whole number from 1 to {side}.");

    /// <summary>Passes over the lines of a string of this many bytes.</summary>
    public void SkipBytes(double bytes)
    {
        for (double passed = -1; bytes > 0 && passed < bytes && _next < _lines.Length; _next++)
        {
            passed += Encoding.UTF8.GetByteCount(_lines[_next]) + 1;
        }
    }

    [GeneratedRegex(@"^[#%] ?(?<key>name|type|ndims|rows|columns|length|elements|nnz|size|orient):(?<value>.*)")]
    private static partial Regex FieldLine();

    /// <summary>The next line that is neither blank nor a comment.</summary>
    private string? Peek()
    {
        for (; _next < _lines.Length; _next++)
        {
            string line = _lines[_next].Trim();
            if (line is not ("" or ['#' or '%', ..]) || FieldLine().IsMatch(line))
            {
                return line;
            }
        }

        return null;
    }

    private string Take()
    {
        string line = Peek() ?? throw file.Error("it ends before the values that its sizes promise; it is truncated.");
        _next++;
        return line;
    }

    private string[] Cells(int count)
    {
        string line = Take();
        string[] cells = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return cells.Length == count && line is not ['#' or '%', ..]
            ? cells
            : throw Unexpected(line, count == 1 ? "one number" : $"{count} numbers");
    }

    private InputException Unexpected(string line, string expected) =>
        Error($"{InputFile.Quote(line)} stands where Octave's text format, by the sizes above, has {expected}.");

    private int ParseCount(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        ? count
        : throw Error($"{InputFile.Quote(text)} is not a size.");

    private double ParseReal(string text) => text == "NA" ? double.NaN
        : NumberText.TryParse(text, out Complex value) && value.Imaginary == 0 ? value.Real
        : throw Error($"{InputFile.Quote(text)} is not a number.");
}
