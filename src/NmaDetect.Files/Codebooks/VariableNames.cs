using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>What the names that people give their variables suggest.</summary>
internal static partial class VariableNames
{
    public static bool Suggests(string name, CodebookKind kind) => kind switch
    {
        CodebookKind.Signatures => SignaturesName().IsMatch(name),
        CodebookKind.Mother => MotherName().IsMatch(name),
        _ => CodebookName().IsMatch(name),
    };

    /// <summary>A bare C is often a codebook, but is too common a name to outrank other arrays.</summary>
    public static Standing StandingOf(string name, bool isAlone) =>
        Suggests(name, CodebookKind.Whole) ? Standing.Named
        : OtherName().IsMatch(name) ? Standing.OtherName
        : isAlone || name is "C" or "C*" or "C{*}" ? Standing.Alone
        : Standing.OneOfSeveral;

    [GeneratedRegex(@"code_?book|(^|[._])cbs?($|[^a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex CodebookName();

    [GeneratedRegex(@"signature|spread|(^|[._])(s|sig|lds)($|_)", RegexOptions.IgnoreCase)]
    private static partial Regex SignaturesName();

    [GeneratedRegex(@"mother|constellation|(^|[._])mc($|[^a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex MotherName();

    [GeneratedRegex(@"channel|gain|fading|noise|belief|prob|llr|(^|\.)[hy]($|[^a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex OtherName();
}
