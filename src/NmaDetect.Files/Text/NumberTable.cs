using System.Numerics;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>A row of finite numbers, and the line that it stands on.</summary>
internal readonly record struct NumberRow(int Line, Complex[] Values)
{
    /// <summary>The empty cells that follow its last one.</summary>
    public int EmptyAtEnd { get; init; }
}

/// <summary>
/// The numbers of a text file, row by row. Cells are separated by commas, semicolons, tabs or spaces. Comments, titles, headings, row
/// labels and a last column of notes are left out. Anything else that is not a number is an error with its line.
/// </summary>
internal sealed partial class NumberTable
{
    private readonly List<NumberRow> _rows = [];
    private readonly List<(int Line, string[] Cells, char Separator)> _headings = [];
    private readonly HashSet<string> _headingsAbove = [];
    private string? _firstLabel;
    private int _namedColumns;
    private bool _hasNotes;
    private char _separator;

    public NumberTable(TextFile file)
    {
        File = file;
        foreach (TextLine line in file.Lines)
        {
            if (line.Text.Length > FileLimits.LineLength)
            {
                throw file.Error(line.Number, $"the line is longer than the limit of {FileLimits.LineLength} characters.");
            }

            CellLine cells = CellSplitter.Cut(line.Text);
            if (cells.Cells.Length > 0)
            {
                Add(line.Number, cells);
            }
        }

        if (_rows.Count == 0)
        {
            throw file.Error("it holds no numbers.");
        }

        RefuseRowsTakenForHeadings();
        Remark = AccountForLastColumn();
    }

    public TextFile File { get; }

    /// <summary>At least one row. Their lengths may differ.</summary>
    public IReadOnlyList<NumberRow> Rows => _rows;

    /// <summary>The cells of each title or heading above the first row.</summary>
    public IEnumerable<string[]> Headings => _headings.Select(heading => heading.Cells);

    /// <summary>What the user should be told, since it may be a column that was lost; null if there is nothing.</summary>
    public string? Remark { get; }

    /// <summary>A row as whole numbers.</summary>
    public int[] Integers(NumberRow row) => Array.ConvertAll(row.Values, value => value == (int)value.Real
        ? (int)value.Real
        : throw File.Error(row.Line, $"{(value.Imaginary == 0 ? value.Real : "a complex number")} stands where a whole number belongs."));

    /// <summary>The rows, all of one length, without a first row or column that only numbers the others, as pandas writes them.</summary>
    public IReadOnlyList<NumberRow> Matrix()
    {
        bool numberedColumns = _rows.Count > 1 && CountsUp(_rows[0].Values);
        List<NumberRow> rows = numberedColumns ? _rows[1..] : _rows;
        if (numberedColumns && rows[0].EmptyAtEnd > 0 && rows[0].Values.Length < _rows[0].Values.Length)
        {
            throw EmptyLastCell(rows[0], $"line {_rows[0].Line} numbers {_rows[0].Values.Length} columns");
        }

        bool unnamedFirstColumn = Headings.Any(names => names is ["", ..] && names.Length == rows[0].Values.Length);
        if (unnamedFirstColumn || ((numberedColumns || _headings.Count > 0) && CountsUp([.. rows.Select(row => row.Values[0])])))
        {
            rows = rows.ConvertAll(row => row with { Values = row.Values[1..] });
        }

        RequireOneLength(rows);
        return rows;
    }

    public void RequireOneLength(IReadOnlyList<NumberRow> rows)
    {
        foreach (NumberRow row in rows.Where(row => row.Values.Length != rows[0].Values.Length))
        {
            (NumberRow shorter, NumberRow longer) = row.Values.Length < rows[0].Values.Length ? (row, rows[0]) : (rows[0], row);
            throw shorter.Values.Length + shorter.EmptyAtEnd == longer.Values.Length + longer.EmptyAtEnd
                ? EmptyLastCell(shorter, $"line {longer.Line} has a number there")
                : File.Error(row.Line, $"this row has {row.Values.Length} numbers, but line {rows[0].Line} has {rows[0].Values.Length}.");
        }
    }

    /// <summary>Whether the values may only number some rows or columns, from 0 or from 1.</summary>
    public static bool CountsUp<T>(T[] values)
        where T : INumberBase<T> => values is [T first, _, _, ..] && (first == T.Zero || first == T.One)
        && values.Index().All(entry => entry.Item == first + T.CreateChecked(entry.Index));

    /// <summary>Numbers with another separator between them than the line's own. They are no label and no heading.</summary>
    private static bool HoldsOnlyNumbers(string cell) =>
        cell.Split([' ', '\t', ',']).Where(piece => piece is not ("" or "+" or "-")).DefaultIfEmpty("").All(NumberText.IsNumber);

    [GeneratedRegex(@"^$|note|comment|remark|descr", RegexOptions.IgnoreCase)]
    private static partial Regex NameOfNotes();

