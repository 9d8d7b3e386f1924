using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>A text format that is not read: its name, the marks that tell it, and how to save its array in one that is.</summary>
/// <param name="Name">Completes "this is".</param>
/// <param name="Marks">A regular expression, in which ^ is the start of a line.</param>
/// <param name="WayOut">A sentence, in which FILE is the file's name and STEM is that without its extension.</param>
/// <param name="PassesForTable">Whether it would be misread as a table, its indices as values or 0.5 +0.25j as two numbers.</param>
internal sealed record ForeignText(string Name, string Marks, string WayOut, bool PassesForTable = false)
{
    private const int SearchedCharacters = 1 << 13;
    private const string SaveInPython = "run `import numpy; numpy.save('STEM.npy', A)`, with A for the array";
    private const string LoadJson = "python -c \"import json, numpy as n; d = json.load(open('FILE'));";

    /// <summary>The first whose marks are found names the text.</summary>
    private static readonly ForeignText[] Formats =
    [
        new("a Matrix Market file", @"\A%%MatrixMarket",
            "Run `python -c \"import scipy.io as s; s.savemat('STEM.mat', {'A': s.mmread('FILE')})\"`", PassesForTable: true),
        new("a printed NumPy array", @"\A\s*\[\s*\[[^,]*\.\d* +[-+][\d.]+j", $"In Python, {SaveInPython}", PassesForTable: true),
        new("a Git LFS pointer", @"\Aversion https://git-lfs", "Fetch the file that it stands for with `git lfs pull`"),
        new("a web page", @"\A\s*<(?i:!doctype html|html)", "Download the file itself; on GitHub, that is the button Raw"),
        new("XML", @"\A\s*<(\?xml|\w+[ >])", "Export the table as CSV from the program that wrote it"),
        new("a Jupyter notebook", @"\A\s*\{\s*""(cells|nbformat)""", $"In a new cell, {SaveInPython}"),
        new("JSON", @"\A\s*\{(?s:.*)""(real|imag)""\s*:\s*\[",
            $"Run `{LoadJson} n.save('STEM.npy', n.array(d['real']) + 1j * n.array(d['imag']))\"`"),
        new("JSON", @"\A\s*\{\s*""", $"Run `{LoadJson} n.savez('STEM.npz', **d)\"`"),
        new("JSON", @"\A\s*\[\s*\[[-+\d.eE,\s\[\]]*\z", $"Run `{LoadJson} n.save('STEM.npy', d)\"`"),
        new("LaTeX", @"^[^%\n]*\\begin\{(tabular|array|\w?matrix)|^[^%&\n]*&.*\\\\",
            @"Keep only the matrix in it, and run `sed -n 's/\\\\.*//; s/\\hline//g; s/[$]//g; s/&/,/gp' 'FILE' > 'STEM.csv'`"),
        new("C or C++ source", @"^#include *[<""]|^[\w \t:<>]*\w(\[\w*\])+\s*=?\s*\{|^[\w \t]*(std::)?(vector|array)<",
            "Print the array A as a table: `for (int r = 0; r < ROWS; r++, puts(\"\")) for (int c = 0; c < COLUMNS; c++) "
            + "printf(\"%.9g%+.9gi \", creal(A[r][c]), cimag(A[r][c]));`"),
        new("Mathematica source", @"\A\s*(\(\*|(\w+\s*=\s*)?\{\s*\{)",
            "In Mathematica, run `Export[\"STEM.mat\", N[A]]`, with A for the array"),
        new("Julia source", @"^using [A-Z]\w*\s*(,|$)|^[^%#\n]*(\dim\b|Complex(F\d\d|\{))",
            "In Julia, run `using NPZ; npzwrite(\"STEM.npy\", A)`, with A for the array"),
        new("Python source or a printed NumPy array",
            @"^(import \w+( as \w+)?$|from [\w.]+ import |def \w+\()|^[^%#\n]*\b(array|tensor)\(\s*\[|\A\s*\[\s*\[|^\w+ *= *\[\s*\[.*\],",
            $"In Python, {SaveInPython}"),
    ];

    public static ForeignText? Of(TextFile text)
    {
        string start = text.Text[..Math.Min(text.Text.Length, SearchedCharacters)];
        return Array.Find(Formats, format => Regex.IsMatch(start, format.Marks, RegexOptions.Multiline));
    }

    /// <summary>What it is and what to do, without a full stop.</summary>
    public string Explain(TextFile text) => $"{Name}, which is not read. " + Regex.Replace(
        WayOut, "FILE|STEM", word => word.Value == "FILE" ? Path.GetFileName(text.Path) : Path.GetFileNameWithoutExtension(text.Path));
}
