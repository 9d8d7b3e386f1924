namespace NmaDetect.Cli.Output;

/// <summary>The text of plots for pdflatex without further packages. Nothing in it is ever taken for a command.</summary>
internal static class TexText
{
    /// <summary>The letters beyond ASCII that LaTeX sets in its default font encoding.</summary>
    private const string Accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŽž–—‘’“”";

    /// <summary>Each is a letter and the name of its command in mathematics.</summary>
    private static readonly Dictionary<char, string> Symbols = (
        "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma "
        + "τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega "
        + "×times ±pm ·cdot ≤leq ≥geq ≠neq ≈approx ∞infty →rightarrow ℓell …ldots \\backslash ~sim {lbrace }rbrace")
        .Split(' ').ToDictionary(symbol => symbol[0], symbol => symbol[1..]);

    public static string Of(string text) => PlotText.Rewrite(
        text, plain => string.Concat(plain.Select(Escape)), (raised, script) => $@"\text{(raised ? "super" : "sub")}script{{{script}}}");

    private static string Escape(char letter) => letter switch
    {
        _ when Symbols.TryGetValue(letter, out string? name) => $@"$\{name}$",
        '#' or '%' or '&' or '_' => $@"\{letter}",
        '$' => @"$\$$", // That of running text may be a bitmap, which journals refuse.
        '<' or '>' or '|' => $"${letter}$",
        '^' => @"\^{}",
        '"' => @"\texttt{\char34}",
        '−' => "$-$",
        '°' => @"$^\circ$",
        '²' => "$^2$",
        '³' => "$^3$",

        // These would join the next into a ligature.
        '-' or '`' or '\'' or '!' or '?' => $"{letter}{{}}",
        _ when char.IsAscii(letter) || Accented.Contains(letter) => $"{letter}",

        // The Greek letters that look like Latin ones have no command.
        _ when "ΑΒΕΖΗΙΚΜΝΟΡΤΧο".IndexOf(letter) is >= 0 and var index => $"{"ABEZHIKMNOPTXo"[index]}",
        _ => char.IsWhiteSpace(letter) ? " " : "?{}",
    };
}
