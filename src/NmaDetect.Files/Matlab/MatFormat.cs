namespace NmaDetect.Simulation.Files;

/// <summary>MathWorks' "MAT-File Format", level 5. A file is a header and then elements: a type, a size and data.</summary>
internal static class MatFormat
{
    public const int HeaderBytes = 128, TagBytes = 8;

    /// <summary>Types of elements.</summary>
    public const int Int8 = 1, Int32 = 5, UInt32 = 6, Single = 7, Matrix = 14, Compressed = 15;

    /// <summary>Classes of arrays. Those from <see cref="DoubleClass"/> to <see cref="UInt64Class"/> are numbers.</summary>
    public const int CellClass = 1, StructClass = 2, SparseClass = 5, DoubleClass = 6, SingleClass = 7, Int32Class = 12, UInt64Class = 15;

    /// <summary>Classes of objects: those of a class folder, and those of <c>classdef</c>, such as tables.</summary>
    public const int ObjectClass = 3, OpaqueClass = 17;

    public const int LogicalFlag = 0x200, ComplexFlag = 0x800;

    /// <summary>Every element starts on a multiple of 8 bytes.</summary>
    public static long Padded(long bytes) => (bytes + 7) & ~7;

    public static NumberFormat FormatOf(int type, bool bigEndian) => type switch
    {
        >= Int8 and <= UInt32 => new(type % 2 == 1 ? 'i' : 'u', 1 << ((type - 1) / 2), bigEndian),
        Single => new('f', 4, bigEndian),
        9 => new('f', 8, bigEndian),
        12 => new('i', 8, bigEndian),
        13 => new('u', 8, bigEndian),
        _ => throw Corrupt(),
    };

    public static InvalidDataException Corrupt() => new("a variable's header is corrupt.");
}
