namespace NmaDetect.Simulation.Files;

/// <summary>The text formats that hold named arrays. Its format is told from the text, whatever the file's name.</summary>
internal static class ArrayText
{
    /// <summary>The arrays; null when the text is in none of these formats, and so may be a table.</summary>
    public static ArraySet? TryRead(TextFile text) => SourceReader.IsSource(text) ? SourceReader.Read(text) : null;
}
