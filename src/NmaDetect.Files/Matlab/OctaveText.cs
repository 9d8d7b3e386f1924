using System.Numerics;
using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// The text that Octave's <c>save</c> writes by default. A variable is its name, its type and its sizes, each on a line such as
/// <c># rows: 4</c>, and then its values. The members of cells and structures are variables within it, and are listed as
/// <c>C{2}</c>, <c>setup.CB</c> and <c>U(2).CB</c>. Where a name is null, the variable is passed over without being listed.
/// </summary>
internal sealed partial class OctaveText
{
    private const int DeepestNesting = 40;

    private readonly ArraySet _file;
    private readonly OctaveLines _lines;
    private int _depth;

    private OctaveText(TextFile text, ArraySet file) => (_lines, _file) = (new(text), file);

    public static bool IsOctaveText(TextFile text) => Start().IsMatch(text.Text);

    public static ArraySet Read(TextFile text)
    {
        OctaveText reader = new(text, new());
        reader._lines.SkipTo("name");
        while (!reader._lines.AtEnd)
        {
            reader.ReadValue(reader._lines.Field("name"));
        }

        return reader._file;
    }

    [GeneratedRegex(@"^[ \t]*[#%] name: .*\n\s*[#%] type: [a-z0-9_ ]*(matrix|scalar|bool|range|string|cell|struct|handle|index|class)\b",
        RegexOptions.Multiline)]
    private static partial Regex Start();

    /// <param name="name">The variable.</param>
    /// <param name="field">If it is a struct array, the field whose cell of values comes next.</param>
    private void ReadValue(string? name, string? field = null)
    {
        if (++_depth > DeepestNesting)
        {
            throw _lines.Error($"cells and structures are nested deeper than the limit of {DeepestNesting}.");
        }

        switch (_lines.Field("type").Split(' '))
        {
            case [.., "cell"]:
                ReadCells(name, field);
                break;
            case [.., "scalar", "struct"]:
                ReadFields(own => ReadValue(name is null ? null : MatContainer.MemberName(name, 1, 1, own)));
                break;
            case [.., "struct"]:
                // Each field is a cell with a value for each element.
                ReadFields(own => ReadValue(name, own));
                break;
            case [.., "lazy_index"]:
                _lines.Field("name");
                ReadValue(name);
                break;
            case [.., "string" or "sq_string" or "null_string" or "null_sq_string"]:
                SkipStrings();
                Refuse(name, "is text, not an array of numbers");
                break;
            case [.., "range" or "double_range"]:
                ReadRange(name);
                break;
            case [.., "scalar" or "bool"]:
                Add(name, StoredArray.Of("", [1, 1], _lines.Numbers(1)));
                break;
            case [.., "matrix" or "null_matrix"] type:
                Add(name, type.Contains("sparse") ? ReadSparse(name)
                    : type.Contains("diagonal") ? ReadDiagonal()
                    : type.Contains("permutation") ? ReadPermutation()
                    : ReadDense());
                break;
            default:
                SkipObject();
                Refuse(name, "is not an array of numbers");
                break;
        }

        _depth--;
    }

    private void Add(string? name, StoredArray array)
    {
        if (name is not null)
        {
            _file.Add(array with { Name = name });
        }
    }

    private void Refuse(string? name, string reason)
    {
        if (name is not null)
        {
            _file.AddUnreadable(name, reason);
        }
    }

    private int[] ReadShape() =>
        _lines.Has("ndims") ? _lines.Counts(_lines.Count("ndims")) : [_lines.Count("rows"), _lines.Count("columns")];

    /// <summary>After rows and columns, a line is a row. After ndims, a line is one value, and the first index runs fastest.</summary>
    private StoredArray ReadDense()
    {
        bool columnMajor = _lines.Has("ndims");
        int[] shape = ReadShape();
        return StoredArray.Of("", shape, _lines.Table(StoredArray.LengthOf(shape), columnMajor ? 1 : shape[1])) with
        {
            ColumnMajor = columnMajor,
        };
    }

    private StoredArray ReadSparse(string? name)
    {
        (int count, int rows, int columns) = (_lines.Count("nnz"), _lines.Count("rows"), _lines.Count("columns"));
        List<MatrixEntry> entries = [];
        while (entries.Count < count)
        {
            Complex[] entry = _lines.Numbers(3);
            entries.Add(new(_lines.Place(entry[0], rows), _lines.Place(entry[1], columns), (ComplexF)entry[2]));
        }

        return StoredArray.Sparse(name ?? "", rows, columns, entries.ToArray);
    }

    private StoredArray ReadDiagonal()
    {
        (int rows, int columns) = (_lines.Count("rows"), _lines.Count("columns"));
        List<Complex> diagonal = _lines.Table(Math.Min(rows, columns), 1);
        return StoredArray.Sparse("", rows, columns, () => [.. diagonal.Select((value, at) => new MatrixEntry(at, at, (ComplexF)value))]);
    }

    /// <summary>The row of the 1 in each column, or with <c>orient: r</c> the column of the 1 in each row.</summary>
    private StoredArray ReadPermutation()
    {
        (int size, bool byColumn) = (_lines.Count("size"), _lines.Field("orient") == "c");
        List<MatrixEntry> entries = [];
        for (int own = 0; own < size; own++)
        {
            int other = _lines.Place(_lines.Numbers(1)[0], size);
            entries.Add(new(byColumn ? other : own, byColumn ? own : other, new(1, 0)));
        }

        return StoredArray.Sparse("", size, size, entries.ToArray);
    }

    private void ReadRange(string? name)
    {
        Complex[] numbers = _lines.Numbers(3);
        MatlabRange range = new(numbers[0].Real, Step: numbers[2].Real, Limit: numbers[1].Real);
        if (range is { Step: not 0, Count: int count })
        {
            Add(name, StoredArray.Of("", [1, count], range.Values()));
        }
        else
        {
            Refuse(name, $"is a range with no step, or of more than {MatlabRange.Longest} values");
        }
    }

    private void ReadCells(string? name, string? field)
    {
        // The members of a large workspace must not use up the limit on variables.
        double count = StoredArray.LengthOf(ReadShape());
        if (name is not null && (count > MatContainer.MostElements || _file.Count + count > FileLimits.Arrays / 2))
        {
            MatContainer.NoteTooLarge(_file, name);
            name = null;
        }

        for (int cell = 1; cell <= count; cell++)
        {
            _lines.Field("name");
            ReadValue(name is null ? null : MatContainer.MemberName(name, cell, count, field));
        }
    }

    private void ReadFields(Action<string> readField)
    {
        if (_lines.Has("ndims"))
        {
            ReadShape();
        }

        for (int fields = _lines.Count("length"); fields > 0; fields--)
        {
            readField(_lines.Field("name"));
        }
    }

    /// <summary>A string may hold lines that look like a variable, so it is skipped by its length.</summary>
    private void SkipStrings()
    {
        if (_lines.Has("ndims"))
        {
            _lines.SkipBytes(StoredArray.LengthOf(ReadShape()));
            return;
        }

        for (int rows = _lines.Has("elements") ? _lines.Count("elements") : 1; rows > 0; rows--)
        {
            _lines.SkipBytes(_lines.Count("length"));
        }
    }

    /// <summary>A function handle or an object: some lines of its own, and then perhaps the variables that it holds.</summary>
    private void SkipObject()
    {
        _lines.SkipTo("name", "length", "rows");
        if (_lines.Has("length"))
        {
            ReadFields(_ => ReadValue(null));
        }
        else if (_lines.Has("rows"))
        {
            ReadCells(null, null);
        }
    }
}
