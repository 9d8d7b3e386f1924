namespace NmaDetect.Native;

/// <summary>An <c>nma_batch</c>, whose arrays lie as the library wants them.</summary>
internal static unsafe class PlainBatch
{
    public static void Detect(Detector detector, in Batch batch) => Detect(
        detector,
        batch,
        batch.Llr.AsSpan("llr"),
        batch.Symbols.AsOptionalSpan("symbols"),
        batch.Posteriors.AsOptionalSpan("posteriors"),
        batch.History.AsOptionalSpan("history"));

    public static void DetectAndDiscard(Detector detector, in Batch batch)
    {
        long frames = batch.Observations.AsSpan("observations").Length / detector.ObservationsPerFrame;
        Detect(detector, batch, new float[frames * detector.BitsPerFrame], [], [], []);
    }

    /// <summary>The batch with its shapes; null if it has under two frames or a wrong length, which a detector will name.</summary>
    public static CallArrays? AsArrays(in Batch batch, ModelAxes model, int iterations)
    {
        long frames = batch.Observations.AsSpan("observations").Length / model.Observed.Aggregate(1L, (size, axis) => size * axis.Length);
        NamedAxis all = NamedAxis.Frames(frames);
        bool fits = frames > 1;
        CallArrays arrays = new()
        {
            H = Shaped(batch.Gains, "gains", ElementType.Complex, [all, model.Edges, model.Receive, model.Transmit]),
            Y = Shaped(batch.Observations, "observations", ElementType.Complex, [all, .. model.Observed]),
            N0 = Shaped(batch.N0, "n0", ElementType.Float, batch.N0.AsSpan("n0").Length == 1 ? [] : [all]),
            PriorLlr = Optional(batch.PriorLlr, "prior_llr", ElementType.Float, [all, model.Users, model.Bits]),
            Llr = Shaped(batch.Llr, "llr", ElementType.Float, [all, model.Users, model.Bits]),
            Symbols = Optional(batch.Symbols, "symbols", ElementType.Int32, [all, model.Users]),
            Posteriors = Optional(batch.Posteriors, "posteriors", ElementType.Float, [all, model.Users, model.Codewords]),
            History = Optional(batch.History, "history", ElementType.Int32, [all, new("iterations", iterations), model.Users]),
        };
        return fits ? arrays : null;

        ShapedArray Optional<T>(CallerArray<T> plain, string name, ElementType type, NamedAxis[] axes)
            where T : unmanaged => plain.AsOptionalSpan(name).IsEmpty ? default : Shaped(plain, name, type, axes);

        ShapedArray Shaped<T>(CallerArray<T> plain, string name, ElementType type, NamedAxis[] axes)
            where T : unmanaged
        {
            ShapedArray shaped = new(plain.Start, type, [.. axes.Select(axis => axis.Length)]);
            fits &= shaped.Length == plain.AsSpan(name).Length;
            return shaped;
        }
    }

    private static void Detect(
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
}
