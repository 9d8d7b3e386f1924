using System.Numerics;
using System.Text;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Native;

/// <summary>A detector that C code holds.</summary>
internal sealed unsafe class DetectorHandle : IDisposable
{
    private readonly Workspace _memory = new("The description of the detector", "Use a smaller codebook.");
    private readonly DetectorSettings _settings;
    private readonly ModelAxes _model;
    private readonly string? _axisDoubt;
    private readonly Crew<ArrayDetector> _crew;
    private readonly Crew<ArrayDetector>.Piece _checkPiece, _detectPiece;
    private Pace _checkPace, _detectPace;
    private Transmitter? _transmitter;

    // The call that is running, or else the last one. Only the thread that has taken the crew sets them.
    private CallArrays _arrays;
    private CallPlan? _plan;

    // The last answer of FramesIn.
    private Tuple<ShapedArray, FrameAxis>? _lastFrames;

    private DetectorHandle(Codebook codebook, DetectorSettings settings, string? axisDoubt)
    {
        (_settings, _model, _axisDoubt) = (settings, new(codebook, settings.ReceiveAntennas), axisDoubt);
        _crew = new("detector", settings.Threads, () => new(settings.Build(codebook)));
        _checkPiece = (worker, first, count) => worker.Check(_plan!, _arrays, first, count);
        _detectPiece = (worker, first, count) => worker.Detect(_plan!, _arrays, first, count);
    }

    public static OpenHandles<DetectorHandle> All { get; } = new("detector");

    public Transmitter Transmitter => _transmitter ??= new(_model.Codebook, _model.ReceiveAntennas);

    private static string Vectors => Lane512.IsSupported ? "avx512" : Vector<float>.Count >= 8 ? "avx2" : "baseline";

    private Detector Detector => _crew.First.Detector;

    public static Description* Open(Codebook codebook, DetectorSettings settings, string? axisDoubt = null)
    {
        DetectorHandle handle = new(codebook, settings, axisDoubt);
        Description* description = handle.Describe();
        All.Add(description, handle);
        return description;
    }

    public FrameAxis FramesIn(in ShapedArray y)
    {
        Tuple<ShapedArray, FrameAxis>? last = _lastFrames;
        if (last is null || !last.Item1.IsLike(y))
        {
            y.Check("y");
            _lastFrames = last = new(y, FrameAxis.Of(y, "y", _model.Observed, WhyYMayNotFit));
        }

        return last.Item2;
    }

    public void Detect(in Batch batch)
    {
        if (_crew.Threads > 1 && PlainBatch.AsArrays(batch, _model, Detector.Iterations) is CallArrays arrays)
        {
            Detect(arrays);
            return;
        }

        using Crew<ArrayDetector>.Turn turn = _crew.Take();
        PlainBatch.Detect(Detector, batch);
    }

    /// <summary>Returns a doubt about what a shape means, or null.</summary>
    public string? Detect(in CallArrays arrays)
    {
        using Crew<ArrayDetector>.Turn turn = _crew.Take();
        CallPlan plan = _plan = _plan is not null && _plan.Serves(arrays) ? _plan : Plan(arrays);
        if (plan.Llr is null || arrays.Llr.Overlaps(arrays.PriorLlr))
        {
            throw new ArgumentException(plan.Llr is null ? "llr has no data." : "prior_llr overlaps llr; give each its own memory.");
        }

        _arrays = arrays;
        if (arrays.MaySpoilOutputs == 0)
        {
            _crew.Run(plan.Frames.Count, plan.BytesPerFrame, ref _checkPace, _checkPiece);
        }

        _crew.Run(plan.Frames.Count, plan.BytesPerFrame, ref _detectPace, _detectPiece);
        return plan.Noise.Doubt;
    }

    public OperationReport Count(in Batch batch)
    {
        using Detector counting = _settings.BuildCounting(_model.Codebook);
        PlainBatch.DetectAndDiscard(counting, batch);
        return counting.Operations!;
    }

    public OperationReport Count(in CallArrays arrays)
    {
        CallArrays inputs = new() { H = arrays.H, Y = arrays.Y, N0 = arrays.N0, PriorLlr = arrays.PriorLlr };
        CallPlan plan = Plan(inputs);
        Limits.Check(Math.Max(plan.Frames.Count, 1), (int)(int.MaxValue / plan.BytesPerFrame), "the number of frames", "Count on a few.");
        using ArrayDetector counting = new(_settings.BuildCounting(_model.Codebook));
        counting.Detect(plan, inputs, 0, (int)plan.Frames.Count);
        return counting.Detector.Operations!;
    }

    public void Dispose()
    {
        _crew.Dispose();
        _memory.Dispose();
    }

    private CallPlan Plan(in CallArrays arrays) => new(arrays, _model, Detector.Iterations, WhyYMayNotFit);

    private string WhyYMayNotFit() => _axisDoubt ?? "N and Z are the codebook's, and R is the option rx.";

    private Description* Describe()
    {
        Codebook codebook = _model.Codebook;
        FactorGraph graph = codebook.Graph;
        Description* description = _memory.Zeroed<Description>(1).Start;
        *description = new()
        {
            Users = graph.Users,
            Codewords = codebook.Codewords,
            Resources = graph.Resources,
            TransmitAntennas = codebook.TransmitAntennas,
            Slots = codebook.Slots,
            ReceiveAntennas = Detector.ReceiveAntennas,
            BitsPerCodeword = codebook.BitsPerCodeword,
            Edges = graph.Edges,
            Iterations = Detector.Iterations,
            GainsPerFrame = Detector.GainsPerFrame,
            ObservationsPerFrame = Detector.ObservationsPerFrame,
            BitsPerFrame = Detector.BitsPerFrame,
            EdgeUser = _memory.Copy<int>([.. Enumerable.Range(0, graph.Edges).Select(graph.UserOf)]).Start,
            EdgeResource = _memory.Copy<int>([.. Enumerable.Range(0, graph.Edges).Select(graph.ResourceOf)]).Start,
            Codebook = _memory.Copy(codebook.Values).Start,
            Method = Text(Detector.Method),
            Warning = Text($"{_axisDoubt} {Detector.Warning}".Trim()),
            Vectors = Text(Vectors),
            Threads = _crew.Threads,
        };
        return description;
    }

    private byte* Text(string text) => text.Length == 0 ? null : _memory.Copy<byte>(Encoding.UTF8.GetBytes(text + '\0')).Start;
}
