using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

/// <summary>What the tokens of a statement tell without its values: the blocks that it opens, and the names that it may change.</summary>
internal sealed partial class SourceStatement(List<SourceToken> tokens)
{
    public List<SourceToken> Tokens => tokens;

    public string First => tokens[0].Text;

    public int Line => tokens[0].Line;

    /// <summary>Whether it starts as "for", "else" and the like do, after which another statement may follow with no comma.</summary>
    public bool StartsWithKeyword => tokens is not [_, { Text: "=" }, ..]
        && (Opens(First) || Closes(First) || First is "else" or "elseif" or "case" or "otherwise" or "catch");

    /// <summary>The blocks that it opens, less those that it closes.</summary>
    public int BlocksOpened => StartsWithKeyword ? Outermost().Sum(token => Opens(token.Text) ? 1 : Closes(token.Text) ? -1 : 0) : 0;

    public bool Assigns => tokens.Exists(IsAssignment);

    /// <summary>Whether it makes room and no more, as zeros(N, M), cell(1, K), {} and struct('CB', []) do.</summary>
    public bool MakesRoom => Outermost().SkipWhile(token => token.Text != "=").ToArray() switch
    {
        [_, { Text: "zeros" or "cell" }, { Text: ")" }] => true,
        [_, { Text: "struct" }, { Text: ")" }] or [_, { Text: "struct" }] =>
            tokens.SkipWhile(token => token.Text != "struct").Skip(1).All(token => token.Kind is TokenKind.Symbol or TokenKind.Text),
        _ => IsEmptyCell,
    };

    public bool SetsWholeVariable => tokens is [_, { Text: "=" }, ..] && !First.Contains('.');

    public bool IsEmptyCell => tokens is [.., { Text: "=" }, { Text: "{" }, { Text: "}" }];

    /// <summary>Whether it calls a function, by itself or after a keyword.</summary>
    public bool Calls(params string[] functions) => functions.Contains(First) ? tokens is not [_, { Text: "=" }, ..]
        : StartsWithKeyword && Outermost().Any(token => functions.Contains(token.Text));

    /// <summary>Every name that it sets: both of "for k = 1:6 CB(k) = 0" and of "[a, b] = f()", U of "U(k).CB = 0", k of "k++".</summary>
    public IEnumerable<SourceToken> Targets()
    {
        List<SourceToken> names = [];
        int depth = 0;
        bool inList = false;
        foreach ((int index, SourceToken token) in tokens.Index())
        {
            depth += token.Text is "[" or "]" ? 0 : token.Nesting;
            if (depth != 0)
            {
                continue;
            }

            if (token.Text is "[" or "]" || (token.Kind == TokenKind.Name && tokens.ElementAtOrDefault(index - 1).Text != "."))
            {
                names = inList || token.Text == "]" ? names : [];
                names.Add(token);
                inList = token.Text == "[" || (inList && token.Text != "]");
            }

            if (IsAssignment(token) || (index == tokens.Count - 1 && (IsIncrement(0) || IsIncrement(index - 1))))
            {
                foreach (SourceToken name in names.Where(name => name.Kind == TokenKind.Name))
                {
                    yield return name;
                }

                names = [];
            }
        }
    }

    /// <summary>The words that a command is given: a and b in "clear a b" and in "clear('a', 'b')".</summary>
    public string[] Words() => WordsOf(tokens.Skip(1).Where(token => token.Kind == TokenKind.Text || tokens[1].Text != "("));

    /// <summary>
    /// How the names start that eval may set: the words of its text before the last equals sign. An empty word stands for any name.
    /// </summary>
    public string[] EvaluatedPrefixes()
    {
        SourceToken[] code = [.. tokens.SkipWhile(token => token.Text is not ("eval" or "evalc" or "evalin"))];
        string text = string.Join(' ', code.Where(token => token.Kind == TokenKind.Text).Select(token => token.Text));
        return code is not [_, { Text: "(" } or { Kind: TokenKind.Text }, ..] || (text.Length > 0 && !text.Contains('=')) ? []
            : WordsOf(text[..Math.Max(0, text.LastIndexOf('='))]) is [_, ..] words ? words
            : [""];
    }

    private static bool IsAssignment(SourceToken token) => token.Text is "=" or "+=" or "-=" or "*=" or "/=";

    private static bool Opens(string word) => word is "for" or "parfor" or "while" or "do" or "if" or "switch" or "try";

    private static bool Closes(string word) =>
        word is "end" or "endfor" or "endparfor" or "endwhile" or "until" or "endif" or "endswitch" or "endfunction" or "end_try_catch";

    private static string[] WordsOf(IEnumerable<SourceToken> some) => WordsOf(string.Join(' ', some.Select(token => token.Text)));

    private static string[] WordsOf(string text) => [.. Word().Matches(text).Select(word => word.Value).Distinct()];

    [GeneratedRegex(@"(?<![%\w])[A-Za-z]\w*")]
    private static partial Regex Word();

    private bool IsIncrement(int at) =>
        tokens.ElementAtOrDefault(at).Text is "+" or "-" && tokens.ElementAtOrDefault(at + 1).Text == tokens[at].Text;

    /// <summary>The tokens outside all brackets. A pair of brackets leaves its closing one.</summary>
    private IEnumerable<SourceToken> Outermost()
    {
        int depth = 0;
        foreach (SourceToken token in tokens)
        {
            if ((depth += token.Nesting) <= 0)
            {
                yield return token;
            }
        }
    }
}
