namespace NmaDetect.Simulation.Files;

/// <summary>The largest files that the readers take. Each limit is checked before the memory that it guards is allocated.</summary>
internal static class FileLimits
{
    public const int TextBytes = 16 << 20;
    public const int TextLines = 1 << 20;
    public const int LineLength = 1 << 20;

    /// <summary>Values of an array that is read whole: a graph of 4096 × 4096. Frames are streamed, and have no such limit.</summary>
    public const int Values = 1 << 24;

    /// <summary>Arrays or variables in one file.</summary>
    public const int Arrays = 4096;

    public const int Axes = 32;

    /// <summary>A .m file, its statements, and one array in it.</summary>
    public const int SourceBytes = 2 << 20, SourceStatements = 1 << 14, SourceValues = 1 << 20;

    /// <summary>Deflate cannot shrink data by more than this factor, so a header that promises more is corrupt.</summary>
    public const int BestCompression = 1032;
}
