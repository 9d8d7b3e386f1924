using System.Text.Json;
using System.Text.Json.Nodes;

namespace NmaDetect.Simulation.Results;

/// <summary>The points of results.json as a table: a row for each point, and a column for each field that holds one value.</summary>
internal static class ResultsCsv
{
    /// <summary>The lists with a value for each user. They come last, in columns such as user_ber_1.</summary>
    private static readonly string[] UserFields = ["user_bit_errors", "user_ber"];

    /// <summary>The fields of a simulated point that have their column even if no point has a value.</summary>
    private static readonly string[] OptionalFields = ["symbol_errors", "ser", "warning"];

    public static string Of(IReadOnlyList<JsonObject> points)
    {
        string[] fields = [.. points.SelectMany(point => point).Where(pair => pair.Value is JsonValue).Select(pair => pair.Key).Distinct()];
        fields = fields.Contains("bit_errors") ? [.. fields.Union(OptionalFields)] : fields;
        (string Field, int User)[] perUser = [.. UserFields.SelectMany(field =>
            Enumerable.Range(0, points.Max(point => point[field]?.AsArray().Count) ?? 0).Select(user => (field, user)))];
        IEnumerable<string> header = fields.Concat(perUser.Select(column => $"{column.Field}_{column.User + 1}"));
        IEnumerable<IEnumerable<string>> rows = points.Select(point => fields
            .Select(field => point[field])
            .Concat(perUser.Select(column => point[column.Field]?.AsArray().ElementAtOrDefault(column.User)))
            .Select(Cell));
        return string.Concat(rows.Prepend(header).Select(cells => string.Join(',', cells) + "\n"));
    }

    /// <summary>Text is quoted where it must be, and never starts as a spreadsheet's formula does.</summary>
    private static string Cell(JsonNode? value)
    {
        if (value?.GetValueKind() != JsonValueKind.String)
        {
            return value?.ToJsonString() ?? "";
        }

        string text = value.GetValue<string>() is ['=' or '+' or '-' or '@', ..] formula ? "'" + formula : value.GetValue<string>();
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
