using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Baselines;

/// <summary>The cost of one frame, or of one FMA. Files of version 1.0.0 have only the first two fields.</summary>
internal sealed record Cost(double Nanoseconds, double AllocatedBytes)
{
    /// <summary>The spread of the timed iterations, as in <see cref="Figure.Of"/>.</summary>
    public double? SpreadNanoseconds { get; init; }

    public int? Iterations { get; init; }

    public double? Ber { get; init; }

    public double? FormulaFlops { get; init; }

    public double? CountedFlops { get; init; }

    public long? WorkspaceBytes { get; init; }

    [JsonIgnore]
    public Figure Time => new(Nanoseconds, SpreadNanoseconds);

    public static Cost Of(Figure time) => new(time.Value, AllocatedBytes: 0) { SpreadNanoseconds = time.Spread };
}

/// <summary>One run of a report, as it is stored.</summary>
internal sealed partial record Timings(string Cpu, string Runtime, IReadOnlyDictionary<string, Cost> Cases)
{
    /// <summary>No time lies outside this range, and no ratio of two inside it overflows.</summary>
    private const double LeastNanoseconds = 1e-9, MostNanoseconds = 1e18;

    private static readonly JsonSerializerOptions s_json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
        NewLine = "\n",
    };

    public Cost this[Case timed] => Cases[timed.Name];

    public static Timings Load(string path)
    {
        try
        {
            Timings timings = JsonSerializer.Deserialize<Timings>(TextFile.Read(path).Text, s_json)
                ?? throw new JsonException("It is empty.");
            return timings.Cases.FirstOrDefault(named => !IsSound(named.Value)).Key is { } name
                ? throw new JsonException($"{InputFile.Quote(name)} needs a time above 0, and a spread and bytes of 0 or more.")
                : timings;
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} holds no timings. {error.Message}", error);
        }
    }

    /// <summary>The core's GFLOP/s at a width: two for each FMA.</summary>
    public Figure PeakGflops(LaneKind lanes) => 2 / Cases[FmaPeak.NameOf(lanes)].Time;

    /// <summary>A case's speed in percent of the dense limit.</summary>
    public Figure ShareOfDenseLimit(Case timed) => 100 * 2 * timed.DenseFmas!.Value / PeakGflops(timed.Lanes) / this[timed].Time;

    /// <summary>The CPU's name and its widest vectors, as a folder name.</summary>
    public string Folder() => NotInName().Replace($"{Cpu} {Vectors.NameOf(Vectors.Widest)}".ToLowerInvariant(), "-").Trim('-');

    public void Save(string path) => AtomicFile.WriteText(path, JsonSerializer.Serialize(this, s_json) + "\n");

    private static bool IsSound(Cost? cost) => cost is
    {
        Nanoseconds: > LeastNanoseconds and < MostNanoseconds,
        SpreadNanoseconds: null or (>= 0 and < MostNanoseconds),
        AllocatedBytes: >= 0,
    };

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInName();
}
