using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>A row of finite numbers, and the line that it stands on.</summary>
internal readonly record struct NumberRow(int Line, Complex[] Values);

/// <summary>
/// The numbers of a text file, row by row. Cells are separated by commas, semicolons, tabs or spaces. Comments, titles, headings, row
/// labels and a last column of notes are left out. Anything else that is not a number is an error with its line.
/// </summary>
internal sealed class NumberTable
{
    private readonly List<NumberRow> _rows = [];
    private readonly List<(int Line, string[] Cells)> _headings = [];
    private readonly HashSet<string> _headingsAbove = [];
    private string? _firstLabel;
    private int _namedColumns;

    public NumberTable(TextFile file)
    {
        File = file;
        foreach (TextLine line in file.Lines)
        {
            if (line.Text.Length > FileLimits.LineLength)
            {
                throw file.Error(line.Number, $"the line is longer than the limit of {FileLimits.LineLength} characters.");
            }

            string[] cells = CellSplitter.Split(line.Text);
            if (cells.Length > 0)
            {
                Add(line.Number, cells);
            }
        }

        if (_rows.Count == 0)
        {
            throw file.Error("it holds no numbers.");
        }

        RefuseRowsTakenForHeadings();
    }

    public TextFile File { get; }

    /// <summary>At least one row. Their lengths may differ.</summary>
    public IReadOnlyList<NumberRow> Rows => _rows;

    /// <summary>The cells of each title or heading above the first row.</summary>
    public IEnumerable<string[]> Headings => _headings.Select(heading => heading.Cells);

    public static NumberTable Read(string path) => new(TextFile.Read(path));

    /// <summary>A row as whole numbers.</summary>
    public int[] Integers(NumberRow row) => Array.ConvertAll(row.Values, value => value == (int)value.Real
        ? (int)value.Real
        : throw File.Error(row.Line, $"{(value.Imaginary == 0 ? value.Real : "a complex number")} stands where a whole number belongs."));

    /// <summary>The rows, all of one length, without a first row or column that only numbers the others, as pandas writes them.</summary>
    public IReadOnlyList<NumberRow> Matrix()
    {
        bool numberedColumns = _rows.Count > 1 && CountsUp(_rows[0].Values);
        List<NumberRow> rows = numberedColumns ? _rows[1..] : _rows;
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
            throw File.Error(row.Line, $"this row has {row.Values.Length} numbers, but line {rows[0].Line} has {rows[0].Values.Length}.");
        }
    }

    private static bool CountsUp(Complex[] values) =>
        values.Length >= 3 && values[0].Real is 0 or 1 && values.Index().All(entry => entry.Item == values[0].Real + entry.Index);

    private static bool IsNumber(string cell) => NumberText.TryParse(cell, out _);

    private void Add(int line, string[] cells)
    {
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

        bool labelled = words == 1 && firstWord == 0 && cells.Length > 2;
        bool endsInNote = words == 1 && firstWord == cells.Length - 1 && cells.Length > 2 && cells.Length == _namedColumns;
        if (words == 0 || endsInNote)
        {
            _rows.Add(_firstLabel is null ? new(line, endsInNote ? values[..^1] : values) : throw NotANumber(_rows[0].Line, _firstLabel));
        }
        else if (labelled && _rows.Count == 0 && CountsUp(values[1..]))
        {
            AddHeading(line, [cells[0], .. cells[1..].Select(cell => $"column {cell}")]);
        }
        else if (labelled && (_firstLabel is not null || _rows.Count == 0))
        {
            _firstLabel ??= cells[0];
            _rows.Add(new(line, values[1..]));
        }
        else if (_rows.Count == 0 && 2 * words >= cells.Length)
        {
            AddHeading(line, cells);
        }
        else if (_rows.Count == 0 || !IsCaption(cells, words))
        {
            throw NotANumber(line, cells[firstWord]);
        }
    }

    private void AddHeading(int line, string[] cells)
    {
        _headings.Add((line, cells));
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
        foreach ((int line, string[] cells) in _headings.Where(heading => heading.Cells.Length == _rows[0].Values.Length))
        {
            if (2 * cells.Count(IsNumber) >= cells.Length)
            {
                throw NotANumber(line, cells.First(cell => !IsNumber(cell)));
            }
        }
    }

    private InputException NotANumber(int line, string cell) =>
        File.Error(line, cell.Length == 0 ? "a cell is empty." : $"{InputFile.Quote(cell)} is not a number.");
}
