namespace NmaDetect.Simulation.Files;

/// <summary>
/// What MAT-files, Octave's text and MATLAB source share: the names and limits for the members of cells and structures, and the words
/// for an object.
/// </summary>
internal static class MatContainer
{
    public const int MostElements = 512;

    private const int DeepestNesting = 4;

    /// <summary>Lists one member, and says whether all that it holds had room.</summary>
    public delegate bool MemberLister(string name, int element, int field);

    /// <summary>A member as MATLAB writes it: <c>CB{2}</c> for a cell, and <c>setup.CB</c> or <c>U(2).CB</c> for a field.</summary>
    /// <param name="name">The cell or structure.</param>
    /// <param name="element">The member's element, from 1.</param>
    /// <param name="elements">The container's length.</param>
    /// <param name="field">Null for a cell.</param>
    public static string MemberName(string name, int element, double elements, string? field) =>
        field is null ? $"{name}{{{element}}}" : elements > 1 ? $"{name}({element}).{field}" : $"{name}.{field}";

    /// <summary>Lists the members element by element, and says whether all had room.</summary>
    /// <param name="file">Receives the members.</param>
    /// <param name="name">The cell or structure.</param>
    /// <param name="depth">The number of containers around it.</param>
    /// <param name="elements">Its length. Elements are named by their linear index, from 1.</param>
    /// <param name="fields">The fields of a structure; null for a cell.</param>
    /// <param name="listMember">Lists one member.</param>
    public static bool List(ArraySet file, string name, int depth, double elements, string[]? fields, MemberLister listMember)
    {
        if (elements > MostElements || depth == DeepestNesting)
        {
            return NoteTooLarge(file, name);
        }

        // The members of a large workspace must not use up the limit on variables, nor long lists the room of single structures.
        bool isList = fields is null || elements > 1, isWhole = true;
        int room = isList ? FileLimits.Arrays / 2 : FileLimits.Arrays * 3 / 4, width = fields?.Length ?? 1;
        ArraySet.Position start = file.End;
        for (int member = 0; member < elements * width; member++)
        {
            (int element, int field) = Math.DivRem(member, width);
            bool hasRoom = file.Count < room;
            isWhole &= hasRoom && listMember(MemberName(name, element + 1, elements, fields?[field]), element, field);
            if (!isWhole && isList)
            {
                // The first elements alone would pass for a codebook of fewer users.
                file.RemoveFrom(start);
            }

            if (!hasRoom || (!isWhole && isList))
            {
                NoteTooLarge(file, name);
                break;
            }
        }

        return isWhole;
    }

    /// <summary>Notes a container that is not searched. It takes no room from the one around it.</summary>
    public static bool NoteTooLarge(ArraySet file, string name)
    {
        file.AddUnreadable(name, "is a cell or structure too large to search; save the array as a variable of its own");
        return true;
    }

    /// <summary>Why an object cannot be read, to follow its name.</summary>
    public static string WhyNotObject(string name, string matlabClass)
    {
        string? conversion = matlabClass switch
        {
            "table" or "timetable" => "table2array",
            "gpuArray" or "distributed" or "tall" => "gather",
            "sym" or "embedded.fi" => "double",
            "dlarray" => "extractdata",
            _ => null,
        };
        return conversion is null
            ? $"is a MATLAB object of class {InputFile.Quote(matlabClass)}; save its numbers as a plain array"
            : $"is a MATLAB {matlabClass}. " + SavingLine.In("MATLAB", $"A = {conversion}({name}); save('out.mat', 'A')");
    }
}
