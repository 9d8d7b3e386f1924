using System.Collections.Concurrent;
using System.Numerics;
using System.Text;
using NmaDetect.Complexity;
using NmaDetect.Schemes;
using NmaDetect.Simd;

namespace NmaDetect.Native;

/// <summary>A detector that C code holds. Callers' pointers are looked up, never followed, so a wrong one gives an error.</summary>
internal sealed unsafe class Handle : IDisposable
{
    private static readonly ConcurrentDictionary<nint, Handle> s_open = [];

    private readonly Workspace _memory = new("The description of the detector", "Use a smaller codebook.");
    private readonly DetectorOptions _options;
    private readonly Detector _detector;

    private Handle(Codebook codebook, NamedScheme? scheme, OptionText text)
    {
        DetectorKind kind = text.Choice<DetectorKind>("detector", DetectorNames.Name) ?? DetectorKind.Auto;
        int receiveAntennas = text.Integer("rx") ?? scheme?.ReceiveAntennas ?? 1;
        bool isMpa = kind is DetectorKind.Mpa or DetectorKind.MaxLog or DetectorKind.MpaLiteral;
        DetectorOptions defaults = new();
        _options = new()
        {
            Iterations = text.Integer("iterations") ?? (isMpa ? scheme?.Iterations : null),
            Schedule = text.Choice<Schedule>("schedule"),
            Damping = text.Real("damping"),
            EarlyStop = text.Switch("early-stop"),
            SkipNegligible = text.Switch("skip-negligible") ?? defaults.SkipNegligible,
            CancellationThreshold = text.Real("cancellation-threshold") ?? defaults.CancellationThreshold,
            CancellationPeriod = text.Integer("cancellation-period") ?? defaults.CancellationPeriod,
            RefreshPeriod = text.Integer("refresh-period"),
        };
        text.RefuseUnread();
        _detector = new(kind, codebook, receiveAntennas, _options);
    }

    private static string Vectors => Lane512.IsSupported ? "avx512" : Vector<float>.Count >= 8 ? "avx2" : "baseline";

    /// <summary>A scheme, if there is one, gives the defaults of its paper, as it does in a simulation.</summary>
    public static Description* Open(Codebook codebook, NamedScheme? scheme, OptionText options)
    {
        Handle handle = new(codebook, scheme, options);
        Description* description = handle.Describe();
        s_open[(nint)description] = handle;
        return description;
    }

    public static Handle Find(Description* detector) => s_open.TryGetValue((nint)detector, out Handle? handle) ? handle : throw Unknown();

    public static void Close(Description* detector) =>
        (s_open.TryRemove((nint)detector, out Handle? handle) ? handle : throw Unknown()).Dispose();

    public void Detect(in Batch batch) => Run(
        _detector,
        batch,
        batch.Llr.AsSpan("llr"),
        batch.Symbols.AsOptionalSpan("symbols"),
        batch.Posteriors.AsOptionalSpan("posteriors"),
        batch.History.AsOptionalSpan("history"));

    public OperationReport Count(in Batch batch)
    {
        DetectorOptions options = _options with { Lanes = LaneKind.Counting };
        using Detector counting = new(_detector.Kind, _detector.Codebook, _detector.ReceiveAntennas, options);
        long frames = batch.Observations.AsSpan("observations").Length / counting.ObservationsPerFrame;
        Run(counting, batch, new float[frames * counting.BitsPerFrame], [], [], []);
        return counting.Operations!;
    }

    public void Dispose()
    {
        _detector.Dispose();
        _memory.Dispose();
    }

    private static ArgumentException Unknown() => new("detector is NULL, was destroyed, or did not come from this library.");

    private static void Run(
        Detector detector, in Batch batch, Span<float> llr, Span<int> symbols, Span<float> posteriors, Span<int> history) =>
        detector.Detect(
            batch.Gains.AsSpan("gains"),
            batch.Observations.AsSpan("observations"),
            batch.N0.AsSpan("n0"),
            batch.PriorLlr.AsOptionalSpan("prior_llr"),
            llr,
            symbols,
            posteriors,
            history);

    private Description* Describe()
    {
        Codebook codebook = _detector.Codebook;
        FactorGraph graph = codebook.Graph;
        Description* description = _memory.Zeroed<Description>(1).Start;
        *description = new()
        {
            Users = graph.Users,
            Codewords = codebook.Codewords,
            Resources = graph.Resources,
            TransmitAntennas = codebook.TransmitAntennas,
            Slots = codebook.Slots,
            ReceiveAntennas = _detector.ReceiveAntennas,
            BitsPerCodeword = codebook.BitsPerCodeword,
            Edges = graph.Edges,
            Iterations = _detector.Iterations,
            GainsPerFrame = _detector.GainsPerFrame,
            ObservationsPerFrame = _detector.ObservationsPerFrame,
            BitsPerFrame = _detector.BitsPerFrame,
            EdgeUser = _memory.Copy<int>([.. Enumerable.Range(0, graph.Edges).Select(graph.UserOf)]).Start,
            EdgeResource = _memory.Copy<int>([.. Enumerable.Range(0, graph.Edges).Select(graph.ResourceOf)]).Start,
            Codebook = _memory.Copy(codebook.Values).Start,
            Method = Text(_detector.Method),
            Warning = Text(_detector.Warning),
            Vectors = Text(Vectors),
        };
        return description;
    }

    private byte* Text(string? text) => text is null ? null : _memory.Copy<byte>(Encoding.UTF8.GetBytes(text + '\0')).Start;
}