    private void Add(int line, CellLine cut)
    {
        string[] cells = cut.Cells;
        Complex[] values = new Complex[cells.Length];
        int words = 0, firstWord = -1;
        for (int column = cells.Length - 1; column >= 0; column--)
        {
            if (!NumberText.TryParse(cells[column], out values[column]))
            {
                (words, firstWord) = (words + 1, column);
            }
            else if (!Complex.IsFinite(values[column]))
            {
                throw File.Error(line, $"{InputFile.Quote(cells[column])} is not a finite number.");
            }
        }

        if (words > 0 && cells.All(HoldsOnlyNumbers) && (words > 1 || firstWord > 0 || _headings.Count == 0))
        {
            throw File.Error(line, $"{InputFile.Quote(cells[firstWord])} is not a number. Use one kind of separator on a line.");
        }

        bool labelled = words == 1 && firstWord == 0 && cells.Length > 2;
        bool endsInNote = words == 1 && firstWord == cells.Length - 1 && cells.Length > 2 && cells.Length == _namedColumns;
        if (words == 0 || endsInNote)
        {
            _hasNotes |= endsInNote;
            AddRow(line, cut, _firstLabel is null ? values[..^words] : throw NotANumber(_rows[0].Line, _firstLabel));
        }
        else if (labelled && _rows.Count == 0 && CountsUp(values[1..]))
        {
            AddHeading(line, [cells[0], .. cells[1..].Select(cell => $"column {cell}")], cut.Separator);
        }
        else if (labelled && (_firstLabel is not null || _rows.Count == 0))
        {
            _firstLabel ??= cells[0];
            AddRow(line, cut, values[1..]);
        }
        else if (_rows.Count == 0 && 2 * words >= cells.Length)
        {
            AddHeading(line, cells, cut.Separator);
        }
        else if (_rows.Count == 0 || !IsCaption(cells, words))
        {
            throw NotANumber(line, cells[firstWord]);
        }
    }

    private void AddRow(int line, CellLine cut, Complex[] values)
    {
        _rows.Add(new(line, values) { EmptyAtEnd = cut.EmptyAtEnd });
        _separator = cut.Separator;
    }

    private void AddHeading(int line, string[] cells, char separator)
    {
        _headings.Add((line, cells, separator));
        _headingsAbove.Add(string.Join('\n', cells));
        _namedColumns = cells.Length;
    }

    /// <summary>Within the table, a short line such as "User 2", or an earlier heading again.</summary>
    private bool IsCaption(string[] cells, int words) =>
        (cells.Length < _rows[^1].Values.Length && 2 * words >= cells.Length && cells[0].TakeWhile(char.IsLetter).Count() >= 2)
        || _headingsAbove.Contains(string.Join('\n', cells));

    /// <summary>A line of the table's own width that is mostly numbers is a row with a slip in it.</summary>
    private void RefuseRowsTakenForHeadings()
    {
        foreach ((int line, string[] cells, _) in _headings.Where(heading => heading.Cells.Length == _rows[0].Values.Length))
        {
            if (2 * cells.Count(NumberText.IsNumber) >= cells.Length)
            {
                throw NotANumber(line, cells.First(cell => !NumberText.IsNumber(cell)));
            }
        }
    }

    /// <summary>Refuses an empty column that a heading names, and words any other doubt about what follows the last numbers.</summary>
    private string? AccountForLastColumn()
    {
        if (_hasNotes)
        {
            string name = _headings[^1].Cells[^1];
            return NameOfNotes().IsMatch(name) ? null : $"the last column, {InputFile.Quote(name)}, is taken for notes and left out";
        }

        NumberRow widest = _rows.MaxBy(row => (row.Values.Length, row.EmptyAtEnd));
        int filled = widest.Values.Length + (_firstLabel is null ? 0 : 1);
        string? remark = null;

        // A title is cut into words too, so a line names columns only if it has the separator of the rows.
        foreach ((int line, string[] names, _) in _headings.Where(heading => heading.Separator == _separator && _separator != ' '))
        {
            if (names.Skip(filled).FirstOrDefault(name => !NameOfNotes().IsMatch(name)) is string lost)
            {
                remark = names.Length > filled + widest.EmptyAtEnd
                    ? $"line {line} has {names.Length} headings, but the rows have {filled} cells"
                    : throw EmptyLastCell(widest, $"line {line} names a column {InputFile.Quote(lost)} there, which no row fills");
            }
        }

        string rows = _rows.TrueForAll(row => row.EmptyAtEnd > 0) ? "every row" : $"line {widest.Line}";
        return remark ?? (widest.EmptyAtEnd > 0 ? $"{rows} ends in an empty cell, which is left out" : null);
    }

    private InputException EmptyLastCell(NumberRow row, string evidence) =>
        File.Error(row.Line, $"a cell is empty at the end of this row, but {evidence}.");

    private InputException NotANumber(int line, string cell) =>
        File.Error(line, cell.Length == 0 ? "a cell is empty." : $"{InputFile.Quote(cell)} is not a number.");
}
