namespace NmaDetect.Simulation.Files;

/// <summary>The text formats that hold named arrays. Its format is told from the text, whatever the file's name.</summary>
internal static class ArrayText
{
    /// <summary>The arrays; null when the text is in none of these formats, and so may be a table.</summary>
    /// <exception cref="InputException">The text is faulty, or is in a format that is known but not read.</exception>
    public static ArraySet? TryRead(TextFile text)
    {
        if (OctaveText.IsOctaveText(text))
        {
            return OctaveText.Read(text);
        }

        bool isSource = SourceReader.IsSource(text);
        if (ForeignText.Of(text) is not { } foreign)
        {
            return isSource ? SourceReader.Read(text) : null;
        }

        // Other languages can write a matrix just as MATLAB or a table does, and then it is read.
        string explanation = foreign.Explain(text);
        if (isSource && Attempt(() => SourceReader.Read(text, $"is in {explanation}")) is { } arrays && arrays.Arrays.Any(IsMatrix))
        {
            return arrays;
        }

        bool isTable = !isSource && !foreign.PassesForTable && Attempt(() => new NumberTable(text)) is { } table
            && table.Rows is [{ Values.Length: > 1 }, _, ..];
        return isTable ? null : throw text.Error($"this is {explanation}.");
    }

    private static bool IsMatrix(StoredArray array) => array.Shape.Count(side => side > 1) >= 2;

    private static T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or InvalidDataException)
        {
            return null;
        }
    }
}
