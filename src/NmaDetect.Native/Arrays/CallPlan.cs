namespace NmaDetect.Native;

/// <summary>What the shapes of a detector's call mean. It is worked out once, and serves every call with arrays like these.</summary>
internal sealed class CallPlan
{
    private readonly CallArrays _arrays;

    public CallPlan(in CallArrays arrays, ModelAxes model, int iterations, Func<string?> hint)
    {
        _arrays = arrays;
        arrays.Y.Check("y");
        Frames = FrameAxis.Of(arrays.Y, "y", model.Observed, hint);
        Y = Frames.Map(arrays.Y, "y", model.Observed);
        H = GainShapes.Map(arrays.H, Frames, model);
        Noise = NoiseShape.Of(Real(arrays.N0, "n0"), Frames, model);
        PriorLlr = Optional(arrays.PriorLlr, "prior_llr", model.Users, model.Bits);
        Llr = Optional(Fractional(arrays.Llr, "llr"), "llr", model.Users, model.Bits);
        Symbols = Optional(arrays.Symbols, "symbols", model.Users);
        Posteriors = Optional(Fractional(arrays.Posteriors, "posteriors"), "posteriors", model.Users, model.Codewords);
        History = Optional(arrays.History, "history", new("iterations", iterations), model.Users);
        FrameMap?[] reals = [Noise.Map, PriorLlr, Llr, Symbols, Posteriors, History];
        BytesPerFrame = sizeof(float) * ((2L * H.PerFrame) + (2L * Y.PerFrame) + reals.Sum(map => (long?)map?.PerFrame ?? 0));
    }

    public FrameAxis Frames { get; }

    public FrameMap H { get; }

    public FrameMap Y { get; }

    public NoiseShape Noise { get; }

    public FrameMap? PriorLlr { get; }

    public FrameMap? Llr { get; }

    public FrameMap? Symbols { get; }

    public FrameMap? Posteriors { get; }

    public FrameMap? History { get; }

    /// <summary>What a frame's inputs and outputs take in the library's own layout.</summary>
    public long BytesPerFrame { get; }

    public bool Serves(in CallArrays arrays) => _arrays.IsLike(arrays);

    private static ShapedArray Real(in ShapedArray array, string name) =>
        array.IsComplex ? throw new ArgumentException($"{name} must be real.") : array;

    private static ShapedArray Fractional(in ShapedArray array, string name) =>
        array.Type == ElementType.Int32 ? throw new ArgumentException($"{name} must be NMA_FLOAT or NMA_DOUBLE.") : array;

    private FrameMap? Optional(in ShapedArray array, string name, params NamedAxis[] inFrame) =>
        array.IsLeftOut ? null : Frames.Map(Real(array, name), name, inFrame);
}
