using System.Text.RegularExpressions;

namespace NmaDetect.Simulation.Files;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    Text,
}

/// <summary>A word of MATLAB source. Within brackets a space separates elements, so each token records one before it.</summary>
internal readonly record struct SourceToken(TokenKind Kind, string Text, int Line, bool AfterSpace)
{
    /// <summary>1 for a bracket of any kind that opens, and -1 for one that closes.</summary>
    public int Nesting => Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
}

/// <summary>Cuts MATLAB source into statements of tokens, without comments and continuations.</summary>
internal static partial class SourceLexer
{
    /// <summary>Within brackets, the end of a line becomes a semicolon.</summary>
    public static IEnumerable<List<SourceToken>> Statements(TextFile file)
    {
        List<SourceToken> statement = [];
        int depth = 0;
        foreach (SourceToken token in Tokens(file))
        {
            depth = Math.Max(0, depth + token.Nesting);
            if (depth > 0 || token.Text is not (";" or ","))
            {
                statement.Add(token);
            }
            else if (statement.Count > 0)
            {
                yield return statement;
                statement = [];
            }
        }

        if (statement.Count > 0)
        {
            throw file.Error(statement[0].Line, "this statement never ends; a bracket is not closed, or the file is truncated.");
        }
    }

    private static IEnumerable<SourceToken> Tokens(TextFile file)
    {
        int commentDepth = 0;
        foreach (TextLine line in file.Lines)
        {
            string trimmed = line.Text.Trim();
            commentDepth += trimmed is "%{" or "#{" ? 1 : 0;
            if (commentDepth > 0)
            {
                commentDepth -= trimmed is "%}" or "#}" ? 1 : 0;
                continue;
            }

            bool continues = false;
            for (Match match = NextToken().Match(trimmed); match.Success; match = match.NextMatch())
            {
                continues = match.Groups["continues"].Success;
                TokenKind kind = Enum.GetValues<TokenKind>().FirstOrDefault(kind => match.Groups[(int)kind + 1].Success, (TokenKind)(-1));
                if (kind >= 0)
                {
                    Group word = match.Groups[(int)kind + 1];
                    yield return new(kind, word.Value, line.Number, word.Index == 0 || word.Index > match.Index);
                }
            }

            if (!continues)
            {
                yield return new(TokenKind.Symbol, ";", line.Number, true);
            }
        }
    }

    /// <summary>Groups 1 to 4 are the kinds of token. A quote straight after a value transposes it; any other opens a text.</summary>
    [GeneratedRegex("""
        \G\s*(?: [%\#].* | (?<continues>\.\.\..*)
          | (?<1>(?:[0-9]+(?:\.(?!\.\.|[*/^'])[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?[ijIJ]?(?!\w))
          | (?<2>[A-Za-z]\w*(?:\.[A-Za-z]\w*)*)
          | (?<4>(?<![\w)\]}'.])'(?:[^']|'')*'?|"[^"]*"?)
          | (?<3>\.[*/^']|[-+*/=~<>!]=|\w+|\S) )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NextToken();
}
