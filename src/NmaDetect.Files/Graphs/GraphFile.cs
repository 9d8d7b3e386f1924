using System.Buffers;
using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>Factor graphs in files: a table of 0 and 1 with a row for each resource and a column for each user.</summary>
public static class GraphFile
{
    private static readonly SearchValues<char> TableCharacters = SearchValues.Create("0123456789.,; \t");

    /// <summary>Reads a graph from a text table, or from the one matrix of 0 and 1 in a MAT-file, a NumPy file or MATLAB source.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static FactorGraph Load(string path) => InputFile.Guard(path, () =>
    {
        using ArraySet? binary = ArrayFile.TryOpen(path);
        if (binary is not null)
        {
            return FromArrays(binary);
        }

        TextFile text = TextFile.Read(path);
        return ArrayText.TryRead(text) is { } arrays ? FromArrays(arrays) : FromTable(text);
    });

    private static FactorGraph FromArrays(ArraySet file)
    {
        ComplexF one = new(1, 0);
        StoredArray[] matrices = file.Find("graph") is { } named ? [named] : [.. file.Arrays];
        matrices = Array.FindAll(matrices, array => array is { Shape: [> 1 and <= Limits.Resources, > 1 and <= Limits.Users] }
            && array.Load() is var values && values.Contains(one) && !values.AsSpan().ContainsAnyExcept(one, default(ComplexF)));
        if (matrices is not [StoredArray matrix])
        {
            throw new InvalidDataException(matrices.Length > 1
                ? $"the graph could be {matrices[0]} or {matrices[1]}. Name the right one 'graph'."
                : $"it has no matrix of 0 and 1 of at most {Limits.Resources} × {Limits.Users}. {file.Contents()}");
        }

        ComplexF[] cells = matrix.Load();
        return Build(matrix.Shape[0], matrix.Shape[1], (resource, user) => cells[(resource * matrix.Shape[1]) + user] == one);
    }

    private static FactorGraph FromTable(TextFile text)
    {
        RefuseTooLarge(text);
        NumberTable table = new(text);
        IReadOnlyList<NumberRow> rows = table.Matrix();
        foreach (NumberRow row in rows.Where(row => row.Values.Any(value => value != Complex.Zero && value != Complex.One)))
        {
            throw table.File.Error(row.Line, "a graph holds only 0 and 1.");
        }

        return Build(rows.Count, rows[0].Values.Length, (resource, user) => rows[resource].Values[user] == Complex.One);
    }

    /// <summary>A quick look before any number is parsed. A 2 may be part of a numbering row or column, which then gets room.</summary>
    private static void RefuseTooLarge(TextFile text)
    {
        string[] rows = [.. text.Lines.Select(line => WithoutRemark(line.Text))
            .Where(row => row is ['0' or '1', ..] && row.Length <= FileLimits.LineLength)];
        int onesInNumbering = rows.Any(row => row.Contains('2')) ? Limits.Users + Limits.Resources : 0;
        if (rows.Length > Limits.Resources + 1
            || (rows.Length > 0 && CellSplitter.Split(rows[^1]).Length > Limits.Users + 1)
            || rows.Sum(row => row.AsSpan().Count('1')) > Limits.Edges + onesInNumbering)
        {
            throw text.Error(
                $"the graph is past the limit of {Limits.Resources} resources, {Limits.Users} users or {Limits.Edges} edges. "
                + "Use a smaller or sparser one.");
        }
    }

    /// <summary>A line up to the cell in which a title, a note or a comment starts. In doubt, it drops a cell too many.</summary>
    private static string WithoutRemark(string line)
    {
        int remark = line.AsSpan().IndexOfAnyExcept(TableCharacters);
        if (remark < 0)
        {
            return line;
        }

        ReadOnlySpan<char> start = line.AsSpan(0, remark);
        return line[..Math.Max(0, start.ContainsAny(",;\t") ? start.LastIndexOfAny(",;\t") : start.TrimEnd().LastIndexOf(' '))];
    }

    private static FactorGraph Build(int resources, int users, Func<int, int, bool> isEdge)
    {
        Limits.Check(resources, Limits.Resources, "the number of rows (resources)");
        int[][] resourcesOfUsers = new int[Limits.Check(users, Limits.Users, "the number of columns (users)")][];
        for (int user = 0; user < users; user++)
        {
            resourcesOfUsers[user] = [.. Enumerable.Range(0, resources).Where(resource => isEdge(resource, user))];
            if (resourcesOfUsers[user].Length == 0)
            {
                throw new InvalidDataException($"column {user + 1} has no 1. Each column is a user, and each row a resource.");
            }
        }

        return new(resources, resourcesOfUsers);
    }
}
