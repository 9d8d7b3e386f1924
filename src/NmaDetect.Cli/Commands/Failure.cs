using System.Text.RegularExpressions;
using NmaDetect.Simulation;

namespace NmaDetect.Cli.Commands;

/// <summary>What the user is told when a command fails.</summary>
internal static partial class Failure
{
    /// <summary>Whether the cause lies in the input or the machine, and not in this program.</summary>
    public static bool IsExpected(Exception error) => error is InputException or OutOfMemoryException
        or ArgumentException or NotSupportedException or IOException or UnauthorizedAccessException;

    /// <summary>One line, or for a fault of this program, all that is known of it.</summary>
    public static string CauseOf(Exception error) => error is OutOfMemoryException ? "Out of memory. Use fewer threads or a smaller system."
        : IsExpected(error) ? ParameterSuffix().Replace(error.Message, "")
        : error.ToString();

    public static void Print(string cause) => Console.Error.WriteLine($"nmadetect: {cause}");

    /// <summary>What .NET appends to the message of an <see cref="ArgumentException"/>.</summary>
    [GeneratedRegex(@" \(Parameter '[^']*'\)")]
    private static partial Regex ParameterSuffix();
}
