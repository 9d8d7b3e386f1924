using System.Globalization;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>The settings under one [table] or [[table]] header, or with an empty name, those before the first header.</summary>
internal sealed record TomlSection(string Name, string Origin, IReadOnlyList<Setting> Settings);

/// <summary>Reads TOML into settings that remember their lines. It does not check their names.</summary>
internal static class TomlSettings
{
    /// <summary>The top-level section, then each table in the order of the text.</summary>
    /// <param name="text">The TOML.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="folder">What relative paths in it start from.</param>
    public static IReadOnlyList<TomlSection> Parse(string text, string source, string? folder = null)
    {
        DocumentSyntax document = ParseSyntax(text, source);
        return
        [
            new("", source, [.. document.KeyValues.Select(ToSetting)]),
            .. document.Tables.Select(table => new TomlSection(NameOf(table.Name!), OriginOf(table), [.. table.Items.Select(ToSetting)])),
        ];

        string OriginOf(SyntaxNode node) => $"{source}, line {node.Span.Start.Line + 1}";

        Setting ToSetting(KeyValueSyntax pair)
        {
            Setting setting = new(NameOf(pair.Key!), "", OriginOf(pair.Key!), folder);
            string?[] items = pair.Value is ArraySyntax array ? [.. array.Items.Select(item => TextOf(item.Value))] : [TextOf(pair.Value)];
            return items.Contains(null)
                ? throw setting.Error($"{setting.Name} takes a number, a quoted text, true, false or a plain list of those.")
                : setting with { Text = string.Join(',', items) };
        }
    }

    private static DocumentSyntax ParseSyntax(string text, string source)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, source, validate: true);
        }
        catch (TomlException error)
        {
            throw new InputException($"{source} is not valid TOML: {error.Message.Split('\n')[0].Trim()}", error);
        }

        return document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } fault
            ? throw new InputException($"{source}, line {fault.Span.Start.Line + 1}: not valid TOML ({fault.Message.Trim().TrimEnd('.')}). "
                + AdviceOn(text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? ""))
            : document;
    }

    private static string AdviceOn(string line) => line.Contains('\\', StringComparison.Ordinal)
        ? "Write a path with / between its folders, or in single quotes."
        : "Give each key once, as key = value, with names and ranges in straight quotes and a point in decimals.";

    private static string NameOf(KeySyntax key) =>
        Names.Normalise(string.Join('.', key.DotKeys.Select(part => NameOf(part.Key)).Prepend(NameOf(key.Key))));

    private static string? NameOf(BareKeyOrStringValueSyntax? part) => part is BareKeySyntax bare ? bare.Key?.Text : TextOf(part);

    private static string? TextOf(SyntaxNode? value) => value switch
    {
        StringValueSyntax text => text.Value,
        IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
        FloatValueSyntax real => real.Value.ToString("R", CultureInfo.InvariantCulture),
        BooleanValueSyntax truth => truth.Value ? "true" : "false",
        _ => null,
    };
}
