using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Results;

/// <summary>The contents of results.json. A point's fields are the properties of its <see cref="ResultPoint"/>, in snake case.</summary>
/// <param name="Scenario">Every key that had an effect, defaults filled in.</param>
/// <param name="Files">The SHA-256 of each file that the scenario names, by key.</param>
/// <param name="Points">The points.</param>
internal sealed record ResultFiles(JsonObject Scenario, IReadOnlyDictionary<string, string> Files, IReadOnlyList<JsonObject> Points)
{
    public const int Format = 1;
    public const string JsonName = "results.json", CsvName = "results.csv";

    /// <summary>The fields of <see cref="Scenario"/> that storing a run has to know.</summary>
    public const string DetectorField = "detector", IterationsField = "iterations", SamplingField = "sampling", ThreadsField = "threads";

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <summary>Where it was read from, for messages.</summary>
    public string Source { get; private init; } = JsonName;

    public bool IsSimulation => Has("bit_errors");

    /// <summary>Whether the sweep was given as ebn0 rather than as snr.</summary>
    public bool ByEbN0 => Scenario[Sweep.EbN0Axis] is not null;

    /// <summary>Points off the sweep, each written as a field beside the points, such as where a capacity reaches a rate.</summary>
    public IReadOnlyDictionary<string, ResultPoint?> Landmarks { get; init; } = new Dictionary<string, ResultPoint?>();

    /// <summary>Reads the results in a folder, or a results file by its own path.</summary>
    public static ResultFiles Read(string location)
    {
        string path = Directory.Exists(location) ? Path.Combine(location, JsonName) : location;
        string text = TextFile.Read(path, RunLimits.ResultBytes).Text;
        return Parsing(path, () =>
        {
            RequireEachFieldOnce(JsonElement.Parse(text));
            JsonNode root = Required(JsonNode.Parse(text), "content");
            int format = Required(root["format"], "format").GetValue<int>();
            return format > Format
                ? throw InputFile.Error(path, $"it has format {format}, and this version reads format {Format}. Use a newer nmadetect.")
                : new ResultFiles(
                    Required(root["scenario"], "scenario").AsObject(),
                    root["files"].Deserialize<Dictionary<string, string>>() ?? [],
                    [.. Required(root["points"], "points").AsArray().Select(point => Required(point, "point").AsObject())])
                { Source = path };
        });
    }

    public ResultFiles With(IEnumerable<ResultPoint> points) =>
        this with { Points = [.. points.Select(point => JsonSerializer.SerializeToNode(point, point.GetType(), Json)!.AsObject())] };

    /// <summary>Whether the points have a field, which tells the command that wrote them.</summary>
    public bool Has(string name) => Points.Any(point => point.ContainsKey(name));

    /// <summary>One field of every point.</summary>
    public IReadOnlyList<double> Numbers(string name) =>
        Parsing(Source, () => Points.Select(point => Required(point[name], name).GetValue<double>()).ToArray());

    public IReadOnlyList<TPoint> PointsAs<TPoint>()
        where TPoint : ResultPoint => Parsing(Source, () => Points.Select(point => point.Deserialize<TPoint>(Json)!).ToArray());

    /// <summary>Writes results.json and results.csv, each atomically.</summary>
    /// <param name="folder">Where they go.</param>
    /// <param name="isInterim">Whether a later write follows. Then a table that is open in a spreadsheet is left for that one.</param>
    public void Write(string folder, bool isInterim = false)
    {
        JsonObject root = new() { ["format"] = Format, ["scenario"] = Scenario.DeepClone() };
        if (Files.Count > 0)
        {
            root["files"] = JsonSerializer.SerializeToNode(Files);
        }

        foreach ((string name, ResultPoint? point) in Landmarks)
        {
            root[name] = JsonSerializer.SerializeToNode<object?>(point, Json);
        }

        root["points"] = new JsonArray([.. Points.Select(point => point.DeepClone())]);
        AtomicFile.WriteText(Path.Combine(folder, JsonName), root.ToJsonString(Json) + "\n");
        string table = Path.Combine(folder, CsvName);
        if (!(isInterim && BusyFile.IsBusy(table)))
        {
            AtomicFile.WriteText(table, ResultsCsv.Of(Points));
        }
    }

    private static JsonNode Required(JsonNode? node, string name) => node ?? throw new JsonException($"It has no {name}.");

    /// <summary>The parser's own check seeds a hash from OpenSSL on Linux, and aborts the process where that is not installed.</summary>
    private static void RequireEachFieldOnce(JsonElement element)
    {
        JsonProperty[] fields = element.ValueKind == JsonValueKind.Object ? [.. element.EnumerateObject()] : [];
        if (fields.CountBy(field => field.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new JsonException($"It has the field {InputFile.Quote(twice)} twice.");
        }

        Array.ForEach(fields, field => RequireEachFieldOnce(field.Value));
        Array.ForEach<JsonElement>(element.ValueKind == JsonValueKind.Array ? [.. element.EnumerateArray()] : [], RequireEachFieldOnce);
    }

    private static T Parsing<T>(string path, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw InputFile.Error(path, $"this is not a results file, or it is damaged. {error.Message}", error);
        }
    }
}
